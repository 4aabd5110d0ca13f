"""The LL(1) parser as a table-driven machine. It runs only after an error, so correct input pays nothing for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from toolkit.runtime.recovery.partial_tree import repaired
from toolkit.runtime.recovery.repair import EMPTY, Edit, Stack, TerminalAt
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Shape, Tree

NodeMarker = tuple[str | None, int, int]  # the node that it makes, if any; how many values it takes; under how many
Body = tuple[str | int | NodeMarker, ...]


class PredictiveTables(NamedTuple):
    """The grammar that runs. A terminal is its name, a nonterminal its index; 0 is the start."""

    rules: tuple[str, ...]  # each one's bodies with their lookaheads, a shortest first; as text, which compiles faster
    own: Sequence[int]  # the nonterminals that the user wrote
    start: str
    end: str
    terminal_of: Mapping[str, str]  # kind -> terminal
    labels: Mapping[str, str]  # how messages write each terminal, in the order they list them
    shape: Shape


@lru_cache
def _decoded_rules(rules: tuple[str, ...]) -> list[Sequence[tuple[Body, tuple[str, ...]]]]:
    from ast import literal_eval

    return list(map(literal_eval, rules))


class LlMachine:
    most_pops = 100

    def __init__(self, tables: PredictiveTables) -> None:
        self.tables = tables
        self.rules = _decoded_rules(tables.rules)
        self.table = [{each: body for body, lookaheads in row for each in lookaheads} for row in self.rules]
        self.work = 0
        self._tops: list[str | int] = [""]
        self._rests = [EMPTY]
        self._numbers: dict[tuple[str | int, Stack], Stack] = {}
        self.shifts: dict[tuple[Stack, str], Stack | None] = {}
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

    def only_body(self, symbol: str | int | NodeMarker) -> Body | None:
        return self.rules[symbol][0][0] if isinstance(symbol, int) and len(self.rules[symbol]) == 1 else None

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        self.work += 1
        passed = []
        result: Stack | None = None
        while (stack, terminal) not in self.shifts:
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
            result = self.shifts[stack, terminal]
        self.work += len(passed)
        self.shifts.update(((each, terminal), result) for each in passed)
        return result

    def partial_tree(self, token: Callable[[int], Token], word: TerminalAt, edits: list[Edit]) -> Tree:
        builder = _Builder(self)
        repaired(builder, self.tables.end, token, word, edits)
        return builder.finish()


class _Builder:
    """Each value is a list of children, since EBNF operators add no node."""

    def __init__(self, machine: LlMachine) -> None:
        self._machine, self._tables = machine, machine.tables
        self._own = set(machine.tables.own)
        self._stack: list[str | int | NodeMarker] = [0]
        self._values: list[list[Tree | Token]] = []
        self.stray: list[Tree] = []  # goes in front of the next value

    def _push(self, *children: Tree | Token) -> None:
        self._values.append([*self.stray, *children])
        self.stray = []

    def _apply(self, marker: NodeMarker) -> None:
        label, size, delay = marker
        stop = len(self._values) - delay
        children, *others = self._values[stop - size : stop] or [[]]
        for other in others:
            children += other
        self._values[stop - size : stop] = [[Tree(label, children)] if label else children]

    def read(self, terminal: str, leaf: Tree | Token | None) -> bool:
        stack = self._stack
        while stack:
            top = stack[-1]
            if isinstance(top, tuple):
                self._apply(top)
                stack.pop()
            elif isinstance(top, int) and terminal in self._machine.table[top]:
                stack[-1:] = reversed(self._machine.table[top][terminal])
            elif top == terminal:
                stack.pop()
                self._push(*[leaf] if leaf else [])
                return True
            else:
                break
        return False

    def retreat(self, steps: int) -> None:
        for _ in range(steps):
            self.give_up()

    def give_up(self) -> None:
        """Pop one symbol as if it had been read. A helper is played out, so that its rule still ends."""
        while self._stack and isinstance(marker := self._stack[-1], tuple):
            self._apply(marker)
            self._stack.pop()
        if self._stack and (body := self._machine.only_body(self._stack[-1])) is not None:
            self._stack[-1:] = reversed(body)
            return
        height = len(self._stack) - 1
        while len(self._stack) > max(height, 0):
            top = self._stack.pop()
            if isinstance(top, tuple):
                self._apply(top)
            elif isinstance(top, int) and top not in self._own:
                self._stack += reversed(self._machine.rules[top][0][0])
            else:
                self._push(*[] if self.stray or top == self._tables.end else [Tree("error")])

    def finish(self) -> Tree:
        while self._stack:
            if not self.read(self._tables.end, None):
                self.give_up()
        root, *others = (child for value in self._values for child in value)
        if not isinstance(root, Tree) or root.symbol == "error":
            root = Tree(self._tables.start, [root])
        root.children += [*others, *self.stray]
        return self._tables.shape.applied(root)
