"""The LL(1) parser, one step at a time: a nonterminal on top of the stack gives way to the body in its cell.

S -> a S b | ε    on  a b        S $  ⊢  a S b $  ⊢  S b $  ⊢  b $  ⊢  $
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from toolkit.runtime.parsing.machine import EMPTY, Stack, Stacks
from toolkit.runtime.parsing.tables import LlBody, LlSymbol, PredictiveTables


class LlMachine:
    """Markers matter only to whoever builds a tree. Without them, more stacks are equal."""

    most_pops = 100

    def __init__(self, tables: PredictiveTables, keeps_markers: bool = False) -> None:
        self.tables = tables
        self.end = tables.end
        self.work = 0
        self.stacks: Stacks[LlSymbol] = Stacks("")
        self.shifts: dict[tuple[Stack, str], Stack | None] = {}
        self._keeps_markers = keeps_markers

    @cached_property
    def _cells(self) -> list[dict[str, LlBody]]:
        return [{each: body for body, lookaheads in row for each in lookaheads} for row in self.tables.rules]

    def start(self) -> Stack:
        return self.push((0, self.end), EMPTY)

    def push(self, body: LlBody, stack: Stack) -> Stack:
        for symbol in reversed(body):
            if self._keeps_markers or not isinstance(symbol, tuple):
                stack = self.stacks.push(symbol, stack)
        return stack

    def step(self, stack: Stack, terminal: str) -> Stack | None:
        top, rest = self.stacks.tops[stack], self.stacks.rests[stack]
        if isinstance(top, int) and terminal in self._cells[top]:
            return self.push(self._cells[top][terminal], rest)
        if isinstance(top, tuple):
            return rest
        if top == terminal == self.end and rest != EMPTY:  # the end, spelt in a rule, is not used up
            return rest
        return None

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        passed = []
        while (stack, terminal) not in self.shifts:
            passed.append(stack)
            following = self.step(stack, terminal)
            if following is None:
                matches = self.stacks.tops[stack] == terminal
                self.shifts[stack, terminal] = self.stacks.rests[stack] if matches else None
            else:
                stack = following
        result = self.shifts[stack, terminal]
        self.work += 1 + len(passed)
        self.shifts.update(((each, terminal), result) for each in passed)
        return result

    def below(self, stack: Stack) -> Iterator[Stack]:
        """Without its top, and so on. A top that has only one body is opened instead."""
        while stack != EMPTY:
            yield stack
            stack = self.push(self.only_body(self.stacks.tops[stack]) or (), self.stacks.rests[stack])

    def only_body(self, symbol: LlSymbol) -> LlBody | None:
        if isinstance(symbol, int) and len(self.tables.rules[symbol]) == 1:
            return self.tables.rules[symbol][0][0]
        return None
