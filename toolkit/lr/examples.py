"""For a conflict, an input that reaches it, and how each of the rival actions would read it.

    if if go • else go        shift:   if [s: if s • else s]
                              reduce:  if [s: if s •] else s

The search goes backwards from the rival's item to the goal, and keeps the chain of rules that are open.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple

from toolkit.grammar.model import Symbols
from toolkit.grammar.shortest import ShortestWords
from toolkit.lr.items import Item
from toolkit.lr.table import LrConflict, LrTable


class Reading(NamedTuple):
    """`spine` has an item for each open rule, from the goal down to the rival's. `stack` has the parser's states."""

    spine: tuple[Item, ...]
    stack: tuple[int, ...]
    before: list[str]
    after: list[str]


class _Node(NamedTuple):
    """`owes`: the conflict's terminal has yet to be found after the dot. `depth` counts along a given stack."""

    state: int
    item: Item
    owes: bool
    depth: int


class LrExamples:
    def __init__(self, table: LrTable) -> None:
        self._table, self._items = table, table.items
        self._words = ShortestWords(table.items.sets)

    @cached_property
    def _predecessors(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self._table.states]
        for number, state in enumerate(self._table.states):
            for to in state.moves.values():
                found[to].append(number)
        return found

    def readings(self, conflict: LrConflict) -> list[Reading | None]:
        """The shift's if there is one, then each reduction's. They share their start where they can.

        None for a reduction that the terminal never follows in this state: the method's lookaheads are too coarse.
        """
        items, state, name = self._items, conflict.state, conflict.terminal
        rivals = [[item] for item in conflict.reductions]
        if conflict.shifts:
            rivals.insert(0, [item for item in self._table.states[state].items if items.next[item] == (name, True)])
        alone = [self._search(state, each, name, None) for each in rivals]
        reducing = alone[1:] if conflict.shifts else alone
        for model in filter(None, reducing):
            together = [self._search(state, each, name, model.stack) for each in rivals]
            if all(together):
                return together
        return alone

    def _search(self, state: int, origins: list[Item], terminal: str, stack: Sequence[int] | None) -> Reading | None:
        items, order = self._items, count()
        heap: list[tuple[int, int, _Node, _Node | None]] = sorted(
            (self._words.length(items.rest(item)), next(order), _Node(state, item, not items.next[item], 0), None)
            for item in origins
        )
        towards_conflict: dict[_Node, _Node | None] = {}
        while heap:
            cost, _, node, origin = heapq.heappop(heap)
            if node in towards_conflict:
                continue
            towards_conflict[node] = origin
            if node.state == 0 and items.rule[node.item].head == items.grammar.start and not node.owes:
                path = [node]
                while following := towards_conflict[path[-1]]:
                    path.append(following)
                return self._reading(path, terminal)
            for more, earlier in self._steps_back(node, terminal, stack):
                heapq.heappush(heap, (cost + more, next(order), earlier, node))
        return None

    def _steps_back(self, node: _Node, terminal: str, stack: Sequence[int] | None) -> Iterator[tuple[int, _Node]]:
        """Over the symbol before the dot, or else out to a rule that waits for this one. A step costs its terminals."""
        items, length = self._items, self._words.length
        if items.dot[node.item]:
            cost = length(items.rest(node.item - 1)[:1])
            if stack:
                yield cost, _Node(stack[-node.depth - 2], node.item - 1, node.owes, node.depth + 1)
            else:
                for state in self._predecessors[node.state]:
                    yield cost, _Node(state, node.item - 1, node.owes, node.depth)
            return
        head = items.rule[node.item].head, False
        for parent in (item for item in self._table.states[node.state].items if items.next[item] == head):
            rest = items.rest(parent + 1)
            if not node.owes or terminal in items.sets.first_of(rest):
                yield length(rest), node._replace(item=parent, owes=False)
            if node.owes and items.sets.is_nullable(rest):
                yield 0, node._replace(item=parent)

    def _reading(self, path: list[_Node], terminal: str) -> Reading:
        items = self._items
        enclosing = [node.item for node, following in pairwise(path) if items.dot[following.item] == 0]
        spine = (*enclosing, path[-1].item)
        stack = (0, *(node.state for node in path if items.dot[node.item]))
        read: Symbols = tuple(symbol for item in spine for symbol in items.rule[item].body[: items.dot[item]])
        ahead = (*items.rest(spine[-1]), *(symbol for item in reversed(enclosing) for symbol in items.rest(item + 1)))
        return Reading(spine, stack, self._words.of(read), self._words.of(self._words.opened(ahead, terminal)))
