"""Where a token could go on with a list or start what follows it, the two are joined, so that the choice can wait.

    s → x more opt ]    more → , x more | ε    opt → , | ε        s → x s'    s' → , x s' | opt ]

What is left is a common prefix, for `prefixes.py` to merge. The new nonterminal stands for all the rest of a body.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from contextlib import suppress

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Symbol, Symbols, nonterminal
from toolkit.grammar.sets import Sets
from toolkit.ll.marked_grammar import MarkedGrammar, Origin, size_of

_MOST_JOINTS = 60  # for one body
_KEEPING_COST = 50  # steps for a symbol that stays in the grammar


def join_followers(marked: MarkedGrammar, disputed: set[str], spared: Collection[Hashable], budget: Budget) -> bool:
    """Only for the `disputed` tokens, and not at the `spared` sites. Tells whether anything has changed."""
    joiner = _Joiner(marked, disputed, budget)
    for name, bodies in joiner.old_bodies.items():
        marked.bodies[name] = [joiner.joined(body, marked.origins[name], spared) for body in bodies]
    marked.prune()
    return marked.bodies != joiner.old_bodies


class _Joiner:
    def __init__(self, marked: MarkedGrammar, disputed: set[str], budget: Budget) -> None:
        self.old_bodies = dict(marked.bodies)
        self._marked = marked
        self._disputed = disputed
        self._budget = budget
        self._sets = Sets(marked.grammar())
        self._extending: dict[str, set[str]] = {}
        self._joints: dict[tuple[Symbols, Origin], Symbol] = {}

    def joined(self, body: Symbols, origin: Origin, spared: Collection[Hashable]) -> Symbols:
        """From the first place where that can be done."""
        for index in self._disputes(body):
            inner = self._marked.origins[body[index].name]
            site = origin.site or (origin.owner, inner.owner, inner.item)
            ends_in_list = any(map(self._is_separated, closure([body[index].name], self._tails)))
            if site not in spared and (ends_in_list or origin.site):
                with suppress(Exhausted):
                    return self._joined_at(index, body, Origin(origin.owner, origin.inputs, site=site))
        return body

    def _joined_at(self, index: int, body: Symbols, origin: Origin) -> Symbols:
        known = dict(self._joints)
        try:
            return self._with_joint(index, body, origin, (), Budget(_MOST_JOINTS))
        except Exhausted:
            self._joints = known
            raise

    def _with_joint(
        self, index: int, word: Symbols, origin: Origin, around: tuple[Symbols, ...], allowance: Budget
    ) -> Symbols:
        """The word, with one nonterminal for all that starts at `index`. It was met while opening those `around`."""
        marked, rest = self._marked, word[index:]
        origin = origin._replace(inputs=origin.inputs + sum(map(marked.effect, word[:index])))
        if (rest, origin) not in self._joints:
            if any(_is_nested(rest, outer) for outer in around):
                raise Exhausted
            allowance.spend(1)
            name = marked.helper(origin)
            self._joints[rest, origin] = nonterminal(name)
            opened = [(*start, *rest[1:]) for start in self.old_bodies[rest[0].name]]
            self._budget.spend(_KEEPING_COST * size_of(opened))
            for body in opened:
                place = next(self._disputes(body), None)
                joined = body if place is None else self._with_joint(place, body, origin, (*around, rest), allowance)
                marked.bodies[name].append(joined)
        return (*word[:index], self._joints[rest, origin])

    def _disputes(self, word: Symbols) -> Iterator[int]:
        """The places of the nonterminals that could go on with a token which may also come after them."""
        for index, symbol in enumerate(word):
            tokens = self._tokens_extending(symbol.name) if self._marked.is_call(symbol) else None
            if tokens and not tokens.isdisjoint(self._sets.first_of(word[index + 1 :])):
                yield index

    def _tokens_extending(self, name: str) -> set[str]:
        """The disputed tokens that could extend the nonterminal at a point where it could end."""
        if name not in self._extending:
            vanishing = (each for each in closure([name], self._tails) if each in self._sets.nullable)
            self._extending[name] = set().union(*(self._disputed & self._sets.first[each] for each in vanishing))
        return self._extending[name]

    def _is_separated(self, name: str) -> bool:
        """Whether it may vanish, or go on with a separator and an item. `A → a | ε` keeps its conflict, to teach."""
        return name in self._sets.nullable and any(
            len(word) > 1 for each in closure([name], self._alone_in) for word in self._words(each)
        )

    def _words(self, name: str) -> Iterator[list[Symbol]]:
        """Its bodies, less their markers and its own name."""
        for body in self.old_bodies[name]:
            yield [each for each in body if each != nonterminal(name) and each not in self._marked.markers]

    def _alone_in(self, name: str) -> Iterator[str]:
        return (word[0].name for word in self._words(name) if len(word) == 1 and not word[0].is_terminal)

    def _tails(self, name: str) -> Iterator[str]:
        for body in self.old_bodies[name]:
            for symbol in reversed(body):
                if self._marked.is_call(symbol):
                    yield symbol.name
                if symbol.is_terminal or symbol.name not in self._sets.nullable:
                    break


def _is_nested(rest: Symbols, outer: Symbols) -> bool:
    """Whether a nonterminal has come back inside itself with more left to do, as it then would for ever."""
    return rest[0] == outer[0] and len(rest) > len(outer) and rest[len(rest) - len(outer) + 1 :] == outer[1:]
