"""An LR parser's tables, and the machine that recovery tries its repairs on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import islice
from typing import NamedTuple

from toolkit.runtime.recovery.partial_tree import repaired
from toolkit.runtime.recovery.repair import EMPTY, Edit, Stack, TerminalAt
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Shape, Tree


class ShiftReduceTables(NamedTuple):
    """An action is a state to shift to, minus a rule to reduce, or 0 for an error.

    The end of input is never used up, so shifting it is left out of `actions`: see `at_end`.
    """

    rules: Sequence[tuple[str, int, str | None]]  # head, size, and the symbol of the node that it makes, if any
    actions: Sequence[Mapping[str, int]]  # by terminal
    defaults: Sequence[int]  # the action on any other terminal
    gotos: Sequence[Mapping[str, int]]
    at_end: Mapping[int, int]  # where the end of input leads; 0 accepts
    root: str | None  # the node above all, where the grammar spells its end out
    error: str | None  # the terminal that stands for an error, if some rule uses it
    may_loop: bool
    start: str
    end: str
    terminal_of: Mapping[str, str]  # kind -> terminal
    labels: Mapping[str, str]  # how messages write each terminal, in the order they list them
    shape: Shape


class LrMachine:
    most_pops = 600

    def __init__(self, tables: ShiftReduceTables) -> None:
        self.tables = tables
        self.work = 0
        self._links = [(0, EMPTY)]  # each stack's top state, and the stack below
        self._numbers: dict[tuple[int, Stack], Stack] = {}
        self.shifts: dict[tuple[Stack, str], Stack | None] = {}
        self.start = self.push(0, EMPTY)

    def push(self, state: int, stack: Stack) -> Stack:
        number = self._numbers.setdefault((state, stack), len(self._links))
        if number == len(self._links):
            self._links.append((state, stack))
        return number

    def stack_of(self, states: Sequence[int]) -> Stack:
        return reduce(lambda stack, state: self.push(state, stack), states, EMPTY)

    def _action(self, stack: Stack, terminal: str) -> int:
        state = self._links[stack][0]
        return self.tables.actions[state].get(terminal, self.tables.defaults[state])

    def _step(self, stack: Stack, terminal: str) -> Stack | None:
        """After a reduction, or after an end of input that a rule spells. None if neither comes next."""
        if (action := self._action(stack, terminal)) < 0:
            head, size, _ = self.tables.rules[-action]
            for _ in range(size):
                stack = self._links[stack][1]
            return self.push(self.tables.gotos[self._links[stack][0]][head], stack)
        state = self.tables.at_end.get(self._links[stack][0]) if terminal == self.tables.end else None
        return self.push(state, stack) if state else None

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        passed: dict[Stack, None] = {}
        result: Stack | None = None
        most = len(self._links) + len(self.tables.actions) ** 2  # more steps than this never end
        while (stack, terminal) not in self.shifts and stack not in passed and len(passed) < most:
            passed[stack] = None
            if (following := self._step(stack, terminal)) is None:
                action, accepts = self._action(stack, terminal), self._links[stack][0] in self.tables.at_end
                result = (
                    self.push(action, stack) if action else EMPTY if accepts and terminal == self.tables.end else None
                )
                break
            stack = following
        else:
            result = self.shifts.get((stack, terminal))
        self.work += 1 + len(passed)
        self.shifts.update(((each, terminal), result) for each in passed)
        return result

    def below(self, stack: Stack) -> Iterator[Stack]:
        return (retreat for _, retreat, _ in self._retreats(stack))

    def _retreats(self, stack: Stack) -> Iterator[tuple[int, Stack, bool]]:
        """Panic mode: pop some states, then maybe take what was popped for a nonterminal. The last accepts the end."""
        popped = 0
        while stack != EMPTY:
            yield popped, stack, False
            state, rest = self._links[stack]
            yield from ((popped, self.push(to, stack), True) for to in self.tables.gotos[state].values())
            stack, popped = rest, popped + 1
        last = self.push(len(self.tables.actions) - 1, self.start)  # a final state, which nothing else pushes
        self.shifts[last, self.tables.end] = EMPTY
        yield popped - 1, last, True

    def partial_tree(self, token: Callable[[int], Token], word: TerminalAt, edits: list[Edit]) -> Tree:
        builder = _Builder(self)
        repaired(builder, self.tables.end, token, word, edits)
        builder.read(self.tables.end, None)
        children = [*(child for value in builder.values for child in value), *builder.stray]
        root = children[0] if children and not self.tables.root else None
        if isinstance(root, Tree) and root.symbol != "error" and self._links[builder.stack][0] in self.tables.at_end:
            root.children += children[1:]
        else:
            root = Tree(self.tables.start, children)
        return self.tables.shape.applied(root)


class _Builder:
    """Each value is a list of children, since EBNF operators add no node."""

    def __init__(self, machine: LrMachine) -> None:
        self._machine = machine
        self.stack = machine.start
        self.values: list[list[Tree | Token]] = []
        self.stray: list[Tree] = []  # goes in front of the next token

    def _pop(self, size: int) -> list[Tree | Token]:
        children, *others = self.values[len(self.values) - size :] or [[]]
        del self.values[len(self.values) - size :]
        for other in others:
            children += other
        return children

    def read(self, terminal: str, leaf: Tree | Token | None) -> bool:
        machine = self._machine
        if (after := machine.shift(self.stack, terminal)) is None:
            return False
        while following := machine._step(self.stack, terminal):
            _, size, label = (
                machine.tables.rules[-action] if (action := machine._action(self.stack, terminal)) else ("", 0, None)
            )
            children = self._pop(size)
            self.values.append([Tree(label, children)] if label else children)
            self.stack = following
        if leaf:
            self.values.append([*self.stray, leaf])
            self.stack, self.stray = after, []
        return True

    def retreat(self, steps: int) -> None:
        popped, self.stack, is_replaced = next(islice(self._machine._retreats(self.stack), steps, None))
        lost = [*self._pop(popped), *(child for each in self.stray for child in each.children)]
        self.values += [[Tree("error", lost)]] * is_replaced
        self.stray = [Tree("error", lost)] * bool(lost and not is_replaced)
