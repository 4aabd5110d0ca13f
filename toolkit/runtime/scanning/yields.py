"""`yield KIND`: an action that gives several tokens, one each time that the scanner is asked."""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import Any

from toolkit.runtime.scanning.indentation import NEWLINE
from toolkit.runtime.scanning.scanner import UNSET, Reject, Scanner
from toolkit.text.catalogue import say

YieldingAction = Callable[[], Generator[Any, None, Any]]


def with_yields(scanner: Scanner, actions: tuple[Any, ...]) -> tuple[Any, ...]:
    """The same actions, with a plain function for each generator."""
    yielding = scanner.tables.yielding
    return tuple(
        partial(_start, scanner, rule, each) if rule in yielding else each for rule, each in enumerate(actions)
    )


def _start(scanner: Scanner, rule: int, action: YieldingAction) -> Any:
    return _PausedAction(scanner, rule, action).step()


class _PausedAction:
    """Its tokens share out the match, from left to right. Between two, it stands in for the scanner's `on_entry`."""

    def __init__(self, scanner: Scanner, rule: int, action: YieldingAction) -> None:
        self._scanner, self._rule, self._kinds = scanner, rule, action()
        self._on_entry, self._buffer, self._condition = scanner.on_entry, scanner.buffer, scanner.condition
        self._yytext = scanner.names["yytext"]
        self._shared_to = scanner.start  # the offset up to which the match has been given out
        self._has_yielded = False

    def step(self) -> Any:
        scanner = self._scanner
        scanner.on_entry = self._on_entry
        try:
            while (kind := self._next_token()) is None:
                pass
        except StopIteration as stop:
            return self._finish(stop.value)
        except Reject:
            if self._has_yielded:
                raise scanner.error(say("REJECT cannot take back a token that was yielded")) from None
            raise
        scanner.on_entry, self._has_yielded = self._resume, True
        return kind

    def _next_token(self) -> Any:
        """Its kind; None if this `yield` gives no token after all."""
        scanner = self._scanner
        if (kind := next(self._kinds)) is None:
            return None
        self._share(kind, may_take_rest=not scanner.tables.yielding[self._rule])
        if scanner.indentation and kind in (NEWLINE, "\n") and not (kind := scanner.indentation.after_match(kind)):
            scanner.piece, scanner.names["yylval"] = None, UNSET
        return kind

    def _resume(self) -> Any:
        if self._on_entry and (kind := self._on_entry()) is not None:
            return kind
        self._scanner.names.update(yytext=self._yytext, yyleng=len(self._yytext))
        return self.step()

    def _finish(self, kind: Any) -> Any:
        scanner = self._scanner
        if not self._has_yielded:
            return kind
        if kind:
            self._share(kind, may_take_rest=True)
        if not scanner.more:
            scanner.note_skipped(self._shared_to)
        if self._rule in scanner.tables.last_words:
            scanner.said_last_word = not scanner.has_moved_on(self._buffer, self._condition)
        return kind

    def _share(self, kind: Any, may_take_rest: bool) -> None:
        """Choose the token's text and place."""
        scanner, names = self._scanner, self._scanner.names
        _, start, end = scanner.buffer.place(self._shared_to if scanner.buffer is self._buffer else scanner.start)
        rest, text = scanner.buffer.text_from(start), names["yytext"]
        if text == scanner.buffer.text_from(scanner.start):  # it may have been shortened by yyless()
            self._yytext = text
        if text == self._yytext:
            if isinstance(kind, str) and not kind.isidentifier():
                text = kind if kind in rest else ""
            else:
                text = rest if may_take_rest else ""
        if names["yylval"] is UNSET:
            names["yylval"] = text or names["yytext"]
        if isinstance(text, str) and text in rest:
            passed_over, start = start, start + rest.index(text)
            scanner.note_skipped(passed_over, start)
            end = start + len(text)
        scanner.piece, self._shared_to = (text, start, end), end
