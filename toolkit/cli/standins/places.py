"""Where a line comes from, if not from the file that was read: -M renames folders."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

from toolkit.backends.c.source import string


def with_places(source: bytes, name: str, place: Callable[[int], tuple[str, int]]) -> bytes:
    """C code in which each `#line` about the file `name` gives the `place` of its line instead."""

    def moved(mark: re.Match[bytes]) -> bytes:
        new_name, line = place(int(mark[1]))
        return f"#line {line} {string(os.fsencode(new_name))}".encode()

    return re.sub(rb"(?m)^#line (\d+) %b$" % re.escape(string(os.fsencode(name)).encode()), moved, source)
