"""Tomita's graph-structured stack: all the stacks of an LR parser at once, with one vertex for a state at a position.

A reduction pops one symbol at a time, and those that meet at a vertex go on as one, which keeps the time cubic.
One that has passed a vertex also takes the edges that it gets later, which is all that empty rules and cycles need.
"""

from __future__ import annotations

from collections.abc import Callable

from toolkit.runtime.parsing.glr.forest import Fork, Way
from toolkit.runtime.parsing.tables import ShiftReduceTables

Floor = Callable[[int], tuple[int, int]]  # at a height of a plain stack: the state, and the position after its symbol


class StackVertex(Fork):
    """Each way is an edge: the vertex below, and the symbol between them."""

    __slots__ = ("height", "is_single", "passed", "top")

    def __init__(self, top: int, position: int, height: int = 0) -> None:
        super().__init__(0, position)
        self.top = top
        self.height = height  # in the plain stack, until its edge is made
        self.is_single = True  # only one stack ends here
        self.passed: list[tuple[Fork, int]] = []  # the ends of rules, each with how many symbols it has yet to pop


class StackGraph:
    """It grows from a plain stack, of which it reads only what it pops."""

    def __init__(self, moves: ShiftReduceTables, floor: Floor, height: int) -> None:
        self._moves, self._floor = moves, floor
        self.tops = [StackVertex(*floor(height - 1), height - 1)]
        self.position = self.tops[0].stop
        # By state, the vertices that the current token has led to without being used up.
        self._level: dict[int, StackVertex] = {}
        self._unvisited: list[StackVertex] = []
        # Each is a rule, how many symbols it has yet to pop, from which vertex, and the way that it came there.
        self._pops: list[tuple[int, int, StackVertex, Way]] = []

    def is_single(self) -> bool:
        return len(self.tops) == 1 and self.tops[0].is_single

    def whole(self) -> Fork:
        """All the stacks, as one fork."""
        root = Fork(0, self.position)
        root.ways = [(top,) for top in self.tops]
        return root

    def read(self, terminal: str) -> bool:
        """If no stack takes it, the tops stay as they are."""
        shifts = self._reduce_all(terminal)
        for vertex in self._level.values():
            vertex.is_single = _has_one_stack(vertex)
        if not shifts:
            return False
        self.position += 1
        tops: dict[int, StackVertex] = {}
        for below, state, choice in shifts:
            if state not in tops:
                tops[state] = StackVertex(state, self.position)
            top = tops[state]
            top.ways.append((below, Fork(below.stop, self.position, choice=choice)))
            top.is_single = _has_one_stack(top)
        self.tops = list(tops.values())
        return True

    def _reduce_all(self, terminal: str) -> list[tuple[StackVertex, int, int]]:
        """Gives the shifts that may follow: from where, to which state, and as which choice."""
        moves, position, pops = self._moves, self.position, self._pops
        self._level, self._unvisited = {}, self.tops[::-1]
        shifts = []
        rests: dict[tuple[int, int, StackVertex], Fork] = {}
        symbols: dict[tuple[int, StackVertex], Fork] = {}
        while pops or self._unvisited:
            if not pops:
                vertex = self._unvisited.pop()
                rivals = moves.splits[vertex.top].get(terminal)
                for action in rivals or [moves.actions[vertex.top].get(terminal, moves.defaults[vertex.top])]:
                    choice = action if rivals else 0
                    if action < 0:
                        _, size, _ = moves.rules[-action]
                        pops.append((-action, size, vertex, (Fork(position, position, choice=choice),)))
                    elif terminal == moves.end and 0 < action < moves.first_final:  # spelt in a rule: not used up
                        self._link(action, vertex, Fork(position, position, choice=choice))
                    elif action:
                        shifts.append((vertex, action, choice))
                continue
            rule, left, vertex, way = pops.pop()
            if rest := rests.get((rule, left, vertex)):
                rest.ways.append(way)
                continue
            rest = rests[rule, left, vertex] = Fork(vertex.stop, position, rule=rule)
            rest.ways.append(way)
            if left:
                self._pop_one(rest, left, vertex)
                continue
            state = moves.gotos[vertex.top][moves.rules[rule][0]]
            if not (symbol := symbols.get((state, vertex))):
                symbol = symbols[state, vertex] = Fork(vertex.stop, position, state)
                self._link(state, vertex, symbol)
            symbol.ways.append((rest,))
        return shifts

    def _pop_one(self, rest: Fork, left: int, vertex: StackVertex) -> None:
        if vertex.height:
            below = StackVertex(*self._floor(vertex.height - 1), vertex.height - 1)
            vertex.ways.append((below, Fork(below.stop, vertex.stop, vertex.top)))
            vertex.height = 0
        if vertex.stop == self.position:
            vertex.passed.append((rest, left))
        for under, symbol in vertex.ways:
            self._pops.append((rest.rule, left - 1, under, (symbol, rest)))  # type: ignore[arg-type]

    def _link(self, state: int, below: StackVertex, symbol: Fork) -> None:
        if not (vertex := self._level.get(state)):
            vertex = self._level[state] = StackVertex(state, self.position)
            self._unvisited.append(vertex)
        vertex.ways.append((below, symbol))
        for rest, left in vertex.passed:
            self._pops.append((rest.rule, left - 1, below, (symbol, rest)))


def _has_one_stack(vertex: StackVertex) -> bool:
    below = vertex.ways[0][0]
    return len(vertex.ways) == 1 and isinstance(below, StackVertex) and below.is_single
