"""The parser as a table-driven machine. It runs only after an error, so correct input pays nothing for it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .tree import Shape

Marker = tuple[str | None, int, int]  # the node that it makes, if any; how many values it takes; under how many
Body = tuple[str | int | Marker, ...]
Stack = int  # equal stacks have one number, so they are compared and remembered at no cost

EMPTY = 0


class ParserTables(NamedTuple):
    """The grammar that runs. A terminal is its name, a nonterminal its index; 0 is the start."""

    rules: Sequence[Sequence[tuple[Body, tuple[str, ...]]]]  # each one's bodies, a shortest first, with lookaheads
    own: Sequence[int]  # the nonterminals that the user wrote
    start: str
    end: str
    terminal_of: Mapping[str, str]  # kind -> terminal
    labels: Mapping[str, str]  # how messages write each terminal, in the order they list them
    shape: Shape


class Machine:
    """`work` counts its steps, for those who must bound them."""

    def __init__(self, tables: ParserTables) -> None:
        self.tables = tables
        self.table = [{each: body for body, lookaheads in row for each in lookaheads} for row in tables.rules]
        self.work = 0
        self._tops: list[str | int] = [""]
        self._rests = [EMPTY]
        self._numbers: dict[tuple[str | int, Stack], Stack] = {}
        self._shifts: dict[tuple[Stack, str], Stack | None] = {}
        self.start = self._push((0, tables.end), EMPTY)

    def _push(self, body: Body, stack: Stack) -> Stack:
        for symbol in reversed(body):
            if not isinstance(symbol, tuple):
                rest, stack = stack, self._numbers.setdefault((symbol, stack), len(self._tops))
                if stack == len(self._tops):
                    self._tops.append(symbol)
                    self._rests.append(rest)
        return stack

    def below(self, stack: Stack) -> Iterator[Stack]:
        """The stack itself, then without its top, and so on. A top that has only one body is opened instead."""
        while stack != EMPTY:
            yield stack
            stack = self._push(self.only_body(self._tops[stack]) or (), self._rests[stack])

    def only_body(self, symbol: str | int | Marker) -> Body | None:
        return (
            self.tables.rules[symbol][0][0] if isinstance(symbol, int) and len(self.tables.rules[symbol]) == 1 else None
        )

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        """The stack after reading the terminal, or None if it cannot come. After the end of input, it is EMPTY."""
        self.work += 1
        passed = []
        result: Stack | None = None
        while (stack, terminal) not in self._shifts:
            passed.append(stack)
            top, rest = self._tops[stack], self._rests[stack]
            if isinstance(top, int) and terminal in self.table[top]:
                stack = self._push(self.table[top][terminal], rest)
            elif top == terminal == self.tables.end and rest != EMPTY:  # the end, spelt in a rule, is not used up
                stack = rest
            else:
                result = rest if top == terminal else None
                break
        else:
            result = self._shifts[stack, terminal]
        self.work += len(passed)
        self._shifts.update(((each, terminal), result) for each in passed)
        return result

    def expected(self, stack: Stack) -> list[str]:
        """Exactly the terminals that can come next."""
        return [terminal for terminal in self.tables.labels if self.shift(stack, terminal) is not None]
