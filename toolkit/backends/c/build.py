"""Builds generated C into a program, and keeps it for the next time."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.scanner import CScanner, included_files
from toolkit.host import cache
from toolkit.host.files import write
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked
from toolkit.text.diagnostics import Diagnostic, FileError, SpecError

# Lab files are often older C, which recent compilers would refuse.
_OLD_C = ["implicit-int", "implicit-function-declaration", "int-conversion", "incompatible-pointer-types"]
_CPP = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*(?:<\w+>|<bits/stdc\+\+\.h>|"iostream")|\busing\s+namespace\b')
_INSTALL = "install one: `sudo apt install gcc` on Debian or Ubuntu, `xcode-select --install` on macOS"


class CompilerError(SpecError):
    """The compiler's own messages, which `#line` points into the specs, come before ours."""

    def __init__(self, output: str, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.output = output

    def __str__(self) -> str:
        return self.output + super().__str__()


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


def build(program: CProgram, scratch: Path) -> Path:
    """The executable, from the user's cache if it is there. `scratch` is a folder that outlives its run."""
    specs, files, units = program
    is_cpp = any(_CPP.search(blanked(each.text, "c")) for spec in specs for each in spec.code())
    # No optimisation, as with a bare `cc`: many labs lean on it, with an empty `int yywrap() {}` for instance.
    old_c = ["-std=gnu11", "-fcommon", *(f"-Wno-error={each}" for each in _OLD_C)]
    command = [*_compiler(is_cpp), "-w", *([] if is_cpp else old_c)]
    included = [included_files(spec) for spec in specs]
    identity = command, Path(command[0]).stat().st_mtime_ns, sorted(files.items()), included
    key = hashlib.sha256(repr(identity).encode()).hexdigest()[:32]
    if executable := _cached(key):
        return executable
    for name, data in files.items():
        (scratch / name).write_bytes(data)
    executable = scratch / "program"
    command += ["-I", str(scratch)]
    for folder in [scratch, *(Path(spec.document.name).parent.resolve() for spec in specs), Path()]:
        command += ["-iquote", str(folder)]
    command += [*(str(scratch / name) for name in units), "-o", str(executable), "-lm"]
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if result.returncode:
        message = f"the C compiler rejects {' or '.join(spec.document.name for spec in specs)}"
        help = specs[0].choice.remark()
        if "undefined reference" in result.stderr and len(specs) > 1:
            help = "if the program has other C files, write these two with `toolkit yacc` and `toolkit lex`, and run cc"
        raise CompilerError(result.stderr, Diagnostic(message, help=help))
    _store(key, executable)
    return executable


def _compiler(is_cpp: bool) -> list[str]:
    chosen = shlex.split(os.environ.get("CXX" if is_cpp else "CC", ""))
    for name in chosen[:1] or (["c++", "g++", "clang++"] if is_cpp else ["cc", "gcc", "clang"]):
        if path := shutil.which(name):
            return [path, *chosen[1:]]
    language = "C++" if is_cpp else "C"
    help = _INSTALL.replace("gcc", "g++" if is_cpp else "gcc") + "\nor write the actions in Python, which needs none"
    raise SpecError(Diagnostic(f"this spec's actions are {language}, and no {language} compiler was found", help=help))


def _name(key: str, program: bytes) -> str:
    """It holds a digest of the program, so that damage shows."""
    return f"{key}-{hashlib.sha256(program).hexdigest()[:16]}"


def _cached(key: str) -> Path | None:
    with suppress(OSError):
        for path in cache.folder().glob(f"{key}-*"):
            if path.name == _name(key, path.read_bytes()) and os.access(path, os.X_OK):
                return path
    return None


def _store(key: str, program: Path) -> None:
    """A cache that cannot be written only costs time."""
    with suppress(OSError, FileError):
        data = program.read_bytes()
        cache.folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        path = cache.folder() / _name(key, data)
        write(path, data)
        path.chmod(0o700)
