"""Builds a program that writes down what it does. A scanner comes without its grammar if it must."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.build import CProgram, compilation_of
from toolkit.backends.c.lone_scanner import made_up_header
from toolkit.backends.c.pair import generated_includes
from toolkit.backends.c.source import render
from toolkit.host import cc
from toolkit.spec.lex_spec import LexSpec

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
        files |= {f"{cc.LAST_RESORT}/{name}": made_up_header(spec).encode() for name in headers}
    recorder = render(
        "recorder.c.j2", _UNIT, False, variable=RECORD_VARIABLE, lacking=sorted(supplies.lacking), our_main=caller
    )
    return compilation._replace(files=files | {_UNIT: recorder.encode()}, units=[*compilation.units, _UNIT])
