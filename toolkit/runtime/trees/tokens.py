"""Tokens: as objects for those who ask, and as parallel lists for the parser."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, compress, count, repeat
from json import dumps
from operator import iadd, itemgetter
from re import Match, Pattern
from typing import Any

from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible

# Kinds that no rule can return.
END = ""
INVALID = "\0invalid"  # its value is the exception to raise when the parser gets there
SKIP = "\0skip"
WHOLE_TEXT = "\0yytext"
FIRST_CHARACTER = "\0yytext[0]"

_NOWHERE = Span(Document(""), 0, 0)


class RegexRun:
    """Tokens that one `findall` cut from `window`. Their offsets take a second scan, on demand."""

    __slots__ = ("_offsets", "base", "document", "kept", "regex", "start", "window")

    def __init__(self, regex: Pattern[str], window: str, start: int, document: Document, base: int) -> None:
        self.regex = regex
        self.window = window
        self.start = start
        self.document = document
        self.base = base
        self.kept: bytes | None = None  # which matches are tokens, where some were skipped
        self._offsets: array[int] | None = None

    def span(self, index: int, length: int) -> Span:
        if self._offsets is None:
            offsets: Iterator[int] = map(Match.start, self.regex.finditer(self.window, self.start), repeat(1))
            self._offsets = array("q", offsets if self.kept is None else compress(offsets, self.kept))
        start = self.base + self._offsets[index]
        return Span(self.document, start, start + length)


Place = RegexRun | tuple[Document, int, int]
# Kinds, texts and values of some tokens in a row, and where they are.
Batch = tuple[list[str], list[str], list[Any], Place]


class Token:
    """A word of the input. `value` is its `yylval` if the action set one, else its text."""

    __slots__ = ("_index", "_place", "kind", "text", "value")
    __match_args__ = ("kind", "text")

    def __init__(self, kind: str, text: str, value: Any = None, place: Place | None = None, index: int = 0) -> None:
        self.kind = kind
        self.text = text
        self.value = value
        self._place = place
        self._index = index

    @property
    def span(self) -> Span:
        place = self._place or (Document(self.text), 0, len(self.text))  # a token made by hand is its own text
        return place.span(self._index, len(self.text)) if isinstance(place, RegexRun) else Span(*place)

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column

    def pretty(self) -> str:
        """The token as a line of a listing."""
        document, start, _ = self.span
        place = "{}:{}".format(*document.position(start))
        return f"{place:<8} {visible(self.kind):<14} {self.text!r}"

    def to_json(self) -> str:
        """`{"kind", "text", "line", "column"}`."""
        document, start, _ = self.span
        line, column = document.position(start)
        return f'{{"kind": {dumps(self.kind)}, "text": {dumps(self.text)}, "line": {line}, "column": {column}}}'

    def __getstate__(self) -> dict[str, Any]:
        own = getattr(self, "__dict__", {})  # of a subclass
        return {**own, "kind": self.kind, "text": self.text, "value": self.value, "span": self._place and self.span}

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, tuple):  # format 1, which held the slots
            own, slots = state
            state = {**(own or {}), **slots}
            place, index = state.pop("_place"), state.pop("_index")
            state["span"] = place.span(index, len(state["text"])) if hasattr(place, "span") else place
        self._place, self._index = state.pop("span"), 0
        for name, value in state.items():
            setattr(self, name, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Token) and (self.kind, self.text) == (other.kind, other.text)

    def __hash__(self) -> int:
        return hash((self.kind, self.text))

    def __repr__(self) -> str:
        return f"Token({self.kind!r}, {self.text!r})"


def tokens_of(batch: Batch) -> Iterator[Token]:
    kinds, texts, values, place = batch
    return map(Token, kinds, texts, values, repeat(place), count())


class TokenColumns:
    """All the tokens read so far, with no object for any of them."""

    def __init__(self) -> None:
        self.kinds: Any = []
        self.texts: Any = []
        self.values: Any = []
        self._firsts: list[int] = []
        self._places: list[Place] = []

    def add(self, batch: Batch) -> None:
        kinds, texts, values, place = batch
        self._firsts.append(len(self.kinds))
        self._places.append(place)
        self.kinds += kinds
        self.texts += texts
        self.values += values

    def add_all(self, batches: list[Batch]) -> None:
        """Into an empty table, for good. The garbage collector walks a list each time, but a tuple of strings once."""

        def column(index: int) -> tuple[Any, ...]:
            return tuple(reduce(iadd, map(itemgetter(index), batches), []))

        self.kinds, self.texts = column(0), column(1)
        self.values = self.texts if all(texts is values for _, texts, values, _ in batches) else column(2)
        self._firsts = list(accumulate((len(batch[0]) for batch in batches[:-1]), initial=0))
        self._places = [batch[3] for batch in batches]

    def token(self, index: int) -> Token:
        batch = bisect_right(self._firsts, index) - 1
        place, first = self._places[batch], self._firsts[batch]
        return Token(self.kinds[index], self.texts[index], self.values[index], place, index - first)

    def span(self, first: int, stop: int) -> Span:
        """Of the tokens from `first` up to `stop`. If there are none, the point after the token before."""
        if first < stop:
            return self.token(first).span._replace(end=self.token(stop - 1).span.end)
        if first:
            before = self.token(first - 1).span
            return before._replace(start=before.end)
        return self.token(0).span.part(0, 0) if self.kinds else _NOWHERE

    def span_before(self, position: int) -> Span | None:
        """Of the last token that a parser at this position has taken; or of the first, if it has taken none."""
        return self.token(max(position - 1, 0)).span if self.kinds else None

    def note_progress(self, error: Exception, position: int) -> None:
        """Tell on an action's exception how far the parser had got."""
        if position and not hasattr(error, "__notes__"):
            error.add_note(f"after parsing up to {self.token(position - 1).span}")


class KindsOnDemand(dict[int, str]):
    """Stands for `table.kinds`, and scans only when the parser looks at a token that is not there yet."""

    def __init__(self, table: TokenColumns, batches: Iterator[Batch]) -> None:
        self._table = table
        self._batches = batches

    def __missing__(self, index: int) -> str:
        batch = next(self._batches)
        self._table.add(batch)
        self.update(enumerate(batch[0], len(self)))
        return self[index]
