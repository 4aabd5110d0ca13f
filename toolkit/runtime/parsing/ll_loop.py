"""The LL(1) parser on an explicit stack. It takes over from the generated functions on deep input, and it can pause."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from toolkit.runtime.parsing.loop import Loop, Reducer
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.python_window import PythonWindow
from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, PredictiveTables
from toolkit.runtime.trees.tokens import END


def is_at_end(tables: ParserTables, tokens: PythonWindow, position: int) -> bool:
    kinds = tokens.kinds
    if kinds[position] != END and tables.terminal_of.get(kinds[position]) == tables.moves.end:
        position += 1  # the grammar's own marker
    return bool(kinds[position] == END)


class LlLoop(Loop):
    """With `entries`, it records a tree there. Otherwise it calls the `reducers`."""

    def __init__(self, tables: ParserTables, tokens: PythonWindow, entries: list[Any] | None) -> None:
        self.tokens: PythonWindow = tokens
        self.position = 0
        self.states: list[LlSymbol] = [0]
        self.values = [None]
        self.reducers: Sequence[Reducer] = ()
        self._tables, self._entries = tables, entries
        self._starts: list[tuple[int, int]] = [(0, 0)]  # where each symbol starts, among the tokens and the entries

    def first_token(self, offset: int) -> int:
        return self._starts[offset][0] if offset else self.position

    def advance(self) -> bool:
        try:
            self._empty_the_stack()
        except Mismatch:
            return False
        return is_at_end(self._tables, self.tokens, self.position)

    def parse(self, nonterminal: int, position: int, values: list[Any], starts: list[tuple[int, int]]) -> Any:
        """The value of one nonterminal. One that the rewriting made may start with some symbols on the stack."""
        self.position, self.values[:], self._starts, self.states = position, values, starts, [nonterminal]
        self._empty_the_stack()
        return self.values.pop()

    def _empty_the_stack(self) -> None:
        """A symbol stays on it until its token has come."""
        moves, terminal_of, kinds = self._tables.moves, self._tables.terminal_of, self.tokens.kinds
        assert isinstance(moves, PredictiveTables)
        stack, most = self.states, 0
        while stack:
            symbol = stack[-1]
            if isinstance(symbol, str):
                if terminal_of.get(kinds[self.position]) != symbol:
                    raise Mismatch
                stack.pop()
                self._push(self.tokens.values[self.position])
                if symbol != moves.end:
                    self.position += 1
            elif symbol < 0:
                stack.pop()
                self._reduce(~symbol, *moves.markers[~symbol])
            else:
                choice = moves.defaults[symbol]
                if choices := moves.choices[symbol]:
                    choice = choices.get(terminal_of.get(kinds[self.position], ""), choice)
                if choice is None:
                    raise Mismatch
                stack[-1:] = moves.bodies[symbol][choice][::-1]
                if len(self.values) > most:
                    most = self.check_nesting()

    def _push(self, value: Any) -> None:
        self.values.append(value)
        if self._entries is not None or self._tables.uses_locations:
            self._starts.append((self.position, len(self._entries or ())))

    def _reduce(self, number: int, label: str | None, size: int, delay: int) -> None:
        """The `size` symbols that lie under `delay` others become one."""
        values, starts, entries = self.values, self._starts, self._entries
        stop = len(values) - delay
        if entries is None and (reducer := self.reducers[number]):
            values[stop - size : stop] = [reducer()]
        else:
            values[stop - size : stop] = [values[stop - size] if size else None]
        if entries is None and not self._tables.uses_locations:
            return
        following = starts[stop] if delay else (self.position, len(entries or ()))
        first = starts[stop - size] if size else following
        starts[stop - size : stop] = [first]
        if entries is not None and label:
            at = following[1]
            if at < len(entries):  # it comes late, so the nodes of what it crossed move up to make room
                entries[at + 3 :: 4] = [mark + 4 for mark in entries[at + 3 :: 4]]
            entries[at:at] = label, first[0], following[0], first[1]
            starts[len(starts) - delay :] = [(token, mark + 4) for token, mark in starts[len(starts) - delay :]]
