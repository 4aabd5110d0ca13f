"""The C files of a whole program, and what its specs tell about building them. `host/cc.py` does the building."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.scanner import CScanner
from toolkit.host import cc
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked
from toolkit.text.diagnostics import Diagnostic

_SIGN_OF_CPP = re.compile(
    r'(?m)^[ \t]*#[ \t]*include[ \t]*(?:<\w+>|<bits/stdc\+\+\.h>|"iostream")|\busing\s+namespace\b'
)


class CProgram(NamedTuple):
    """Of the `files`, the `units` are compiled, and the others are there to be included."""

    specs: list[LexSpec | GrammarSpec]
    files: dict[str, bytes]
    units: list[str]


def scanner_program(scanner: CScanner) -> CProgram:
    files = {"lex.yy.c": scanner.source("lex.yy.c"), "fallbacks.c": scanner.fallbacks()}
    units = list(files)
    if header := scanner.spec.options.get("header-file"):  # the spec may include it
        files[Path(str(header)).name] = scanner.header(str(header))
    return CProgram([scanner.spec], files, units)


def compilation_of(program: CProgram) -> cc.Compilation:
    specs = program.specs
    names = [spec.document.name for spec in specs]
    is_cpp = any(_SIGN_OF_CPP.search(blanked(code.text, "c")) for spec in specs for code in spec.code())
    dialect = cc.CPP if is_cpp else cc.C
    no_compiler = Diagnostic(
        f"this spec's actions are {dialect.name}, and no {dialect.name} compiler was found",
        help="or write the actions in Python, which needs none",
    )
    rejected = Diagnostic(f"the C compiler rejects {' or '.join(names)}", help=specs[0].choice.remark())
    undefined = rejected
    if len(specs) > 1:
        help = "if the program has other C files, write these two with `toolkit yacc` and `toolkit lex`, and run cc"
        undefined = rejected._replace(help=help)
    folders = [*(Path(name).parent.resolve() for name in names), Path()]
    return cc.Compilation(program.files, program.units, dialect, folders, no_compiler, rejected, undefined)
