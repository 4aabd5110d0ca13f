"""The LL(1) parser, one step at a time: a nonterminal on top of the stack gives way to the body in its cell.

S -> a S b | ε    on  a b        S $  ⊢  a S b $  ⊢  S b $  ⊢  b $  ⊢  $
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack, Stacks
from toolkit.runtime.parsing.tables import LlBody, LlSymbol, PredictiveTables


class LlMachine:
    """Markers matter only to whoever builds a tree. Without them, more stacks are equal."""

    most_pops = 100

    def __init__(self, tables: PredictiveTables, base: Sequence[LlSymbol] = (), keeps_markers: bool = False) -> None:
        self.tables = tables
        self.end = tables.end
        self.work = 0
        self.stacks: Stacks[LlSymbol] = Stacks("", [symbol for symbol in base if not is_marker(symbol)])
        self.shifts: dict[tuple[Stack, str], Stack | None] = {}
        self._keeps_markers = keeps_markers

    def first_stack(self) -> list[Any]:
        return [self.end, 0]

    def follow(self, stack: list[Any], terminals: Iterable[Any]) -> None:
        """The same steps on a plain list, for terminals that a parser has already taken."""
        bodies, choices, defaults, *_ = self.tables
        for terminal in terminals:
            while not isinstance(top := stack.pop(), str):
                if top >= 0:
                    stack += bodies[top][choices[top].get(terminal, defaults[top]) or 0][::-1]

    def push(self, body: LlBody, stack: Stack) -> Stack:
        for symbol in reversed(body):
            if self._keeps_markers or not is_marker(symbol):
                stack = self.stacks.push(symbol, stack)
        return stack

    def step(self, stack: Stack, terminal: str) -> Stack | None:
        top, rest = self.stacks.tops[stack], self.stacks.rests[stack]
        if isinstance(top, str):  # the end, spelt in a rule, is not used up
            return rest if top == terminal == self.end and rest != EMPTY else None
        if is_marker(top):
            return rest
        choice = self.tables.choices[top].get(terminal, self.tables.defaults[top])
        return None if choice is None else self.push(self.tables.bodies[top][choice], rest)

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
        if isinstance(symbol, int) and len(self.tables.bodies[symbol]) == 1:
            return self.tables.bodies[symbol][0]
        return None


def is_marker(symbol: LlSymbol) -> bool:
    return isinstance(symbol, int) and symbol < 0
