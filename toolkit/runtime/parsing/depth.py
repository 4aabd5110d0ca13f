"""Room for recursive descent. Calls between Python functions use no C stack, so only a limit is in the way."""

from __future__ import annotations

import gc
import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager

_lock = allocate_lock()
_limits: list[int] = []  # the interpreter's own limit, then one for each parse under way


@contextmanager
def room_for(depth: int) -> Iterator[None]:
    """Raise the recursion limit, which all threads share, and restore it after the last parse."""
    with _lock:
        if not _limits:
            _limits.append(sys.getrecursionlimit())
        limit = _limits[0] + depth
        _limits.append(limit)
        sys.setrecursionlimit(max(limit, sys.getrecursionlimit()))
    try:
        yield
    finally:
        with _lock:
            _limits.pop()
            if len(_limits) == 1:
                sys.setrecursionlimit(_limits.pop())


@contextmanager
def without_collector() -> Iterator[None]:
    """For work that makes millions of objects and no cycle, which the garbage collector would walk again and again."""
    if was_on := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
