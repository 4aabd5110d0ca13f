"""The LR parser, one step at a time: reduce for as long as ACTION says so, then shift.

S -> a S b | ε    on  a b        0  ⊢  0 a  ⊢  0 a S  ⊢  0 a S b  ⊢  0 S       (the stack holds their states)
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack, Stacks
from toolkit.runtime.parsing.tables import ShiftReduceTables


class Retreat(NamedTuple):
    """A stack in panic mode: some states are `popped`, and then perhaps taken for one nonterminal."""

    stack: Stack
    popped: int
    is_replaced: bool


class LrMachine:
    most_pops = 600

    def __init__(self, tables: ShiftReduceTables, base: Sequence[int] = ()) -> None:
        self.tables = tables
        self.end = tables.end
        self.work = 0
        self.stacks = Stacks(0, base)
        self.shifts: dict[tuple[Stack, str], Stack | None] = {}

    def start(self) -> Stack:
        return self.stacks.push(0, EMPTY)

    def first_stack(self) -> list[Any]:
        return [0]

    def follow(self, stack: list[Any], terminals: Iterable[Any]) -> None:
        """The same steps on a plain list, for terminals that a parser has taken. If they do not fit, it is emptied."""
        rules, actions, defaults, gotos, *_ = self.tables
        for terminal in terminals:
            while (action := actions[stack[-1]].get(terminal, defaults[stack[-1]])) < 0:
                head, size, _ = rules[-action]
                del stack[len(stack) - size :]
                stack.append(gotos[stack[-1]][head])
            if not action:
                stack.clear()
                return
            stack.append(action)

    def action(self, stack: Stack, terminal: str) -> int:
        state = self.stacks.tops[stack]
        return self.tables.actions[state].get(terminal, self.tables.defaults[state])

    def step(self, stack: Stack, terminal: str) -> Stack | None:
        stacks, action = self.stacks, self.action(stack, terminal)
        if action < 0:
            head, size, _ = self.tables.rules[-action]
            for _ in range(size):
                stack = stacks.rests[stack]
            return stacks.push(self.tables.gotos[stacks.tops[stack]][head], stack)
        if terminal == self.end and 0 < action < self.tables.first_final:  # the end, spelt in a rule
            return stacks.push(action, stack)
        return None

    def read(self, stack: Stack, terminal: str) -> Stack | None:
        """The shift itself, once `step` has no move left."""
        state = self.action(stack, terminal)
        if not state:
            return None
        return EMPTY if terminal == self.end else self.stacks.push(state, stack)

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        passed: set[Stack] = set()
        most = len(self.stacks.tops) + len(self.tables.actions) ** 2  # more steps than this never end
        while (stack, terminal) not in self.shifts and stack not in passed and len(passed) < most:
            passed.add(stack)
            following = self.step(stack, terminal)
            if following is None:
                self.shifts[stack, terminal] = self.read(stack, terminal)
            else:
                stack = following
        result = self.shifts.get((stack, terminal))
        self.work += 1 + len(passed)
        self.shifts.update(((each, terminal), result) for each in passed)
        return result

    def below(self, stack: Stack) -> Iterator[Stack]:
        return (retreat.stack for retreat in self.retreats(stack))

    def retreats(self, stack: Stack) -> Iterator[Retreat]:
        """The last one accepts the end."""
        stacks, popped = self.stacks, 0
        while stack != EMPTY:
            yield Retreat(stack, popped, is_replaced=False)
            for state in self.tables.gotos[stacks.tops[stack]].values():
                yield Retreat(stacks.push(state, stack), popped, is_replaced=True)
            stack, popped = stacks.rests[stack], popped + 1
        last = stacks.push(len(self.tables.actions) - 1, self.start())  # a final state, which nothing else pushes
        self.shifts[last, self.end] = EMPTY
        yield Retreat(last, popped - 1, is_replaced=True)
