"""Cuts up what was typed by hand, and keeps the place of each part."""

from __future__ import annotations

from toolkit.text.documents import Span


def stripped(span: Span, start: int = 0, end: int | None = None) -> Span:
    """A part of a span, without the blanks around it."""
    text = span.text[start:end]
    start += len(text) - len(text.lstrip())
    return span.part(start, start + len(text.strip()))
