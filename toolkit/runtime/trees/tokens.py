"""Tokens, one by one and in runs."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterator
from contextlib import suppress
from itertools import compress, count, repeat
from re import Match, Pattern
from typing import TYPE_CHECKING, Any, SupportsIndex

from toolkit.runtime.engine import extension
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible

# Kinds that no rule can return.
END = ""
INVALID = "\0invalid"  # its value is the exception to raise when the parser gets there
SKIP = "\0skip"
WHOLE_TEXT = "\0yytext"
FIRST_CHARACTER = "\0yytext[0]"


class Scanned:
    """A document, as one scan has cut it."""

    document: Document

    def skipped_before(self, offset: int) -> tuple[Span, ...]:
        """The skipped matches that run up to this offset."""
        raise NotImplementedError


class RegexRun:
    """Tokens that one `findall` cut from `window`. Their offsets take a second scan, on demand."""

    __slots__ = (
        "_offsets",
        "base",
        "document",
        "kept",
        "kinds",
        "regex",
        "scanned",
        "start",
        "texts",
        "values",
        "window",
    )
    kinds: list[str]
    texts: list[str]
    values: list[Any]

    def __init__(self, regex: Pattern[str], window: str, start: int, document: Document, base: int) -> None:
        self.regex = regex
        self.window = window
        self.start = start
        self.document = document
        self.base = base
        self.scanned: Scanned | None = None
        self.kept: bytes | None = None  # which matches are tokens, where some were skipped
        self._offsets: array[int] | None = None

    def __iter__(self) -> Iterator[Token]:
        return map(Token, self.kinds, self.texts, self.values, repeat(self), count())

    def token(self, index: int) -> Token:
        return Token(self.kinds[index], self.texts[index], self.values[index], self, index)

    def span(self, index: int, length: int) -> Span:
        if self._offsets is None:
            offsets: Iterator[int] = map(Match.start, self.regex.finditer(self.window, self.start), repeat(1))
            self._offsets = array("q", offsets if self.kept is None else compress(offsets, self.kept))
        start = self.base + self._offsets[index]
        return Span(self.document, start, start + length)


Extent = tuple[Document, int, int]  # a span, as a plain tuple
# With a run, a token's `index` is its rank there; with a document, its offset.
Place = RegexRun | Document | Scanned | tuple[Document | Scanned, int, int]


class _TokenFields:
    __slots__ = ("_index", "_place", "kind", "text", "value")

    def __init__(self, kind: str, text: str, value: Any = None, place: Place | None = None, index: int = 0) -> None:
        self.kind = kind
        self.text = text
        self.value = value
        self._place = place
        self._index = index


if extension and not TYPE_CHECKING:
    _TokenFields = extension.Token


class Token(_TokenFields):
    """A word of the input. `value` is its `yylval` if the action set one, else its text."""

    __slots__ = ()
    __match_args__ = ("kind", "text")

    @property
    def span(self) -> Span:
        place = self._place
        if place is None:  # a token made by hand is its own text
            return Span(Document(self.text), 0, len(self.text))
        if isinstance(place, RegexRun):
            return place.span(self._index, len(place.texts[self._index]))
        source, start, end = place if isinstance(place, tuple) else (place, self._index, self._index + len(self.text))
        return Span(source.document if isinstance(source, Scanned) else source, start, end)

    @property
    def leading(self) -> tuple[Span, ...]:
        """Each match that was skipped just before it. A token with an empty span leaves them to the next one."""
        _, start, end = self.span
        if self._place is None or (start == end and self.kind != END):
            return ()
        return self._scanned().skipped_before(start)

    def _scanned(self) -> Scanned:
        source: object = self._place[0] if isinstance(self._place, tuple) else self._place
        source = source.scanned if isinstance(source, RegexRun) else source
        if isinstance(source, Scanned):
            return source
        help = say("it is known for the tokens of a scanner's first input, and is not pickled with them")
        raise ToolkitError(Diagnostic(say("what was skipped around this token is not known"), self.span, help))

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
        return (
            f'{{"kind": {json.dumps(self.kind)}, "text": {json.dumps(self.text)}, "line": {line}, "column": {column}}}'
        )

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        return super().__reduce_ex__(2)  # the way of the older protocols fails on a C type

    def _extent(self) -> Extent | None:
        return None if self._place is None else (*self.span,)

    def __copy__(self) -> Token:
        """Unlike a pickle, it stays in the whole document."""
        twin = type(self).__new__(type(self))
        place: Place | None = self._extent()
        with suppress(ToolkitError):  # it may not know what was skipped
            place = self._scanned(), self.span.start, self.span.end
        twin.__setstate__({**self.__getstate__(), "span": place})
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Token:
        from copy import deepcopy

        twin = memo[id(self)] = self.__copy__()
        for name in ("value", *getattr(self, "__dict__", ())):
            setattr(twin, name, deepcopy(getattr(self, name), memo))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        own = getattr(self, "__dict__", {})  # of a subclass
        span = None
        if self._place is not None:
            document, start, end = self.span
            span = document._excerpt(start, end), start, end
        return {**own, "kind": self.kind, "text": self.text, "value": self.value, "span": span}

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
