"""A C parser with its scanner, whichever way the two include one another."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path, PurePath

from toolkit.backends.c.build import CProgram
from toolkit.backends.c.parser import CParser, ParserFile, ParserFlags
from toolkit.backends.c.scanner import CScanner
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked
from toolkit.text.documents import Document, Span

_INCLUDE = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*(?:"([^"\0\n]+)"|<([\w.]+\.(?:tab\.[ch]|yy\.c))>)')
_GENERATED = re.compile(r".*[._](?:tab\.[ch]\w*|yy\.c)")
_HEADER = "y.tab.h"


def flags_for(scanner: LexSpec | None) -> ParserFlags:
    """For a parser that is to be a program, alone or with this scanner."""
    code = "\n".join(each.text for each in scanner.code()) if scanner else ""
    return ParserFlags(whole=True, scans=scanner is None, scanner_code=code)


def _serving(parser: CParser, scanner: CScanner, opening: str) -> CScanner:
    """A scanner with no code of its own starts with `opening`, and returns the parser's codes."""
    spec = scanner.spec
    if not any(spec.code()):
        text = f"{opening}\nextern int {parser.prefix}char;"
        spec = replace(
            spec,
            prologue=(Span(Document(text, spec.document.name), 0, len(text)),),
            choice=spec.choice._replace(language="c"),
        )
    codes, grammar = parser.declarations.codes, parser.spec
    spelt = {kind: codes[name] for name in grammar.terminals for kind in grammar.kinds(name)}
    not_characters = {kind: code for kind, code in spelt.items() if len(kind) > 1 or code > 255}
    return replace(scanner, spec=spec, codes=not_characters)


def _generated_includes(spec: GrammarSpec | LexSpec, known: set[str]) -> set[str]:
    """What it includes of the files that flex and bison write: by their usual names, or because they are not there."""
    names = {quoted or angled for code in spec.code() for quoted, angled in _INCLUDE.findall(blanked(code.text, "c"))}
    folders = Path(spec.document.name).parent, Path(), Path("/usr/include")
    return {
        name
        for name in names
        if PurePath(name).name == name
        and (name in known or _GENERATED.fullmatch(name) or not any((each / name).exists() for each in folders))
    }


def program_of(file: ParserFile, scanner: CScanner | None) -> CProgram:
    """Each generated file gets the name under which the other includes it, and is then no unit of its own."""
    parser, spec = file.common, file.common.spec
    headers = _declared_headers(spec)
    by_parser = _generated_includes(spec, headers)
    by_scanner = _generated_includes(scanner.spec, headers) if scanner else set()
    scanner_header = PurePath(str(scanner.spec.options.get("header-file", ""))).name if scanner else ""

    # The parser's header, under every name that may mean it; then the parser.
    headers |= {name for name in by_scanner if ".h" in name and name != scanner_header}
    headers |= {name for name in by_parser if _GENERATED.fullmatch(name) and ".h" in name}
    files = {PurePath(name).name: parser.header(name) for name in headers}
    parser_file = next((name for name in by_scanner if ".c" in name), "y.tab.c")
    files |= {parser_file: file.source(parser_file), "fallbacks.c": parser.fallbacks()}
    units = [] if parser_file in by_scanner else [parser_file]
    if scanner is None:
        return CProgram([spec], files, [*units, "fallbacks.c"])

    # The scanner. Whatever else the parser includes is taken for the scanner's header.
    serving = _serving(parser, scanner, f'#include "{_HEADER}"')
    scanner_file = next((name for name in by_parser if name.endswith(".c")), "lex.yy.c")
    files[scanner_file] = serving.source(scanner_file)
    files |= {name: serving.header(name) for name in {*by_parser, scanner_header} - files.keys() if name}
    if scanner_file not in by_parser:
        units.append(scanner_file)
    return CProgram([spec, scanner.spec], files, [*units, "fallbacks.c"])


def _declared_headers(spec: GrammarSpec) -> set[str]:
    named = [each.arguments[-1].text for each in spec.named("%defines", "%header") if each.arguments]
    return {_HEADER, *(each.strip('"<>') for each in [*named, spec.defines.get("api.header.include", _HEADER)])}


def one_file(file: ParserFile, scanner: CScanner, file_name: str) -> bytes:
    """The parser, then its scanner. What they would include of one another is already there."""
    parser = file.common
    names = _generated_includes(parser.spec, set()) | _generated_includes(scanner.spec, set())
    text = file.source(file_name) + _serving(parser, scanner, "").source(file_name)
    own = f"#line \\d+ {re.escape(parser.literal(file_name))}".encode()

    def adapted(line: bytes, next_number: int) -> bytes:
        if (found := _INCLUDE.match(line.decode("latin-1"))) and names & {found[1], found[2]}:
            return b""
        if re.fullmatch(own, line):  # the scanner numbered its lines as if it came first
            return b"#line %d" % next_number + line[line.index(b' "') :]
        return line

    return b"\n".join(adapted(line, number) for number, line in enumerate(text.split(b"\n"), 2))
