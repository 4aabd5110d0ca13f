"""The public face of a parse that is fed piece by piece."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any

from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.tables import ParserTables, PredictiveTables, has_splits
from toolkit.runtime.pushing.outlook import Outlook
from toolkit.runtime.pushing.pieces import PieceFeed
from toolkit.runtime.pushing.turns import Turns, turns_for
from toolkit.runtime.recovery.replay import first_error, recover
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.scanning.unfinished import state_after
from toolkit.text.catalogue import say

Begin = Callable[[PieceFeed], tuple[Loop, Callable[[], Any]]]  # gives a loop, and what runs it to its value
_LONG_MATCH = 200  # characters; it is not scanned again for a piece that leaves it unfinished


class _Progress:
    """It knows nothing of its `Push`, which can thus be collected while a thread waits here."""

    loop: Loop

    def __init__(self, tables: ParserTables, begin: Begin, feed: PieceFeed) -> None:
        self.value: Any = None
        self.error: BaseException | None = None
        self.is_over = False
        self.has_begun = False
        self._tables, self._begin, self._feed = tables, begin, feed

    def go_on(self) -> None:
        if not self.has_begun:
            self.loop, self._proceed = self._begin(self._feed)
            self.has_begun = True
        if not self.error:
            try:
                self.value, self.is_over = self._proceed(), True
                return
            except Mismatch:
                self.error = first_error(self._tables, self.loop.tokens, self.loop.position)
            except Exception as error:
                self.error, self.is_over = error, True
                return
        while not self._feed.has_ended:  # repairs look far ahead
            self._feed.wait()
        self.error, self.is_over = recover(self._tables, self.loop.tokens, self.loop.position), True


class Push:
    """A parse that takes its text as it comes, cut anywhere. Each action runs as soon as its turn has come."""

    def __init__(self, tables: ParserTables, progress: _Progress, feed: PieceFeed, turns: Turns) -> None:
        self._tables, self._progress, self._feed, self._turns = tables, progress, feed, turns
        self._is_running = False
        self._long_match: int | None = None  # the DFA's state at the end of the text

    def feed(self, text: str) -> None:
        """Take one more piece. An error does not come out here, but in `error` and from `finish`."""
        if not isinstance(text, str):
            raise TypeError(say("a piece of text must be a str, not {name}", name=type(text).__name__))
        if self._feed.has_ended:
            raise ValueError(say("this parse is finished, and takes no more text"))
        if text:
            self._feed.add(text)
            self._long_match = self._still_unfinished(self._long_match, text)
            if self._long_match is None and not self.error:
                self._take_turn()

    def finish(self) -> Any:
        """The text is over. Gives what `run` would on the whole of it, or raises what it would."""
        self._feed.has_ended = True
        self._take_turn()
        if self.error:
            raise self.error
        return self._progress.value

    @property
    def error(self) -> BaseException | None:
        """What has stopped the parse, if anything has. Before `finish`, only the first error, with no repair."""
        return self._progress.error

    @property
    def pending(self) -> str:
        """The end of the text, if it is a token that more text could still change."""
        outlook = self._outlook()
        return self._unscanned() if outlook and not outlook.is_skipped() else ""

    def expected(self) -> tuple[str, ...]:
        """The terminals that may follow the text; or those that `pending` may become, if it is no token that fits."""
        outlook = self._outlook()
        return outlook.after() if outlook else ()

    def completions(self) -> tuple[str, ...]:
        """The terminals that may stand in the place of what is `pending`, and that start with it."""
        outlook = self._outlook()
        return outlook.instead() if outlook else ()

    def _take_turn(self) -> None:
        progress = self._progress
        if self._is_running:
            raise ValueError(say("this parse is already running"))
        if progress.is_over:
            return
        self._is_running = True
        try:
            self._turns.take(progress.go_on)
        except BaseException as error:  # Ctrl-C or the like, which may have come at any point
            progress.error, progress.is_over = error, True
            self._turns.abandon()
            raise
        finally:
            self._is_running = False
        if self._is_waiting() and not self._feed.is_shared and len(text := self._unscanned()) > _LONG_MATCH:
            scanner = progress.loop.tokens.scanner
            origin = scanner.origin(scanner.condition_number, scanner.buffer.at_line_start)
            self._long_match = self._still_unfinished(origin, text)

    def _is_waiting(self) -> bool:
        return self._progress.has_begun and not self._progress.is_over and not self.error

    def _still_unfinished(self, state: int | None, text: str) -> int | None:
        if state is None:
            return None
        automaton = self._progress.loop.tokens.scanner.automaton
        state = state_after(automaton, state, text)
        return state if state is not None and automaton.tables.moves[state] else None

    def _unscanned(self) -> str:
        buffer = self._progress.loop.tokens.scanner.buffer
        return buffer.text[buffer.pos :] + self._feed.unread()

    def _outlook(self) -> Outlook | None:
        if not self._is_waiting():
            return None
        loop, moves = self._progress.loop, self._tables.moves
        stack = [moves.end, *loop.states] if isinstance(moves, PredictiveTables) else loop.states
        if has_splits(moves):  # it may have looked far ahead
            ahead = map(loop.tokens.kind, range(loop.position, loop.tokens.count))
            stack = [*stack, *map(self._tables.terminal_of.get, ahead)]
        return Outlook(self._tables, stack, loop.tokens.scanner, self._unscanned())


def start_push(scanner: ScannerTables, tables: ParserTables, begin: Begin) -> Push:
    """The specs' blocks run now, and so do the actions that need no token."""
    turns = turns_for(scanner, tables)
    feed = PieceFeed(turns.wait, scanner.shares_yyin)
    push = Push(tables, _Progress(tables, begin, feed), feed, turns)
    weakref.finalize(push, turns.abandon).atexit = False
    push._take_turn()
    return push
