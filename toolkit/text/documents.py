"""Named text, and places in it. Lines and columns are worked out only when someone asks."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Any, NamedTuple

_LINE_END = re.compile("\n")


class Document:
    """The text of a spec or of an input, with the name that messages give it."""

    _origin = 0, 1, 1  # the offset, line and column of its first character; others only in the sequel of a stream

    def __init__(self, text: str, name: str = "<input>", encoding: str = "utf-8") -> None:
        self.name = name
        self.encoding = encoding
        self._chunks = [text]
        self._line_starts = [0]
        self._unindexed = [(0, text)]
        self._length = len(text)

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        return f"Document(name={self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Document, (self.text, self.name, self.encoding), {"_origin": self._origin} if self._origin[0] else None

    @property
    def text(self) -> str:
        if len(self._chunks) > 1:
            self._chunks = ["".join(self._chunks)]
        return self._chunks[0]

    def extend(self, chunk: str) -> None:
        """Add what a stream has just delivered."""
        self._chunks.append(chunk)
        self._unindexed.append((self._length, chunk))
        self._length += len(chunk)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset, both counted from 1."""
        if pending := self._unindexed:
            found = [base + end.end() for base, chunk in pending for end in _LINE_END.finditer(chunk)]
            # A slice assignment gives the same result if two threads get here at once.
            self._line_starts[bisect_right(self._line_starts, pending[0][0]) :] = found
            self._unindexed = []
        start, first_line, first_column = self._origin
        offset = max(offset - start, 0)
        line = bisect_right(self._line_starts, offset)
        if line == 1:
            return first_line, first_column + offset
        return first_line + line - 1, offset - self._line_starts[line - 1] + 1

    def _between(self, start: int, end: int) -> str:
        """The text between two offsets."""
        origin = self._origin[0]
        return self.text[max(start - origin, 0) : max(end - origin, 0)]

    def _sequel(self, offset: int) -> Document:
        """The rest of a stream, with the same offsets, lines and columns."""
        start, line, column = self._origin
        cut = min(max(offset - start, 0), len(self))
        sequel, line_start = Document(self.text[cut:], self.name, self.encoding), self.text.rfind("\n", 0, cut) + 1
        column = cut - line_start + (1 if line_start else column)
        sequel._origin = start + cut, line + self.text.count("\n", 0, cut), column
        return sequel


class Span(NamedTuple):
    """The characters of a document from `start` up to, but not including, `end`."""

    document: Document
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.document._between(self.start, self.end)

    @property
    def line(self) -> int:
        return self.document.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.document.position(self.start)[1]

    @property
    def end_line(self) -> int:
        return self.document.position(self.end)[0]

    @property
    def end_column(self) -> int:
        return self.document.position(self.end)[1]

    @property
    def first_line(self) -> int:
        """This and the next three are bison's names, for `@1.first_line`."""
        return self.line

    @property
    def first_column(self) -> int:
        return self.column

    @property
    def last_line(self) -> int:
        return self.end_line

    @property
    def last_column(self) -> int:
        return self.end_column

    def part(self, start: int, end: int) -> Span:
        """A span inside this one, with offsets counted from its start."""
        return Span(self.document, self.start + start, self.start + end)

    def __str__(self) -> str:
        return f"{self.document.name}:{self.line}:{self.column}"
