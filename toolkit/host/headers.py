"""Which files a built program depends on: the headers that were read, and those that would now be read instead.

With the folders `a` and `b` to search, and `#include "x.h"` found in `b`, the snapshot is

    {"b/x.h": its digest, "a/x.h": None}

and the program is out of date as soon as either changes.
"""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

Snapshot = dict[str, str | None]

_FOLDER = "a folder"  # in place of a digest
_MAKE_WORD = re.compile(r"(?:\\[ \t]|[^ \t])+")
_MAKE_ESCAPE = re.compile(r"\\([ \t#])|\$(\$)")
_SEARCH_LIST = re.compile(r"(?s)search starts here:\n(.*?)End of search list")
_ABSENT_FOLDER = re.compile(r'(?m)^ignoring nonexistent directory "(.*)"$')
_HAS_INCLUDE = re.compile(rb'__has_include(?:_next)?\s*\(\s*[<"]([^>"\n\0]+)')


def files_read(rules: str, target: str) -> list[Path]:
    """From what `cc -MD` writes for make: for each unit, `target: unit.c one.h my\\ folder/two.h`."""
    files = []
    for line in rules.replace("\\\n", " ").split("\n"):
        if line.startswith(f"{target}:"):
            for word in _MAKE_WORD.findall(line.removeprefix(f"{target}:")):
                files.append(Path(_MAKE_ESCAPE.sub(r"\1\2", word)).absolute())
    return list(dict.fromkeys(files))


def folders_searched(log: str) -> list[Path]:
    """From what `cc -v` writes. A folder that is not there yet counts too."""
    listed = _SEARCH_LIST.search(log)
    if not listed:
        return []
    present = [line[1:] for line in listed[1].split("\n") if line.startswith(" ")]
    return [Path(name).absolute() for name in present + _ABSENT_FOLDER.findall(log)]


def take_snapshot(read: list[Path], searched: list[Path], scratch: Path) -> Snapshot:
    """What is in `scratch` is left out: it will be gone, and the caller knows it by its content."""
    folders = {*searched, *(file.parent for file in read)}  # `#include "x.h"` looks beside the including file first
    names = set(_names_asked_for(read, folders))
    watched = set(read)
    for folder in folders:
        watched.update(_up_to_first_absent(folder, name) for name in names)
    return {str(path): _digest(str(path)) for path in watched if not path.is_relative_to(scratch)}


def is_current(snapshot: Snapshot) -> bool:
    return all(_digest(path) == digest for path, digest in snapshot.items())


def _names_asked_for(read: list[Path], folders: set[Path]) -> Iterator[tuple[str, ...]]:
    """Each name, in parts, that may have led to one of the files; and those that `__has_include` tried."""
    prefixes = {folder.parts for folder in folders} | {folder.resolve().parts for folder in folders}
    for file in read:
        for prefix in prefixes:
            if file.parts[: len(prefix)] == prefix:
                yield file.parts[len(prefix) :]
        for name in _HAS_INCLUDE.findall(file.read_bytes()):
            yield Path(os.fsdecode(name)).parts


def _up_to_first_absent(folder: Path, name: tuple[str, ...]) -> Path:
    """While there is no `a/sys`, that alone stands for every `a/sys/*.h`."""
    path = folder
    for part in name:
        if not os.path.isdir(path):  # noqa: PTH112 (Path's raises on a folder that is closed to us)
            break
        path /= part
    return path


def _digest(path: str) -> str | None:
    if os.path.isdir(path):  # noqa: PTH112
        return _FOLDER
    if not os.path.isfile(path):  # noqa: PTH113
        return None
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()
