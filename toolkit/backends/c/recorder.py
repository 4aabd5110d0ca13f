"""Builds a program that writes down what it does. A scanner comes without its grammar if it must."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.build import CProgram, compilation_of
from toolkit.backends.c.pair import generated_includes
from toolkit.backends.c.scanner import included_files
from toolkit.backends.c.source import render
from toolkit.host import cc
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked

RECORD_VARIABLE = "TOOLKIT_RECORD"  # names the file to write
_UNIT = "recorder.c"
_OF_A_GRAMMAR = {"yylval", "yylloc", "yyerror", "yyparse"}
_FIRST_MADE_UP_CODE = 10_000  # clear of those that a spec may choose
_FIRST_QUOTED_NAME = re.compile(r"(?m)^[^ ].*?:\d+: .*?[‘'«]\s*(\w+)\s*[’'»]")  # in a compiler's message


class Caller(NamedTuple):
    """A main() of ours, in place of the specs' own."""

    name: str  # of the function that it calls
    repeats: bool  # until that gives 0


class Supplies(NamedTuple):
    """What the specs use but do not define."""

    codes: Mapping[str, int] = {}  # of tokens
    lacking: frozenset[str] = frozenset()


def build_recording(
    make: Callable[[Mapping[str, int]], CProgram], kinds: Mapping[str, int | None], caller: Caller | None, scratch: Path
) -> Path:
    """The executable. The compiler tells which of the `kinds` are undeclared; `make` gets their codes."""
    supplies = Supplies()
    while True:
        folder = scratch / str(len(supplies.codes) + len(supplies.lacking))
        folder.mkdir()
        try:
            return cc.build(_compilation(make(supplies.codes), supplies, caller), folder)
        except cc.CompilerError as error:
            codes = dict(supplies.codes)
            for name in _FIRST_QUOTED_NAME.findall(error.output):
                if name in kinds and not error.undefined:
                    codes.setdefault(name, kinds[name] or _FIRST_MADE_UP_CODE + len(codes))
            more = Supplies(codes, supplies.lacking | (_OF_A_GRAMMAR & set(error.undefined)))
            if more == supplies:
                raise
            supplies = more


def _compilation(program: CProgram, supplies: Supplies, caller: Caller | None) -> cc.Compilation:
    compilation = compilation_of(program)
    macros = {**supplies.codes, **({"main": "yyunused_main"} if caller else {})}
    opening = "".join(f"#define {name} {value}\n" for name, value in macros.items()).encode()
    files = dict(compilation.files)
    files |= {unit: opening + files[unit] for unit in compilation.units if not unit.endswith(cc.BINARIES)}
    spec = program.specs[0]
    if isinstance(spec, LexSpec):
        headers = (name for name in generated_includes(spec, set()) if ".h" in name)
        files |= {f"{cc.LAST_RESORT}/{name}": _stand_in_header(spec).encode() for name in headers}
    recorder = render(
        "recorder.c.j2", _UNIT, False, variable=RECORD_VARIABLE, lacking=sorted(supplies.lacking), entry=caller
    )
    return compilation._replace(files=files | {_UNIT: recorder.encode()}, units=[*compilation.units, _UNIT])


def _code_of(spec: LexSpec) -> str:
    pieces = [*spec.blocks(), *(rule.action for rule in spec.rules)]
    return blanked("\n".join(each.text for each in pieces), "c", strings=True)


def _stand_in_header(spec: LexSpec) -> str:
    """For the grammar's. Nothing reads the values, so any type that takes them will do."""
    code = _code_of(spec)

    def declaration(place: str, name: str) -> str:
        if re.search(rf"\b(?:strn?c(?:py|at)|sn?printf|memcpy)\s*\(\s*{place}\b|\b{place}\s*\[", code):
            return f"char {name}[4096];"
        if re.search(rf"\b{place}\s*=[^;]*\b(?:strdup|malloc|new)\b|\b{place}\s*=\s*yytext\s*;", code):
            return f"char *{name};"
        return f"long {name};"

    members = sorted(set(re.findall(r"\byylval\s*(?:\.|->)\s*(\w+)", code)))
    fields = " ".join(declaration(rf"yylval\s*(?:\.|->)\s*{name}", name) for name in members)
    lines = ["#ifndef YYTOKENTYPE", "#define YYTOKENTYPE", "#ifndef YYSTYPE"]
    lines.append(
        f"typedef struct {{ {fields} }} YYSTYPE;" if members else f"typedef {declaration('yylval', 'YYSTYPE')}"
    )
    lines += "#endif", "typedef struct { int first_line, first_column, last_line, last_column; } YYLTYPE;"
    if not re.search(r"\bextern\b[^;]*\byylval\b", code):
        lines.append("extern YYSTYPE yylval;")
    return "\n".join([*lines, "extern YYLTYPE yylloc;", "#endif\n"])


def constants_of(spec: LexSpec) -> list[str]:
    """The names that its code, or a header of its own, gives to whole numbers. Some may be kinds of token."""
    headers = (data.decode("latin-1") for data in included_files(spec).values() if data)
    outside_actions = [*(each.text for each in [*spec.top, *spec.prologue]), *headers]
    code = blanked("\n".join(outside_actions), "c", strings=True)
    code = re.sub(r"(?ms)^[ \t]*#[ \t]*if[ \t]+0\b.*?^[ \t]*#[ \t]*endif", "", code)
    names = re.findall(r"(?m)^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+\(?-?\d+\)?[ \t]*$", code)
    names += re.findall(r"(?m)^(?:static )?const int (\w+) *=", code)
    for members in re.findall(r"(?m)^[ \t]*(?:typedef\s+)?enum\s*\w*\s*\{([^{}#]*)\}", code):
        names += re.findall(r"(?:^|,)\s*([A-Za-z_]\w*)", members)
    return [name for name in dict.fromkeys(names) if not name.upper().startswith("YY")]


def possible_kinds(spec: LexSpec) -> set[str]:
    """The names that a grammar's header could have declared for it."""
    code = _code_of(spec)
    return {*re.findall(r"\b[A-Z]\w*\b(?!\s*\()", code), *re.findall(r"\breturn[\s(]*([A-Za-z_]\w*)[\s)]*;", code)}
