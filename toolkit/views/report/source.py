"""A text line by line, coloured by token and with its errors in place; and the tree that goes with it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any, NamedTuple

from toolkit.runtime.trees.tokens import INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible
from toolkit.views.wording import telling_kind

_MOST_CHARACTERS = 150_000
_MOST_NODES = 40_000
_INKS = 8


class Stretch(NamedTuple):
    text: str
    token: int | None
    is_faulty: bool


class Line(NamedTuple):
    number: int
    pieces: list[Stretch]
    diagnostics: list[Diagnostic]


def view_source(
    document: Document, diagnostics: Sequence[Diagnostic], tokens: Sequence[Token] = (), is_cut: bool = False
) -> SourceView:
    """With `is_cut`, nothing is shown after the last token."""
    remarks = [(each.span, each) for each in diagnostics if each.span and each.span.document is document]
    placed: list[tuple[Span, int]] = []
    reached = 0
    for index, token in enumerate(tokens):
        # An action may switch files or push text back. Such tokens have no place of their own here.
        span = token.span
        if span.document is document and span.start >= reached:
            placed.append((span, index))
            reached = span.end
    end = min(reached if is_cut and placed else len(document), _MOST_CHARACTERS)
    return SourceView(document, end, remarks, tokens, placed, [span.start for span, _ in placed], _inks(tokens))


@dataclass(frozen=True)
class SourceView:
    document: Document
    end: int  # of what is shown
    remarks: list[tuple[Span, Diagnostic]]
    tokens: Sequence[Token]
    placed: list[tuple[Span, int]]  # where the tokens lie, in order, each with its index
    starts: list[int]  # of those places
    inks: dict[str, int]

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def is_cut(self) -> bool:
        return self.end < len(self.document)

    @property
    def has_errors(self) -> bool:
        return any(each.severity == "error" for _, each in self.remarks)

    def lines(self) -> Iterator[Line]:
        text = self.document.text[: self.end]
        faults = [span for span, each in self.remarks if each.severity == "error"]
        spans = [*faults, *(span for span, _ in self.placed)]
        cuts = sorted({edge for span in spans for edge in (span.start, span.end)})
        start = 0
        for number, line in enumerate(text.split("\n"), 1):
            end = start + len(line)
            inner_cuts = cuts[bisect_right(cuts, start) : bisect_right(cuts, end - 1)]
            pieces = list(self._pieces([start, *inner_cuts, end], faults))
            if pieces or end < len(text) or number == 1:
                yield Line(number, pieces, [each for span, each in self.remarks if start <= span.start <= end])
            start = end + 1

    def _pieces(self, edges: list[int], faults: list[Span]) -> Iterator[Stretch]:
        """A line, cut at these edges. A fault that covers no text of it gets an empty piece."""
        line_end = edges[-1]
        for start, end in [*pairwise(edges), (line_end, line_end)]:
            if any(span.start == start and start in (span.end, line_end) for span in faults):
                yield Stretch("", None, is_faulty=True)
            if start < end:
                shown = re.sub(r"[^\t]+", lambda run: visible(run[0]), self.document.text[start:end])
                yield Stretch(shown, self._token_at(start), any(span.start <= start < span.end for span in faults))

    def legend(self) -> list[tuple[str, int]]:
        shared = {0: say("keywords"), _INKS - 1: say("signs")} if len(self.inks) > _INKS else {}
        return list({shared.get(ink, kind): ink for kind, ink in self.inks.items()}.items())

    def _token_at(self, offset: int) -> int | None:
        at = bisect_right(self.starts, offset) - 1
        if at < 0:
            return None
        span, index = self.placed[at]
        return index if offset < span.end else None

    def tree_data(self, tree: Tree) -> list[list[Any]]:
        """In preorder: the depth, the label, the first and last tokens if they are known, and a leaf's text."""
        rows: list[list[Any]] = []
        for item, depth, _, _ in islice(tree._outline(), _MOST_NODES):
            span = item.span if isinstance(item, Token) or item._place else None  # else it takes a walk
            if span and span.document is self.document and span.start >= self.end and self.is_cut:
                break
            ends: list[int | None] = [None, None]
            if span and span.document is self.document and span.start < span.end:
                ends = [self._token_at(span.start), self._token_at(min(span.end, self.end) - 1)]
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
