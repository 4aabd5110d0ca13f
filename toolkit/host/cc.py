"""Builds C or C++ files into a program, and keeps it in the cache for the next time."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from toolkit.host import cache, headers, old_c
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, SpecError

FALLBACKS = "fallbacks.c"  # compiled only if names are undefined, with a macro YY_LACKS_name for each
LAST_RESORT = "last_resort"  # a folder of files to be included only if the system has none of their name
BINARIES = (".o", ".obj", ".a")
_PROGRAM = "program.exe"  # Windows needs the suffix, and no other system minds
_TARGET = "program"  # of the rules that list the headers
# In the words of GNU's linkers, LLVM's and Apple's.
_UNDEFINED = re.compile(r"""(?m)undefined (?:reference to|symbol:) [`']?(\w+)|^ +"?_?(\w+)\S.*referenced from:$""")
# These tell the compiler where to find headers, libraries and its own parts.
_VARIABLES = "CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH GCC_EXEC_PREFIX SDKROOT".split()

Result = subprocess.CompletedProcess[bytes]


class Dialect(NamedTuple):
    """C or C++, and how to call its compiler."""

    name: str
    variable: str  # where the user may name a compiler
    compilers: list[str]
    package: str  # Debian's
    flags: list[str]
    standard: str = ""  # a flag, unless the user gives one


C = Dialect("C", "CC", ["cc", "gcc", "clang"], "gcc", old_c.FLAGS, old_c.STANDARD)
CPP = Dialect("C++", "CXX", ["c++", "g++", "clang++"], "g++", [])


class Compilation(NamedTuple):
    """Of the `files`, the `units` are compiled or linked, and the others are there to be included."""

    files: dict[str, bytes]
    units: list[str]
    dialect: Dialect
    folders: list[Path]  # where else `#include "..."` looks
    if_no_compiler: Diagnostic
    if_rejected: Diagnostic
    if_undefined: Diagnostic  # the linker misses a name
    homes: Mapping[str, Path] = {}  # the folder of each unit that is a copy of a user's file


class CompilerError(SpecError):
    """The compiler's own messages come before ours."""

    def __init__(self, output: str, diagnostic: Diagnostic, undefined: tuple[str, ...] = ()) -> None:
        super().__init__(diagnostic)
        self.undefined = undefined  # the names that the linker misses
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
        (sources / name).parent.mkdir(exist_ok=True)
        (sources / name).write_bytes(data)
    started = sources.stat().st_ctime_ns
    read = _compile(compilation, command, sources, executable)

    # A program is kept only if we know all that it was made from.
    searched = _folders_searched([*command, *_search_flags(compilation, sources)], compilation.dialect)
    if searched and all(sources / unit in read for unit in compilation.units if not unit.endswith(BINARIES)):
        with suppress(OSError):
            snapshot = headers.take_snapshot(read, [*searched, *compilation.homes.values()], scratch)
            was_edited = any(file.stat().st_ctime_ns > started for file in read if not file.is_relative_to(scratch))
            if not was_edited:
                cache.store(key, (snapshot, executable.read_bytes()))
    return executable


def find_compiler(dialect: Dialect) -> list[str]:
    """Its path, and the words that the user put after it. Empty if there is none."""
    chosen = _words(dialect.variable)
    for name in chosen[:1] or dialect.compilers:
        if path := shutil.which(name):
            return [path, *chosen[1:]]
    return []


def _words(variable: str) -> list[str]:
    """As a shell cuts them, but for Windows's paths: a backslash escapes only a blank or a quote."""
    value = os.environ.get(variable, "")
    if shutil.which(value):  # it may be under Program Files
        return [value]
    try:
        return shlex.split(re.sub(r"""('[^']*'|\\[\s"'])|\\""", lambda found: found[1] or "\\\\", value))
    except ValueError:
        raise SpecError(
            Diagnostic(
                say("a quote is never closed in the variable {variable}: {value}", variable=variable, value=value)
            )
        ) from None


def _command(compilation: Compilation) -> list[str]:
    """No optimisation, as with a bare `cc`: many labs lean on it, with an empty `int yywrap() {}` for instance."""
    dialect = compilation.dialect
    if compiler := find_compiler(dialect):
        if dialect.standard and not any(word.startswith(("-std=", "--std", "-ansi")) for word in compiler):
            compiler.append(dialect.standard)
        return [*compiler, "-w", *dialect.flags]
    if words := _words(dialect.variable):
        help = say("correct or unset {variable}", variable=dialect.variable)
        raise SpecError(
            Diagnostic(
                say(
                    "{variable} names the compiler {word}, which was not found",
                    variable=dialect.variable,
                    word=words[0],
                ),
                help=help,
            )
        )
    install = say(
        "install one: `sudo apt install {package}` on Debian or Ubuntu, `xcode-select --install` on macOS",
        package=dialect.package,
    )
    failure = compilation.if_no_compiler
    raise SpecError(failure._replace(help=f"{install}\n{failure.help}"))


def _key(compilation: Compilation, command: list[str]) -> str:
    """All that decides the program, but for the headers, which are known only once it is built."""
    dates = [Path(word).stat().st_mtime_ns for word in command if os.path.isfile(word)]  # noqa: PTH113 (any word)
    variables = [os.environ.get(name) for name in _VARIABLES]
    places = [Path.cwd(), *compilation.folders, *compilation.homes.values()]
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
    """Write the executable, and give the files that the compiler read.

    The fallbacks do the job of -lfl and -ly. They use no weak symbol, which Windows cannot be trusted with.
    """
    read: list[Path] = []

    def object_of(unit: str, *flags: str) -> Path:
        if unit.endswith(BINARIES):
            return sources / unit
        target = executable.with_name(f"{unit}.o")
        read.extend(_compile_unit(compilation, [*command, *flags], sources, unit, target))
        return target

    objects = [object_of(unit) for unit in compilation.units]
    result = _link(command, objects, executable)
    if result.returncode and FALLBACKS in compilation.files:
        lacking = [f"-DYY_LACKS_{name}" for name in _undefined(result)]
        result = _link(command, [*objects, object_of(FALLBACKS, *lacking)], executable)
    if result.returncode:
        undefined = _undefined(result)
        failure = compilation.if_undefined if undefined else compilation.if_rejected
        raise CompilerError(_messages(result), failure, undefined)
    return list(dict.fromkeys(read))


def _compile_unit(compilation: Compilation, command: list[str], sources: Path, unit: str, target: Path) -> list[Path]:
    list_headers = ["-MD", "-MF", "-", "-MT", _TARGET]
    search = _search_flags(compilation, sources, compilation.homes.get(unit))
    command = [*command, *search, *list_headers, "-c", str(sources / unit), "-o", str(target)]
    result = _call(command)
    if result.returncode and (prototypes := old_c.missing_prototypes(_messages(result), compilation.files.values())):
        header = target.with_suffix(".h")
        header.write_text(prototypes, "latin-1")
        result = _call([*command, "-include", str(header)])
    if result.returncode:
        raise CompilerError(_messages(result), compilation.if_rejected)
    return headers.files_read(_lines_of_names(result.stdout), _TARGET)


def _search_flags(compilation: Compilation, sources: Path, home: Path | None = None) -> list[str]:
    flags = ["-I", str(sources), "-idirafter", str(sources / LAST_RESORT)]
    for folder in filter(None, [sources, home, *compilation.folders]):
        flags += ["-iquote", str(folder)]
    return flags


def _link(command: list[str], objects: list[Path], executable: Path) -> Result:
    return _call([*command, *map(str, objects), "-o", str(executable), "-lm"], in_english=True)


def _undefined(result: Result) -> tuple[str, ...]:
    """Without a main(), MinGW's library asks for WinMain()."""
    names = (gnu or apple for gnu, apple in _UNDEFINED.findall(_lines_of_names(result.stderr)))
    return tuple(dict.fromkeys("main" if name == "WinMain" else name for name in names))


def _call(command: list[str], in_english: bool = False) -> Result:
    variables = {**os.environ, "LC_ALL": "C"} if in_english else None
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, env=variables)


def _messages(result: Result) -> str:
    return old_c.without_notes_on_flags(result.stderr.decode(sys.getfilesystemencoding(), "replace"))


def _folders_searched(command: list[str], dialect: Dialect) -> list[Path]:
    result = _call([*command, "-v", "-E", "-x", dialect.name.lower(), "-"], in_english=True)
    return headers.folders_searched(_lines_of_names(result.stderr))


def _lines_of_names(output: bytes) -> str:
    return os.fsdecode(output).replace("\r\n", "\n")
