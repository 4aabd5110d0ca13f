"""The tree of a faulty input, as recovery has read it. A builder watches the steps of its family's machine.

A node called `error` holds the tokens that were skipped or replaced. One with no children stands for what was missing.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from toolkit.runtime.parsing.glr.forest import some_reading
from toolkit.runtime.parsing.glr.graph import StackGraph
from toolkit.runtime.parsing.stepping.ll_machine import LlMachine, is_marker
from toolkit.runtime.parsing.stepping.lr_machine import LrMachine
from toolkit.runtime.parsing.stepping.machine import EMPTY
from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, PredictiveTables
from toolkit.runtime.recovery.repair import TerminalAt, TokenEdit
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Shape, Tree

Children = list[Tree | Token]  # the value of a symbol: several, since EBNF operators add no node


def build_partial_tree(
    tables: ParserTables, token: Callable[[int], Token], word: TerminalAt, edits: list[TokenEdit]
) -> Tree:
    builder: _LlTreeBuilder | _LrTreeBuilder
    if isinstance(tables.moves, PredictiveTables):
        builder = _LlTreeBuilder(LlMachine(tables.moves, keeps_markers=True))
    elif tables.moves.splits:
        builder = _GlrTreeBuilder(LrMachine(tables.moves))
    else:
        builder = _LrTreeBuilder(LrMachine(tables.moves))
    at, end = 0, tables.moves.end
    for edit in edits:
        while at < edit.at and word(at) != end and builder.read(word(at), token(at)):
            at += 1
        skipped = [token(index) for index in range(at, at + edit.skipped)]
        at += edit.skipped
        if edit.inserted:
            builder.read(edit.inserted, Tree("error", skipped))
            continue
        if skipped:
            builder.stray.append(Tree("error", skipped))
        builder.retreat(edit.popped)
    while word(at) != end and builder.read(word(at), token(at)):
        at += 1
    while word(at) != end:  # recovery stopped before the end
        builder.stray = builder.stray or [Tree("error")]
        builder.stray[-1].children.append(token(at))
        at += 1
    shape = Shape(frozenset(tables.dropped), frozenset(tables.collapsed))
    root = shape.applied(builder.finish(tables.start), spared="error")
    root._is_root = True
    return root


def _joined(values: list[Children]) -> Children:
    """The first list grows in place, which keeps a long repetition linear."""
    children, *others = values or [[]]
    for other in others:
        children += other
    return children


class _LlTreeBuilder:
    def __init__(self, machine: LlMachine) -> None:
        self._machine = machine
        self._stack = machine.push((0,), machine.push((machine.end,), EMPTY))
        self._bottom = machine.stacks.rests[self._stack]
        self._values: list[Children] = []
        self.stray: list[Tree] = []  # goes in front of the next value

    def read(self, terminal: str, leaf: Tree | Token) -> bool:
        if not self._follow(terminal):
            return False
        self._pop()
        self._add_value(leaf)
        return True

    def retreat(self, steps: int) -> None:
        for _ in range(steps):
            self._give_up()

    def finish(self, start: str) -> Tree:
        self._follow(self._machine.end)
        while self._stack != self._bottom:
            self._give_up()
            self._follow(self._machine.end)
        root, *others = _joined(self._values)
        if not isinstance(root, Tree) or root.symbol == "error":
            root = Tree(start, [root])
        root.children += [*others, *self.stray]
        return root

    def _top(self) -> LlSymbol:
        return self._machine.stacks.tops[self._stack]

    def _pop(self) -> LlSymbol:
        top, self._stack = self._top(), self._machine.stacks.rests[self._stack]
        return top

    def _follow(self, terminal: str) -> bool:
        """The machine's steps, up to where the terminal is read. If it cannot be, there are none."""
        if self._machine.shift(self._stack, terminal) is None:
            return False
        while (following := self._machine.step(self._stack, terminal)) is not None:
            top = self._top()
            if is_marker(top):
                self._apply(top)
            elif top == self._machine.end:
                self._add_value()
            self._stack = following
        return True

    def _add_value(self, *children: Tree | Token) -> None:
        self._values.append([*self.stray, *children])
        self.stray = []

    def _apply(self, marker: LlSymbol) -> None:
        label, size, delay = self._machine.tables.markers[~int(marker)]
        stop = len(self._values) - delay
        children = _joined(self._values[stop - size : stop])
        self._values[stop - size : stop] = [[Tree(label, children)] if label else children]

    def _give_up(self) -> None:
        """Pop one symbol as if it had been read. A helper is played out, so that its rule still ends."""
        machine = self._machine
        while is_marker(top := self._top()):
            self._apply(top)
            self._pop()
        if self._stack == self._bottom:
            return
        rest, body = machine.stacks.rests[self._stack], machine.only_body(top)
        if body is not None:
            self._stack = machine.push(body, rest)
            return
        while self._stack != rest:
            top = self._pop()
            if is_marker(top):
                self._apply(top)
            elif isinstance(top, int) and top not in machine.tables.own:
                shortest_body = machine.tables.bodies[top][0]
                self._stack = machine.push(shortest_body, self._stack)
            elif self.stray or top == machine.end:
                self._add_value()
            else:
                self._add_value(Tree("error"))


class _LrTreeBuilder:
    def __init__(self, machine: LrMachine) -> None:
        self._machine = machine
        self._stack = machine.start()
        self._values: list[Children] = []
        self.stray: list[Tree] = []  # goes in front of the next token

    def read(self, terminal: str, leaf: Tree | Token) -> bool:
        after = self._machine.shift(self._stack, terminal)
        if after is None:
            return False
        self._follow(terminal)
        self._values.append([*self.stray, leaf])
        self._stack, self.stray = after, []
        return True

    def retreat(self, steps: int) -> None:
        self._stack, popped, is_replaced = list(islice(self._machine.retreats(self._stack), steps + 1))[-1]
        lost = [*self._pop(popped), *(child for each in self.stray for child in each.children)]
        self.stray = []
        if is_replaced:
            self._values.append([Tree("error", lost)])
        elif lost:
            self.stray.append(Tree("error", lost))

    def finish(self, start: str) -> Tree:
        machine = self._machine
        if machine.shift(self._stack, machine.end) is not None:
            self._follow(machine.end)
        children = [*_joined(self._values), *self.stray]
        is_whole = machine.action(self._stack, machine.end) > 0 and not machine.tables.root
        if is_whole and children and isinstance(root := children[0], Tree) and root.symbol != "error":
            root.children += children[1:]
            return root
        return Tree(start, children)

    def _follow(self, terminal: str) -> None:
        """The machine's steps, up to where the terminal is read."""
        machine = self._machine
        while following := machine.step(self._stack, terminal):
            action = machine.action(self._stack, terminal)
            if action < 0:
                _, size, label = machine.tables.rules[-action]
                children = self._pop(size)
                self._values.append([Tree(label, children)] if label else children)
            else:  # the end, spelt in a rule
                self._values.append([])
            self._stack = following

    def _pop(self, size: int) -> Children:
        height = len(self._values) - size
        children = _joined(self._values[height:])
        del self._values[height:]
        return children


class _GlrTreeBuilder(_LrTreeBuilder):
    """It holds the tokens back until recovery gives up a part of the stack, and then builds one of their readings."""

    def __init__(self, machine: LrMachine) -> None:
        super().__init__(machine)
        self._held: list[tuple[str, Children]] = []
        self._start_graph()

    def read(self, terminal: str, leaf: Tree | Token) -> bool:
        if not self._graph.read(terminal):
            return False
        self._held.append((terminal, [*self.stray, leaf]))
        self.stray = []
        return True

    def retreat(self, steps: int) -> None:
        if steps:
            self._catch_up()
        super().retreat(steps)
        if steps:
            self._start_graph()

    def finish(self, start: str) -> Tree:
        if self._graph.read(self._machine.end):
            self._held.append((self._machine.end, []))
        self._catch_up()
        children = [*_joined(self._values), *self.stray]
        root = children[0] if children else None
        if self._stack == EMPTY and not self._machine.tables.root and isinstance(root, Tree) and root.symbol != "error":
            root.children += children[1:]
            return root
        return Tree(start, children)

    def _start_graph(self) -> None:
        states = self._machine.stacks.listed(self._stack) or [0]
        self._graph = StackGraph(self._machine.tables, lambda height: (states[height], height), len(states))

    def _catch_up(self) -> None:
        machine, root = self._machine, self._graph.whole()
        moves, stacks = machine.tables, machine.stacks
        choices = iter(some_reading(root, moves.ranks, moves.longest))
        for terminal, leaves in self._held:
            while (action := machine.action(self._stack, terminal) or next(choices)) < moves.first_final:
                if action > 0:
                    self._values.append(leaves)
                    self._stack = stacks.push(action, self._stack)
                    if terminal != machine.end:
                        break
                    continue
                head, size, label = moves.rules[-action]
                children = self._pop(size)
                self._values.append([Tree(label, children)] if label else children)
                for _ in range(size):
                    self._stack = stacks.rests[self._stack]
                self._stack = stacks.push(moves.gotos[stacks.tops[self._stack]][head], self._stack)
            else:
                self._stack = EMPTY
        self._held = []
