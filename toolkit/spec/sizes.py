"""How long a spec may be, and room on Python's stack for one that nests deeply."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.limits import (
    EBNF_NESTING,
    PATTERN_NESTING,
)

_CALLS_PER_LEVEL = 20
_ONE_AT_A_TIME = RLock()
_our_depth = 0


@contextmanager
def room_for_nesting() -> Iterator[None]:
    """Patterns and groups are read by recursion. Python's usual depth is enough, unless the user has raised a limit."""
    levels = sum(max(each.value - each.default, 0) for each in (PATTERN_NESTING, EBNF_NESTING))
    if not levels:
        yield
        return
    with _ONE_AT_A_TIME:
        _set_depth(sys.getrecursionlimit() + _CALLS_PER_LEVEL * levels)
    try:
        yield
    finally:
        with _ONE_AT_A_TIME:
            if sys.getrecursionlimit() == _our_depth:  # or else the host has set its own meanwhile
                _set_depth(_our_depth - _CALLS_PER_LEVEL * levels)


def _set_depth(depth: int) -> None:
    global _our_depth
    sys.setrecursionlimit(depth)
    _our_depth = depth


def check_size(document: Document) -> None:
    most = limits.SPEC_SIZE.value
    if len(document) > most:
        message = say("this spec has more than {most:,} characters", most=most)
        raise spec_error(message, Span(document, most, most), limits.SPEC_SIZE.help())
