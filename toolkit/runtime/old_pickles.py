"""Opens the pickles of format 1, which named these classes and held a parser's whole record of its input.

Each class only receives the attributes that were stored, and works a span out from them. Their names must not change.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property
from itertools import compress
from re import Pattern
from typing import Any

from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree, unflatten
from toolkit.text.documents import Document, Span


class Run:
    """The tokens that one regex cut from a window of the text."""

    regex: Pattern[str]
    window: str
    start: int
    document: Document
    base: int
    kept: bytes | None

    @cached_property
    def _starts(self) -> list[int]:
        starts = [found.start(1) for found in self.regex.finditer(self.window, self.start)]
        return starts if self.kept is None else list(compress(starts, self.kept))

    def span(self, index: int, length: int) -> Span:
        start = self.base + self._starts[index]
        return Span(self.document, start, start + length)


class TokenTable:
    texts: list[str]
    _firsts: list[int]
    _places: list[Run | tuple[Document, int, int]]

    def span(self, index: int) -> Span:
        batch = bisect_right(self._firsts, index) - 1
        place = self._places[batch]
        if isinstance(place, Run):
            return place.span(index - self._firsts[batch], len(self.texts[index]))
        return Span(*place)


class Record:
    entries: list[Any]
    tokens: TokenTable

    def span(self, at: int) -> Span:
        first, stop = self.entries[at + 1 : at + 3]
        if first < stop:
            return self.tokens.span(first)._replace(end=self.tokens.span(stop - 1).end)
        if not first:
            return self.tokens.span(0).part(0, 0)
        before = self.tokens.span(first - 1)
        return before._replace(start=before.end)


def _unflatten(items: list[Token | tuple[str, int, Record | None, int]]) -> Tree:
    def migrated(symbol: str, size: int, record: Record | None, at: int) -> tuple[str, int, Span | None]:
        return symbol, size, record.span(at) if record else None

    return unflatten([item if isinstance(item, Token) else migrated(*item) for item in items])
