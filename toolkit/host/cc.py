"""Builds C or C++ files into a program, and keeps it in the cache for the next time."""

from __future__ import annotations

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from toolkit.host import cache, headers
from toolkit.text.diagnostics import Diagnostic, SpecError

_PROGRAM = "program"
# Lab files are often older C, which recent compilers would refuse.
_OLD_HABITS = ["implicit-int", "implicit-function-declaration", "int-conversion", "incompatible-pointer-types"]
_OLD_C_FLAGS = ["-std=gnu11", "-fcommon", *(f"-Wno-error={each}" for each in _OLD_HABITS)]
# These tell the compiler where to find headers, libraries and its own parts.
_VARIABLES = "CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH GCC_EXEC_PREFIX SDKROOT".split()


class Dialect(NamedTuple):
    """C or C++, and how to call its compiler."""

    name: str
    variable: str  # where the user may name a compiler
    compilers: list[str]
    package: str  # Debian's
    flags: list[str]


C = Dialect("C", "CC", ["cc", "gcc", "clang"], "gcc", _OLD_C_FLAGS)
CPP = Dialect("C++", "CXX", ["c++", "g++", "clang++"], "g++", [])


class Compilation(NamedTuple):
    """Of the `files`, the `units` are compiled, and the others are there to be included."""

    files: dict[str, bytes]
    units: list[str]
    dialect: Dialect
    folders: list[Path]  # where else `#include "..."` looks
    if_no_compiler: Diagnostic
    if_rejected: Diagnostic
    if_undefined: Diagnostic  # the linker misses a name


class CompilerError(SpecError):
    """The compiler's own messages come before ours."""

    def __init__(self, output: str, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.output = output

    def __str__(self) -> str:
        return self.output + super().__str__()


def build(compilation: Compilation, scratch: Path) -> Path:
    """The executable, in `scratch`: an empty private folder that outlives its run."""
    command = _command(compilation)
    key = _key(compilation, command)
    executable = scratch / _PROGRAM
    if program := _cached_program(key):
        # A copy runs, so what runs is what was checked, whatever happens to the cache meanwhile.
        executable.write_bytes(program)
        executable.chmod(0o700)
        return executable

    sources = scratch / "sources"
    sources.mkdir()
    for name, data in compilation.files.items():
        (sources / name).write_bytes(data)
    started = sources.stat().st_ctime_ns
    command += ["-I", str(sources)]
    for folder in [sources, *compilation.folders]:
        command += ["-iquote", str(folder)]
    read = _compile(compilation, command, sources, executable)

    # A program is kept only if we know all that it was made from.
    searched = _folders_searched(command, compilation.dialect)
    if searched and all(sources / unit in read for unit in compilation.units):
        with suppress(OSError):
            snapshot = headers.take_snapshot(read, searched, scratch)
            was_edited = any(file.stat().st_ctime_ns > started for file in read if file.parent != sources)
            if not was_edited:
                cache.store(key, (snapshot, executable.read_bytes()))
    return executable


def _command(compilation: Compilation) -> list[str]:
    """No optimisation, as with a bare `cc`: many labs lean on it, with an empty `int yywrap() {}` for instance."""
    dialect = compilation.dialect
    chosen = shlex.split(os.environ.get(dialect.variable, ""))
    for name in chosen[:1] or dialect.compilers:
        if path := shutil.which(name):
            return [path, *chosen[1:], "-w", *dialect.flags]
    install = (
        f"install one: `sudo apt install {dialect.package}` on Debian or Ubuntu, `xcode-select --install` on macOS"
    )
    failure = compilation.if_no_compiler
    raise SpecError(failure._replace(help=f"{install}\n{failure.help}"))


def _key(compilation: Compilation, command: list[str]) -> str:
    """All that decides the program, but for the headers, which are known only once it is built."""
    dates = [Path(word).stat().st_mtime_ns for word in command if os.path.isfile(word)]  # noqa: PTH113 (any word)
    variables = [os.environ.get(name) for name in _VARIABLES]
    places = [Path.cwd(), *compilation.folders]
    identity = command, dates, variables, places, sorted(compilation.files.items()), compilation.units
    return hashlib.sha256(ascii(identity).encode()).hexdigest()


def _cached_program(key: str) -> bytes | None:
    if found := cache.fetch(key):
        snapshot, program = found
        with suppress(OSError):
            if headers.is_current(snapshot):
                return bytes(program)
    return None


def _compile(compilation: Compilation, command: list[str], sources: Path, executable: Path) -> list[Path]:
    """Write the executable, and give the files that the compiler read."""
    units = [str(sources / name) for name in compilation.units]
    # To standard output, since in a file each unit's list would replace the one before.
    list_headers = ["-MD", "-MF", "-", "-MT", _PROGRAM]
    result = subprocess.run(
        [*command, *list_headers, *units, "-o", str(executable), "-lm"], stdin=subprocess.DEVNULL, capture_output=True
    )
    if result.returncode:
        output = result.stderr.decode(sys.getfilesystemencoding(), "replace")
        if "undefined reference" in output:
            raise CompilerError(output, compilation.if_undefined)
        raise CompilerError(output, compilation.if_rejected)
    return headers.files_read(_lines_of_names(result.stdout), _PROGRAM)


def _folders_searched(command: list[str], dialect: Dialect) -> list[Path]:
    result = subprocess.run(
        [*command, "-v", "-E", "-x", dialect.name.lower(), "-"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env={**os.environ, "LC_ALL": "C"},  # in English
    )
    return headers.folders_searched(_lines_of_names(result.stderr))


def _lines_of_names(output: bytes) -> str:
    return os.fsdecode(output).replace("\r\n", "\n")
