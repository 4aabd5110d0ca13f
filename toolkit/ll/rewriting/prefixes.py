"""Alternatives that start alike are merged up to the point where they differ.

    s → a x | ID ( )    a → ID        s → ID s'    s' → ⟨a⟩ x | ( )

A nonterminal is opened where it hides a common start, and a marker is delayed where it stands in the way.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import reduce
from itertools import takewhile

from toolkit.grammar.graphs import components
from toolkit.grammar.model import Symbol, Symbols, nonterminal
from toolkit.grammar.properties import left_corners, longest_common_prefix
from toolkit.grammar.sets import Sets
from toolkit.ll.marked_grammar import MarkedGrammar, Origin
from toolkit.text import limits

_ROUNDS = 4
_DEEPEST = 200  # prefixes inside prefixes


class _GiveUp(Exception):
    pass


def factor_prefixes(marked: MarkedGrammar) -> None:
    """A recursive nonterminal may bring its prefixes back each time it is opened, until it is merged itself."""
    for _ in range(_ROUNDS):
        factoring, is_done = _Factoring(marked), True
        for name, bodies in factoring.base.items():
            try:
                marked.bodies[name] = factoring.of(name, limits.INLINING_STEPS) if len(bodies) > 1 else bodies
            except _GiveUp:  # if the conflict stays, it is best told about the rules as they were
                marked.bodies[name], is_done = factoring.of(name, None), False
        marked.prune()
        if is_done or marked.bodies == factoring.base:
            return


class _Factoring:
    def __init__(self, marked: MarkedGrammar) -> None:
        self._marked = marked
        self.base = dict(marked.bodies)
        grammar = marked.grammar()
        self._sets = Sets(grammar)
        self._height = {name: index for index, group in enumerate(components(left_corners(grammar))) for name in group}
        self._steps: int | None = None

    def of(self, name: str, steps: int | None) -> list[Symbols]:
        """With no `steps`, only the prefixes that are in plain sight."""
        self._steps = steps
        return self._factored(self.base[name], self._marked.origins[name], 0)

    def _factored(self, bodies: list[Symbols], origin: Origin, depth: int) -> list[Symbols]:
        while self._steps is not None and (pair := self._hidden_overlap(bodies)):
            self._steps -= 1
            if self._steps < 0 or depth > limits.INLINING_DEPTH:
                raise _GiveUp
            changes = self._aligned(*pair)
            bodies = [each for body in bodies for each in changes.get(body, [body])]
        groups: dict[Hashable, list[Symbols]] = {}
        for index, body in enumerate(bodies):
            groups.setdefault(body[0] if body and depth < _DEEPEST else index, []).append(body)
        return [group[0] if len(group) == 1 else self._merged(group, origin, depth) for group in groups.values()]

    def _merged(self, group: list[Symbols], origin: Origin, depth: int) -> Symbols:
        marked, prefix = self._marked, reduce(longest_common_prefix, group)
        rest = origin._replace(inputs=origin.inputs + sum(map(marked.effect, prefix)))
        name = marked.helper(rest)
        marked.bodies[name] = self._factored([body[len(prefix) :] for body in group], rest, depth + 1)
        return (*prefix, nonterminal(name))

    def _split(self, body: Symbols) -> tuple[Symbols, Symbols]:
        """Its leading markers, and the rest."""
        markers = tuple(takewhile(self._marked.markers.__contains__, body))
        return markers, body[len(markers) :]

    def _hidden_overlap(self, bodies: list[Symbols]) -> tuple[Symbols, Symbols] | None:
        """Two bodies that can start with the same terminal, but not with the same symbol."""
        starting: dict[str, Symbols] = {}
        for body in bodies:
            real = tuple(each for each in body if each not in self._marked.markers)
            for terminal in sorted(self._sets.first_of(real)):
                if starting.setdefault(terminal, body)[0] != body[0]:
                    return starting[terminal], body
        return None

    def _aligned(self, first: Symbols, second: Symbols) -> dict[Symbols, list[Symbols]]:
        """One step towards a common first symbol."""
        parts = {body: self._split(body) for body in (first, second)}
        one, other = (rest[0] for _, rest in parts.values())
        if one == other:
            return {body: self._delayed(*parts[body]) for body in parts if parts[body][0]}
        if self._shape(one) == self._shape(other):
            markers, rest = parts[second]
            return {second: [(*markers, one, *rest[1:])]}
        # The higher nonterminal may well start with the other.
        heights = [-1 if each.is_terminal else self._height[each.name] for each in (one, other)]
        body = first if heights[0] >= heights[1] else second
        return {body: self._opened(*parts[body])}

    def _opened(self, markers: Symbols, rest: Symbols) -> list[Symbols]:
        return [(*markers, *start, *rest[1:]) for start in self.base[rest[0].name]]

    def _delayed(self, markers: Symbols, rest: Symbols) -> list[Symbols]:
        """Markers may cross a token. They may cross a nonterminal only if no one can tell."""
        marked, lead = self._marked, rest[0]
        moving = [marked.markers[each] for each in markers]
        if not lead.is_terminal and (marked.origins[lead.name].inputs or not all(each.is_silent for each in moving)):
            return self._opened(markers, rest)
        return [(lead, *(marked.marker(each._replace(delay=each.delay + 1)) for each in moving), *rest[1:])]

    def _shape(self, symbol: Symbol, around: tuple[Symbol, ...] = ()) -> Hashable:
        """Equal for the helpers of two EBNF parts that are written alike."""
        if symbol in around:
            return around.index(symbol)
        if not self._marked.is_call(symbol) or self._marked.origins[symbol.name].item is None:
            return symbol
        return tuple(tuple(self._shape(each, (*around, symbol)) for each in body) for body in self.base[symbol.name])
