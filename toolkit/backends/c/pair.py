"""A C parser with its scanner, whichever way the two include one another."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path, PurePath

from toolkit.backends.c.build import CProgram
from toolkit.backends.c.parser import CParser, ParserFile, ParserFlags
from toolkit.backends.c.scanner import CScanner
from toolkit.host import cc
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


def generated_includes(spec: GrammarSpec | LexSpec, known: set[str]) -> set[str]:
    """What it includes of the files that flex and bison write: by their usual names, or because they are not there."""
    names = {quoted or angled for code in spec.code() for quoted, angled in _INCLUDE.findall(blanked(code.text, "c"))}
    folders = Path(spec.document.name).parent, Path()
    return {
        name
        for name in names
        if PurePath(name).name == name
        and (name in known or _GENERATED.fullmatch(name) or not any((each / name).exists() for each in folders))
    }


def program_of(file: ParserFile, scanner: CScanner | None) -> CProgram:
    """Each generated file gets the name under which the other includes it, and is then no unit of its own."""
    parser, spec = file.common, file.common.spec
    declared = _declared_headers(spec)
    by_parser = generated_includes(spec, declared)
    by_scanner = generated_includes(scanner.spec, declared) if scanner else set()
    scanner_header = PurePath(str(scanner.spec.options.get("header-file", ""))).name if scanner else ""

    # The parser's header, under every name that may mean it; then the parser.
    headers = declared | {f"{PurePath(spec.document.name).stem}.tab.h"}  # for the files of --with
    headers |= {name for name in by_scanner if ".h" in name and name != scanner_header}
    headers |= {name for name in by_parser if _GENERATED.fullmatch(name) and ".h" in name}
    files = {PurePath(name).name: parser.header(name) for name in headers}
    parser_file = next((name for name in by_scanner if ".c" in name), "y.tab.c")
    files |= {parser_file: file.source(parser_file), cc.FALLBACKS: parser.fallbacks()}
    units = [] if parser_file in by_scanner else [parser_file]
    if scanner is None:
        return CProgram([spec], files, units)

    # The scanner. Whatever else the parser includes is taken for the scanner's header.
    serving = _serving(parser, scanner, f'#include "{_HEADER}"')
    scanner_file = next((name for name in by_parser if name.endswith(".c")), "lex.yy.c")
    files[scanner_file] = serving.source(scanner_file)
    files |= {name: serving.header(name) for name in {*by_parser, scanner_header} - files.keys() if name}
    if scanner_file not in by_parser:
        units.append(scanner_file)
    guessed = {name for name in by_parser | by_scanner if _may_be_system_header(name)} - {*declared, scanner_header}
    files = {f"{cc.LAST_RESORT}/{name}" if name in guessed else name: data for name, data in files.items()}
    return CProgram([spec, scanner.spec], files, units)


def _may_be_system_header(name: str) -> bool:
    """Only the compiler knows where those are."""
    return not (_GENERATED.fullmatch(name) or name.endswith(".c"))


def _declared_headers(spec: GrammarSpec) -> set[str]:
    named = [each.arguments[-1].text for each in spec.named("%defines", "%header") if each.arguments]
    return {_HEADER, *(each.strip('"<>') for each in [*named, spec.defines.get("api.header.include", _HEADER)])}


def one_file(file: ParserFile, scanner: CScanner, file_name: str) -> bytes:
    """The parser, then its scanner. What they would include of one another is already there."""
    parser = file.common
    names = generated_includes(parser.spec, set()) | generated_includes(scanner.spec, set())
    text = file.source(file_name) + _serving(parser, scanner, "").source(file_name)
    own = f"#line \\d+ {re.escape(parser.literal(file_name))}".encode()
    lines: list[bytes] = []
    next_number = 1  # as the compiler counts
    for line in text.split(b"\n"):
        next_number += 1
        found = _INCLUDE.match(line.decode("latin-1"))
        if found and (name := found[1] or found[2]) in names:
            is_kept = _may_be_system_header(name) and name not in _declared_headers(parser.spec)
            lines += _include_if_there(line, name, next_number) if is_kept else [b""]
        elif re.fullmatch(own, line):  # the scanner numbered its lines as if it came first
            lines.append(b"#line %d" % (len(lines) + 2) + line[line.index(b' "') :])
        else:
            lines.append(line)
        if renumbered := re.match(rb"#line (\d+)", lines[-1]):
            next_number = int(renumbered[1])
    return b"\n".join(lines)


def _include_if_there(line: bytes, name: str, next_number: int) -> list[bytes]:
    test = b"#if __has_include(<%b>)" % name.encode("latin-1")
    return [b"#ifdef __has_include", test, line, b"#endif", b"#endif", b"#line %d" % next_number]
