"""The tree of a faulty input, as recovery has read it.

A node called `error` holds the tokens that were skipped or replaced. One with no children stands for what was missing.
"""

from __future__ import annotations

from collections.abc import Callable

from .machine import Machine, Marker
from .repair import Edit, Word
from .tokens import Token
from .tree import Tree


def partial_tree(machine: Machine, token: Callable[[int], Token], word: Word, edits: list[Edit]) -> Tree:
    builder, end, at = _Builder(machine), machine.tables.end, 0
    for edit in [*edits, None]:
        while (edit is None or at < edit.at) and word(at) != end and builder.read(word(at), token(at)):
            at += 1
        if edit is None:
            break
        skipped = [token(index) for index in range(at, at + edit.skipped)]
        at += edit.skipped
        if edit.inserted:
            builder.read(edit.inserted, Tree("error", skipped))
        else:
            builder.stray += [Tree("error", skipped)] * bool(skipped)
            for _ in range(edit.popped):
                builder.give_up()
    while word(at) != end:  # recovery stopped before the end
        builder.stray += [] if builder.stray else [Tree("error")]
        builder.stray[-1].children.append(token(at))
        at += 1
    return builder.finish()


class _Builder:
    """Each value is a list of children, since EBNF operators add no node."""

    def __init__(self, machine: Machine) -> None:
        self._machine, self._tables = machine, machine.tables
        self._own = set(machine.tables.own)
        self._stack: list[str | int | Marker] = [0]
        self._values: list[list[Tree | Token]] = []
        self.stray: list[Tree] = []  # goes in front of the next value

    def _push(self, *children: Tree | Token) -> None:
        self._values.append([*self.stray, *children])
        self.stray = []

    def _apply(self, marker: Marker) -> None:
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
                self._stack += reversed(self._tables.rules[top][0][0])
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
