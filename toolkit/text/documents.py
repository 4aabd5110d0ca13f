"""Named text, and places in it. Lines and columns are worked out only when someone asks."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from toolkit.text.catalogue import say

_LINE_END = re.compile("\n")
_EXCERPT_STEP = 256  # excerpts start and end on its multiples, so that tokens near one another share theirs
_EXCERPT_MARGIN = 81  # enough for what a message shows on each side of its caret


class Document:
    """The text of a spec or of an input, with the name that messages give it."""

    _origin = 0, 1, 1  # the offset, line and column of its first character; others only in a part of a text
    _is_excerpt = False
    _folder: str | None = None  # of a spec that has been loaded: its imports are looked for there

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
        state = {name: getattr(self, name) for name in ("_origin", "_is_excerpt", "_folder") if name in vars(self)}
        return Document, (self.text, self.name, self.encoding), state or None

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
        if self._is_excerpt:
            self._require(offset)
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

    def _source(self, offset: int) -> tuple[Document, int]:
        """The file that an offset is in, and where. Only a text that joins several files gives another."""
        return self, offset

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

    def _excerpt(self, start: int, end: int) -> Document:
        """What a pickle keeps for a span: the text around it, with the same offsets, lines and columns."""
        origin, limit = self._origin[0], self._origin[0] + len(self)
        first = max(start - start % _EXCERPT_STEP - _EXCERPT_MARGIN, origin)
        stop = min(end - end % _EXCERPT_STEP + _EXCERPT_STEP + _EXCERPT_MARGIN, limit)
        if (first, stop) == (origin, limit) or first > stop:
            return self
        if "_excerpts" not in vars(self):
            self._excerpts = WeakValueDictionary[tuple[int, int], Document]()
        if (excerpt := self._excerpts.get((first, stop))) is None:
            excerpt = Document(self._between(first, stop), self.name, self.encoding)
            excerpt._origin, excerpt._is_excerpt = (first, *self.position(first)), True
            self._excerpts[first, stop] = excerpt
        return excerpt

    def _require(self, *offsets: int) -> None:
        """An excerpt must not pass for the whole text."""
        if not all(0 <= each - self._origin[0] <= len(self) for each in offsets):
            message = say("this part of {name} was left out when a token or a subtree was pickled", name=self.name)
            raise ValueError(message)


class Span(NamedTuple):
    """The characters of a document from `start` up to, but not including, `end`."""

    document: Document
    start: int
    end: int

    @property
    def text(self) -> str:
        if self.document._is_excerpt:
            self.document._require(self.start, self.end)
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
        return f"{self.document._source(self.start)[0].name}:{self.line}:{self.column}"
