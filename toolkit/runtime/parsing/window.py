"""The tokens that a parser has asked for, by their index in the input."""

from __future__ import annotations

from typing import Any

from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import Token
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

NEVER = -1


class Window:
    """A token is scanned when it is first asked for. An action's exception is a last token, of kind INVALID.

    Past the offset `forgets_after`, old tokens are dropped. All that recovery needs of them is the stack that they
    leave on the step-by-step machine, so they are first fed to that.
    """

    scanner: Scanner
    forgets_after: int
    count: int  # of the tokens that have been scanned
    ambiguity: Diagnostic | None = None  # if that is what stopped a GLR parser

    def kind(self, index: int) -> str:
        raise NotImplementedError

    def token(self, index: int) -> Token:
        raise NotImplementedError

    def stack_before(self, index: int) -> list[Any]:
        """The machine's, from its bottom. It only moves forwards, and is empty if the tokens do not fit."""
        raise NotImplementedError

    def resume(self, states: list[int], index: int) -> None:
        """An LR parser has left the rules' path, and has these states before this token."""
        raise NotImplementedError

    def forget(self, stop: int) -> None:
        """The tokens before this index are no longer needed."""
        raise NotImplementedError

    def for_recovery(self, position: int) -> Window:
        """A window that still has the tokens before this position."""
        return self

    def span(self, first: int, stop: int) -> Span:
        """Of the tokens from `first` up to `stop`. If there are none, the point after the token before, or
        before the very first."""
        if first < stop:
            return self.token(first).span._replace(end=self.token(stop - 1).span.end)
        if not first:
            return self.token(0).span.part(0, 0)
        before = self.span_before(first)
        return before._replace(start=before.end)

    def span_before(self, position: int) -> Span:
        """Of the last token that a parser at this position has taken; or the start of the input."""
        return self.token(position - 1).span if position else Span(self.scanner.buffer.document, 0, 0)
