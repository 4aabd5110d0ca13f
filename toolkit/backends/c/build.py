"""The C files of a whole program, and what its specs tell about building them. `host/cc.py` does the building."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.scanner import CScanner
from toolkit.backends.c.source import string
from toolkit.host import cc
from toolkit.host.files import read_bytes
from toolkit.spec.braces import unmatched_brace
from toolkit.spec.extensions import CPP_SOURCES, LINKABLE
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.wording import one_of

_SIGN_OF_CPP = re.compile(
    r"""(?mx) ^[ \t]*\#[ \t]*include[ \t]*(?:<\w+> | [<"]bits/stdc\+\+\.h | "(?:\w*stream|string|vector|map|cstd\w+)")
      | \busing\s+namespace\b"""
)


class CProgram(NamedTuple):
    """Of the `files`, the `units` are compiled, and the others are there to be included, or to fall back on."""

    specs: list[LexSpec | GrammarSpec]
    files: dict[str, bytes]
    units: list[str]
    linked: tuple[str, ...] = ()  # the names of the user's other source and object files


def scanner_program(scanner: CScanner) -> CProgram:
    files = {"lex.yy.c": scanner.source("lex.yy.c"), cc.FALLBACKS: scanner.fallbacks()}
    if header := scanner.spec.options.get("header-file"):  # the spec may include it
        files[Path(str(header)).name] = scanner.header(str(header))
    return CProgram([scanner.spec], files, ["lex.yy.c"])


def compilation_of(program: CProgram) -> cc.Compilation:
    specs = program.specs
    names = [spec.document.name for spec in specs]
    is_cpp = any(_SIGN_OF_CPP.search(blanked(code.text, "c")) for spec in specs for code in spec.code())
    dialect = cc.CPP if is_cpp or any(name.endswith(CPP_SOURCES) for name in program.linked) else cc.C
    no_compiler = Diagnostic(
        say("this spec's actions are {name}, and no {name} compiler was found", name=dialect.name),
        help=say("or write the actions in Python, which needs none"),
    )
    is_sure = any(spec.choice.is_sure for spec in specs)
    rejected = Diagnostic(
        say("the C compiler rejects {names}", names=one_of([*names, *program.linked])),
        help="" if is_sure else specs[0].choice.remark(),
    )
    undefined = rejected._replace(help=rejected.help or say("if the program has other C files, name them after --with"))
    folders = [*(Path(name).parent.resolve() for name in names), Path()]
    linked = {f"with{number}{Path(name).suffix}": name for number, name in enumerate(program.linked, 1)}
    files = program.files | {unit: _copy_of(name) for unit, name in linked.items()}
    homes = {unit: Path(name).parent.resolve() for unit, name in linked.items()}
    return cc.Compilation(files, [*program.units, *linked], dialect, folders, no_compiler, rejected, undefined, homes)


def _copy_of(name: str) -> bytes:
    """Compiled where it stands, a file would include an old y.tab.h that lies beside it."""
    data = read_bytes(name)
    if name.endswith(cc.BINARIES):
        return data
    return f"#line 1 {string(os.fsencode(name))}\n".encode() + data.removeprefix(codecs.BOM_UTF8)


def explained(error: cc.CompilerError, program: CProgram, input_name: str) -> cc.CompilerError:
    """A failure to build, with its cause where we can see it better than the compiler."""
    if defined := _defined_in(input_name, error.undefined):
        message = say(
            "{defined} is defined in {input_name}, which was taken for the input",
            defined=defined,
            input_name=input_name,
        )
        return cc.CompilerError(
            error.output, Diagnostic(message, help=say("`--with {input_name}` would link it", input_name=input_name))
        )
    for spec in [] if error.undefined else program.specs:
        if brace := unmatched_brace(spec.code()):
            # Where the preprocessor may make or hide braces, the fault may be another.
            may_be_wrong = any(re.search(r"#\s*(?:if|define(?:\\\n|.)*[{}])", code.text) for code in spec.code())
            return cc.CompilerError(error.output if may_be_wrong else "", brace)
    return error


def _defined_in(file_name: str, names: tuple[str, ...]) -> str | None:
    """One of the names, if the file has it as a function or a variable."""
    if not (names and file_name.endswith(LINKABLE) and Path(file_name).is_file()):
        return None
    text = read_bytes(file_name).decode("latin-1")
    if file_name.endswith(cc.BINARIES):
        return next((name for name in names if f"{name}\0" in text), None)
    definition = r"(?m)\b{0}\s*\([^;{{}}]*\)\s*(?:\w[^(){{}}]*;\s*)?\{{|^(?!extern)\w[^(){{}}\n]*\b{0}\s*[=;,\[]"
    code = blanked(text, "c", strings=True)
    return next((name for name in names if re.search(definition.format(name), code)), None)
