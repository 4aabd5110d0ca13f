"""Alternatives that start alike are merged up to the point where they differ.

    s → a x | ID ( )    a → ID        s → ID s'    s' → ⟨a⟩ x | ( )

A nonterminal is opened where it hides a common start, and a marker is delayed where it stands in the way.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import reduce
from itertools import takewhile

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.model import Symbol, Symbols, nonterminal
from toolkit.grammar.properties import left_corner_heights, longest_common_prefix
from toolkit.grammar.sets import Sets
from toolkit.ll.marked_grammar import MarkedGrammar, Origin, size_of

_ROUNDS = 4
_MOST_ALIGNMENTS = 200  # for one nonterminal, to bring out the prefixes that its rules share
_DEEPEST_ALIGNMENT = 20  # prefixes inside prefixes, past which no more is brought out
_DEEPEST_MERGE = 200  # and past which even those in plain sight stay
_KEEPING_COST = 50  # steps for a symbol that stays in the grammar, since every later stage works on it


def factor_prefixes(marked: MarkedGrammar, budget: Budget, most_for_one: int) -> None:
    """A recursive nonterminal may bring its prefixes back each time it is opened, until it is merged itself.

    So there are several rounds. In each, one nonterminal may spend no more than `most_for_one` steps.
    """
    for _ in range(_ROUNDS):
        before = dict(marked.bodies)
        is_done = _factor_each(marked, before, budget, most_for_one)
        marked.prune()
        if is_done or marked.bodies == before:
            return


def _factor_each(marked: MarkedGrammar, base: dict[str, list[Symbols]], budget: Budget, most_for_one: int) -> bool:
    """One round. Tells whether all the hidden prefixes came out."""
    grammar = marked.grammar()
    height = left_corner_heights(grammar)
    sets, is_done = Sets(grammar), True
    for name, bodies in base.items():
        if len(bodies) < 2:
            continue
        aligner = _Aligner(marked, base, sets, height, Budget(most_for_one, budget.half()))
        try:
            factored = _factored(marked, bodies, marked.origins[name], aligner)
        except Exhausted:  # if the conflict stays, it is best told about the rules as they were
            factored = _factored(marked, bodies, marked.origins[name], None)
            is_done = False
        marked.bodies[name] = factored
    return is_done


def _factored(
    marked: MarkedGrammar, bodies: list[Symbols], origin: Origin, aligner: _Aligner | None, depth: int = 0
) -> list[Symbols]:
    """With no `aligner`, only the prefixes that are in plain sight."""
    if aligner:
        bodies = aligner.aligned(bodies, depth)
    if depth >= _DEEPEST_MERGE:
        return bodies
    factored = []
    for group in _by_first_symbol(bodies):
        if len(group) == 1:
            factored.append(group[0])
            continue
        prefix = reduce(longest_common_prefix, group)
        rest = origin._replace(inputs=origin.inputs + sum(map(marked.effect, prefix)))
        name = marked.helper(rest)
        marked.bodies[name] = _factored(marked, [body[len(prefix) :] for body in group], rest, aligner, depth + 1)
        factored.append((*prefix, nonterminal(name)))
    return factored


def _by_first_symbol(bodies: list[Symbols]) -> list[list[Symbols]]:
    """An empty body stays alone."""
    groups: dict[Symbol | int, list[Symbols]] = {}
    for index, body in enumerate(bodies):
        groups.setdefault(body[0] if body else index, []).append(body)
    return list(groups.values())


class _Aligner:
    """Brings the hidden prefixes of one nonterminal into plain sight. `base` has the rules as the round found them."""

    def __init__(
        self, marked: MarkedGrammar, base: dict[str, list[Symbols]], sets: Sets, height: dict[str, int], budget: Budget
    ) -> None:
        self._marked = marked
        self._base = base
        self._sets = sets
        self._height = height
        self._budget = budget
        self._alignments = Budget(_MOST_ALIGNMENTS)
        self._firsts: dict[Symbols, list[str]] = {}  # most bodies outlive many steps

    def aligned(self, bodies: list[Symbols], depth: int) -> list[Symbols]:
        """Those that can start with the same terminal then start with the same symbol."""
        while pair := self._hidden_overlap(bodies):
            if depth > _DEEPEST_ALIGNMENT:
                raise Exhausted
            self._alignments.spend(1)
            changes = self._step(*pair)
            replacements = [changes.get(body, [body]) for body in bodies]
            size = sum(map(size_of, replacements))
            self._budget.spend(size + _KEEPING_COST * max(size - size_of(bodies), 0))
            bodies = [body for each in replacements for body in each]
        return bodies

    def _split(self, body: Symbols) -> tuple[Symbols, Symbols]:
        """Its leading markers, and the rest."""
        markers = tuple(takewhile(self._marked.markers.__contains__, body))
        return markers, body[len(markers) :]

    def _hidden_overlap(self, bodies: list[Symbols]) -> tuple[Symbols, Symbols] | None:
        """Two bodies that can start with the same terminal, but not with the same symbol."""
        starting: dict[str, Symbols] = {}
        for body in bodies:
            for terminal in self._first_of(body):
                if starting.setdefault(terminal, body)[0] != body[0]:
                    return starting[terminal], body
        return None

    def _first_of(self, body: Symbols) -> list[str]:
        if (first := self._firsts.get(body)) is None:
            real = tuple(each for each in body if each not in self._marked.markers)
            first = self._firsts[body] = sorted(self._sets.first_of(real))
        return first

    def _step(self, first: Symbols, second: Symbols) -> dict[Symbols, list[Symbols]]:
        """One step towards a common first symbol."""
        parts = {body: self._split(body) for body in (first, second)}
        one, other = (rest[0] for _, rest in parts.values())
        if one == other:
            return {body: self._delayed(*parts[body]) for body in parts if parts[body][0]}
        if self._shape(one) == self._shape(other):
            markers, rest = parts[second]
            return {second: [(*markers, one, *rest[1:])]}
        # The higher nonterminal may well start with the other.
        body = first if self._height_of(one) >= self._height_of(other) else second
        return {body: self._opened(*parts[body])}

    def _height_of(self, symbol: Symbol) -> int:
        return -1 if symbol.is_terminal else self._height[symbol.name]

    def _opened(self, markers: Symbols, rest: Symbols) -> list[Symbols]:
        return [(*markers, *start, *rest[1:]) for start in self._base[rest[0].name]]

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
        bodies = self._base[symbol.name]
        self._budget.spend(size_of(bodies))
        return tuple(tuple(self._shape(each, (*around, symbol)) for each in body) for body in bodies)
