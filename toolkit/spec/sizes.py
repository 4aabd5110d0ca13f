"""How long a spec may be, and room on Python's stack for one that nests deeply."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

from toolkit.runtime.parsing.depth import room_for
from toolkit.text import limits
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.limits import (
    EBNF_NESTING,
    PATTERN_NESTING,
)

_CALLS_PER_LEVEL = 20


def room_for_nesting() -> AbstractContextManager[None]:
    """Patterns and groups are read by recursion. Python's usual depth is enough for the default limits."""
    levels = sum(max(each.value - each.default, 0) for each in (PATTERN_NESTING, EBNF_NESTING))
    return room_for(_CALLS_PER_LEVEL * levels) if levels else nullcontext()


def check_size(document: Document) -> None:
    most = limits.SPEC_SIZE.value
    if len(document) > most:
        message = f"this spec has more than {most:,} characters"
        raise spec_error(message, Span(document, most, most), limits.SPEC_SIZE.help())
