"""A text line by line, coloured by token and with its errors in place; and the tree that goes with it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

from toolkit.runtime.trees.tokens import INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible
from toolkit.views.wording import Phrases, telling_kind

_MOST_CHARACTERS = 150_000
_MOST_NODES = 40_000
_INKS = 8


class Piece(NamedTuple):
    text: str
    token: int | None
    is_faulty: bool


class Line(NamedTuple):
    number: int
    pieces: list[Piece]
    diagnostics: list[Diagnostic]


class SourceView:
    """With `is_cut`, nothing is shown after the last token."""

    def __init__(
        self, document: Document, diagnostics: Sequence[Diagnostic], tokens: Sequence[Token] = (), is_cut: bool = False
    ) -> None:
        self.name, self.tokens, self._document = document.name, tokens, document
        self._remarks = [(each.span, each) for each in diagnostics if each.span and each.span.document is document]
        # An action may switch files or push text back. Such tokens have no place of their own here.
        self._placed: list[tuple[Span, int]] = []
        for index, span in enumerate(token.span for token in tokens):
            if span.document is document and span.start >= (self._placed[-1][0].end if self._placed else 0):
                self._placed.append((span, index))
        self._starts = [span.start for span, _ in self._placed]
        self._end = min(self._placed[-1][0].end if is_cut and self._placed else len(document), _MOST_CHARACTERS)
        self.is_cut = self._end < len(document)
        self.has_errors = any(each.severity == "error" for _, each in self._remarks)
        self.inks = _inks(tokens)

    def lines(self) -> Iterator[Line]:
        text, start = self._document.text[: self._end], 0
        faults = [span for span, each in self._remarks if each.severity == "error"]
        cuts = sorted({edge for span in [*faults, *(span for span, _ in self._placed)] for edge in span[1:]})
        for number, line in enumerate(text.split("\n"), 1):
            end = start + len(line)
            edges = [start, *cuts[bisect_right(cuts, start) : bisect_right(cuts, end - 1)], end]
            pieces = []
            for first, stop in [*pairwise(edges), (end, end)]:
                if any(span.start == first and (span.end == first or first == end) for span in faults):
                    pieces.append(Piece("", None, True))
                if first < stop:
                    is_faulty = any(span.start <= first < span.end for span in faults)
                    shown = re.sub(r"[^\t]+", lambda run: visible(run[0]), text[first:stop])
                    pieces.append(Piece(shown, self._token_at(first), is_faulty))
            if pieces or end < len(text) or number == 1:
                yield Line(number, pieces, [each for span, each in self._remarks if start <= span.start <= end])
            start = end + 1

    def legend(self, say: Phrases) -> list[tuple[str, int]]:
        shared = {0: say("keywords"), _INKS - 1: say("signs")} if len(self.inks) > _INKS else {}
        return list({shared.get(ink, kind): ink for kind, ink in self.inks.items()}.items())

    def _token_at(self, offset: int) -> int | None:
        at = bisect_right(self._starts, offset) - 1
        return self._placed[at][1] if at >= 0 and offset < self._placed[at][0].end else None

    def tree_data(self, tree: Tree) -> list[list[Any]]:
        """In preorder: the depth, the label, the first and last tokens if they are known, and a leaf's text."""
        rows: list[list[Any]] = []
        for item, depth, _, _ in islice(tree._outline(), _MOST_NODES):
            span = item.span if isinstance(item, Token) or item._record else None  # else it takes a walk
            if span and span.document is self._document and span.start >= self._end and self.is_cut:
                break
            ends: list[int | None] = [None, None]
            if span and span.document is self._document and span.start < span.end:
                ends = [self._token_at(span.start), self._token_at(min(span.end, self._end) - 1)]
            if isinstance(item, Token):
                rows.append([depth, visible(telling_kind(item)), *ends, visible(item.text[:200])])
            else:
                rows.append([depth, visible(item.symbol), *ends])
        return rows


def _inks(tokens: Sequence[Token]) -> dict[str, int]:
    """A colour for each kind. Where they are too many, keywords share one, and signs another."""
    samples = {token.kind: token for token in tokens if token.kind != INVALID}
    if len(samples) <= _INKS:
        return {kind: ink for ink, kind in enumerate(samples)}
    named = [kind for kind, token in samples.items() if telling_kind(token)]
    inks = {kind: 0 if token.text[:1].isalpha() else _INKS - 1 for kind, token in samples.items()}
    return inks | {kind: 1 + index % (_INKS - 2) for index, kind in enumerate(named)}
