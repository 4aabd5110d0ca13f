"""What it takes for gcc 14, clang 16 and their successors to build the C of old lab sheets."""

from __future__ import annotations

import re
from collections.abc import Iterable

# Errors by default in one or the other. A compiler ignores -Wno-X where it knows no X, but may refuse -Wno-error=X.
_HABITS = """
    implicit-int implicit-function-declaration int-conversion incompatible-pointer-types
    incompatible-function-pointer-types return-type return-mismatch declaration-missing-parameter-type
""".split()
FLAGS = ["-fcommon", *(f"-Wno-{each}" for each in _HABITS)]
STANDARD = "-std=gnu11"  # gcc 15 starts at C23, where f() takes no argument and `bool` is a keyword

_BASIC_PARAMETER = re.compile(r"\s*(?:(?:const|unsigned|char|short|int|long|float|double|void)\b[\s*]*)+\w*[\s\[\]]*")


def without_notes_on_flags(messages: str) -> str:
    """After an error, gcc lists the flags that it did not know."""
    return re.sub(rf"(?m)^(?:[^\s:][^:\n]*: ?\n)?cc1: .*-Wno-(?:{'|'.join(_HABITS)}).*\n", "", messages)


def missing_prototypes(messages: str, sources: Iterable[bytes]) -> str:
    """Of the `void` functions that are called before they are declared. gcc lets that pass, and clang does not."""
    if "previous implicit declaration" not in messages:
        return ""
    code = b"\n".join(sources).decode("latin-1")
    prototypes = []
    for name in dict.fromkeys(re.findall(r"conflicting types for '(\w+)'", messages)):
        if found := re.search(rf"(?m)^[ \t]*(?:extern\s+)?void\s+{name}\s*\(([^()]*)\)", code):
            # The prototypes come first of all, where the program's own types are unknown.
            is_basic = all(map(_BASIC_PARAMETER.fullmatch, found[1].split(",")))
            prototypes.append(f"void {name}({found[1] if is_basic else ''});\n")
    return "".join(prototypes)
