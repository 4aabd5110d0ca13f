"""How a parse waits for its next piece, and goes on."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from threading import Semaphore, Thread

from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, ShiftReduceTables
from toolkit.runtime.scanning.buffer import Starved
from toolkit.runtime.scanning.tables import ScannerTables


class Turns:
    """The wait unwinds the scanner and the loop, which keep all their state, and the work is simply called again."""

    def take(self, work: Callable[[], None]) -> None:
        """Up to its end, or its next wait."""
        with suppress(Starved):
            work()

    def wait(self) -> None:
        raise Starved

    def abandon(self) -> None:
        pass


class ThreadTurns(Turns):
    """An action that waits half-way cannot be called again, so the parse has a thread. The two never run at once."""

    def __init__(self) -> None:
        self._callers_turn, self._own_turn = Semaphore(0), Semaphore(0)
        self._has_started = self._is_abandoned = False
        self._escaped: BaseException | None = None

    def take(self, work: Callable[[], None]) -> None:
        if self._has_started:
            self._own_turn.release()
        else:
            self._has_started = True
            Thread(target=copy_context().run, args=[self._run, work], daemon=True).start()
        self._callers_turn.acquire()
        if self._escaped:
            raise self._escaped

    def _run(self, work: Callable[[], None]) -> None:
        try:
            super().take(work)
        except BaseException as error:
            self._escaped = error
        self._callers_turn.release()

    def wait(self) -> None:
        if not self._is_abandoned:
            self._callers_turn.release()
            self._own_turn.acquire()
        if self._is_abandoned:
            raise Starved

    def abandon(self) -> None:
        self._is_abandoned = True
        self._own_turn.release()


def turns_for(scanner: ScannerTables, parser: ParserTables) -> Turns:
    reads_on = scanner.shares_yyin or parser.has_own_yylex or not {"input", "yylex"}.isdisjoint(scanner.flex_names)
    # Where nothing has been read, @$ is the place of the first token.
    return ThreadTurns() if reads_on or (parser.uses_locations and _acts_before_reading(parser)) else Turns()


def _acts_before_reading(tables: ParserTables) -> bool:
    moves = tables.moves
    if isinstance(moves, ShiftReduceTables):
        states = [0]
        while not moves.actions[states[-1]] and (rule := -moves.defaults[states[-1]]) > 0:
            if tables.operations[rule] == "call" or moves.may_loop:
                return True
            head, size, _ = moves.rules[rule]
            del states[len(states) - size :]
            states.append(moves.gotos[states[-1]][head])
        return False
    stack: list[LlSymbol] = [moves.end, 0]
    while isinstance(top := stack.pop(), int):
        if top < 0:
            if tables.operations[~top] == "call":
                return True
        elif moves.choices[top]:
            break
        else:
            stack += moves.bodies[top][moves.defaults[top] or 0][::-1]
    return False
