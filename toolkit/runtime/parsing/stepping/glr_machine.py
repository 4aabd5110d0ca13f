"""The GLR parser, one token at a time. A stack of this machine stands for all those that the tokens so far allow."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from toolkit.runtime.parsing.stepping.lr_machine import LrMachine, Retreat
from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack, Stacks
from toolkit.runtime.parsing.tables import ShiftReduceTables

_ANY_OF = -1  # the top of a stack that only gathers several others
_MOST_PLAIN_STEPS = 200  # more may be a cycle, which only the graph gets out of

# By state, what lies under each vertex that a token has made: older stacks, and as ~state others of its own.
_Level = dict[int, dict[int, None]]


class ForkedStacks(Stacks[int]):
    """A top may lie on several stacks. `rests` has the first, and `forks` all of them."""

    def __init__(self) -> None:
        super().__init__(0)
        self.forks: dict[Stack, tuple[Stack, ...]] = {}
        self._forked: dict[tuple[int, frozenset[Stack]], Stack] = {}

    def push(self, top: int, rest: Stack) -> Stack:
        if (top, rest) not in self._numbers:
            self._numbers[top, rest] = self.add(top, rest)
        return self._numbers[top, rest]

    def push_on_all(self, top: int, rests: Collection[Stack]) -> Stack:
        first = next(iter(rests))
        if len(rests) == 1:
            return first if top == _ANY_OF else self.push(top, first)
        key = top, frozenset(rests)
        if key not in self._forked:
            self._forked[key] = self.add(top, first)
            self.forks[self._forked[key]] = tuple(rests)
        return self._forked[key]

    def add(self, top: int, rest: Stack) -> Stack:
        self.tops.append(top)
        self.rests.append(rest)
        return len(self.tops) - 1

    def under(self, stack: Stack) -> tuple[Stack, ...]:
        return self.forks.get(stack) or (self.rests[stack],)

    def listed(self, stack: Stack) -> list[int] | None:
        found = []
        while stack != EMPTY:
            if stack in self.forks:
                return None
            found.append(self.tops[stack])
            stack = self.rests[stack]
        return found[::-1]


class GlrMachine(LrMachine):
    """A list cannot hold several stacks, so in its place come states, then the terminals that were read from there."""

    stacks: ForkedStacks

    def __init__(self, tables: ShiftReduceTables) -> None:
        super().__init__(tables)
        self.stacks = ForkedStacks()

    def start_from(self, base: Sequence[Any]) -> None:
        stack = EMPTY
        for each in base:
            stack = self.stacks.push(each, stack) if isinstance(each, int) else self._after(stack, each) or EMPTY
        self.stacks.base, self.work = stack, 0

    def follow(self, stack: list[Any], terminals: Iterable[Any]) -> None:
        stack += terminals

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        if (stack, terminal) not in self.shifts:
            self.shifts[stack, terminal] = self._after(stack, terminal)
        self.work += 1
        return self.shifts[stack, terminal]

    def retreats(self, stack: Stack) -> Iterator[Retreat]:
        """Down the first of its stacks."""
        is_gathering = self.stacks.tops[stack] == _ANY_OF
        retreats = super().retreats(self.stacks.rests[stack] if is_gathering else stack)
        yield next(retreats)._replace(stack=stack)
        yield from retreats

    def _after(self, stack: Stack, terminal: str) -> Stack | None:
        """As an LR parser, for as long as there is one way to go."""
        if stack == EMPTY:
            return None
        tables, stacks = self.tables, self.stacks
        tops, rests, forks = stacks.tops, stacks.rests, stacks.forks
        if tops[stack] == _ANY_OF:
            return self._through_graph(forks[stack], terminal)
        for _ in range(_MOST_PLAIN_STEPS):
            state = tops[stack]
            action = tables.actions[state].get(terminal, tables.defaults[state])
            if action > 0 and terminal != self.end:
                return stacks.push(action, stack)
            if action >= 0:
                break
            head, size, _ = tables.rules[-action]
            below = stack
            while size and below not in forks:
                below, size = rests[below], size - 1
            if size:
                break
            stack = stacks.push(tables.gotos[tops[below]][head], below)
            self.work += 1
        if not action and terminal not in tables.splits[state]:
            return None
        return self._through_graph([stack], terminal)

    def _through_graph(self, tops: Sequence[Stack], terminal: str) -> Stack | None:
        """The algorithm of `glr/graph.py`, with no forest."""
        tables, stacks = self.tables, self.stacks
        level: _Level = {}
        shifts: _Level = {}
        passed: dict[int, list[tuple[str, int]]] = {}
        unvisited, pops, done = list(tops[::-1]), list[tuple[str, int, int]](), set()

        def state_of(vertex: int) -> int:
            return stacks.tops[vertex] if vertex >= 0 else ~vertex

        def link(state: int, below: int) -> None:
            if state not in level:
                level[state] = {}
                unvisited.append(~state)
            if below not in level[state]:
                level[state][below] = None
                pops.extend((head, left - 1, below) for head, left in passed.get(~state, ()))

        while pops or unvisited:
            if not pops:
                vertex = unvisited.pop()
                state = state_of(vertex)
                only = tables.actions[state].get(terminal, tables.defaults[state])
                for action in tables.splits[state].get(terminal, (only,)):
                    if action < 0:
                        pops.append((*tables.rules[-action][:2], vertex))
                    elif terminal == self.end and 0 < action < tables.first_final:
                        link(action, vertex)
                    elif action:
                        shifts.setdefault(action, {})[vertex] = None
            elif (pop := pops.pop()) not in done:
                done.add(pop)
                head, left, vertex = pop
                if left:
                    passed.setdefault(vertex, []).append((head, left))
                    under = stacks.under(vertex) if vertex >= 0 else level[~vertex]
                    pops += ((head, left - 1, each) for each in under)
                else:
                    link(tables.gotos[state_of(vertex)][head], vertex)
        self.work += len(done)
        if not shifts:
            return None
        if terminal == self.end:
            return EMPTY
        numbers = self._numbered(level)
        after = [stacks.push_on_all(to, [numbers.get(each, each) for each in under]) for to, under in shifts.items()]
        return stacks.push_on_all(_ANY_OF, after)

    def _numbered(self, level: _Level) -> dict[int, Stack]:
        """The stack of each new vertex. One that lies on a later one may be on a cycle, and equals no other."""
        stacks, numbers, late = self.stacks, dict[int, Stack](), []
        for state, under in level.items():
            known = [numbers.get(each, each) for each in under]
            if min(known) >= 0:
                numbers[~state] = stacks.push_on_all(state, known)
            else:
                numbers[~state] = stacks.add(state, known[0])
                late.append(state)
        for state in late:
            stacks.forks[numbers[~state]] = tuple(numbers.get(each, each) for each in level[state])
        return numbers
