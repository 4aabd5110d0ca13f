"""FIRST and FOLLOW, as the least solution of a system of inclusions.

    S -> A b    A -> a | ε        FIRST(S) ⊇ FIRST(A)   FIRST(S) ∋ b   FIRST(A) ∋ a
                                  FOLLOW(S) ∋ $         FOLLOW(A) ∋ b

FIRST never holds ε: `nullable` says that. FOLLOW is about what the start symbol derives, so the rules that
it cannot reach add nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.graphs import components
from toolkit.grammar.model import Grammar, Rule, Symbols
from toolkit.grammar.useful import nullable, reachable


class SetName(NamedTuple):
    family: str  # FIRST or FOLLOW
    symbol: str


class Inclusion(NamedTuple):
    """`target` holds `source`, a terminal or a whole set, because of `rule`. The end of input has no rule."""

    target: SetName
    source: SetName | str
    rule: Rule | None


class Sets:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar

    @cached_property
    def nullable(self) -> set[str]:
        return nullable(self.grammar)

    @cached_property
    def inclusions(self) -> list[Inclusion]:
        return [*self._first_inclusions(), *self._follow_inclusions()]

    @cached_property
    def first(self) -> dict[str, set[str]]:
        return {name: self._firsts[SetName("FIRST", name)] for name in self.grammar.nonterminals}

    @cached_property
    def follow(self) -> dict[str, set[str]]:
        solution = _solve(self._follow_inclusions(), self._firsts)
        return {name: solution[SetName("FOLLOW", name)] for name in self.grammar.nonterminals}

    @cached_property
    def _firsts(self) -> dict[SetName, set[str]]:
        """Apart from FOLLOW, which costs more and is often not asked for."""
        return _solve(self._first_inclusions(), {})

    def is_nullable(self, word: Symbols) -> bool:
        return all(not symbol.is_terminal and symbol.name in self.nullable for symbol in word)

    def first_of(self, word: Symbols) -> set[str]:
        found: set[str] = set()
        for symbol in word:
            found |= {symbol.name} if symbol.is_terminal else self.first[symbol.name]
            if symbol.is_terminal or symbol.name not in self.nullable:
                break
        return found

    def predict(self, rule: Rule) -> set[str]:
        """The lookaheads on which an LL(1) parser chooses the rule."""
        if self.is_nullable(rule.body):
            return self.first_of(rule.body) | self.follow[rule.head]
        return self.first_of(rule.body)

    def _openers(self, word: Symbols) -> Iterator[SetName | str]:
        """What can open `word`: its symbols, up to the first that cannot vanish."""
        for symbol in word:
            yield symbol.name if symbol.is_terminal else SetName("FIRST", symbol.name)
            if symbol.is_terminal or symbol.name not in self.nullable:
                return

    def _first_inclusions(self) -> Iterator[Inclusion]:
        for rule in self.grammar.rules:
            for source in self._openers(rule.body):
                yield Inclusion(SetName("FIRST", rule.head), source, rule)

    def _follow_inclusions(self) -> Iterator[Inclusion]:
        grammar = self.grammar
        if not grammar.explicit_end:
            yield from (Inclusion(SetName("FOLLOW", start), grammar.end, None) for start in grammar.starts)
        reached = reachable(grammar)
        for rule in grammar.rules:
            if rule.head not in reached:
                continue
            for index, symbol in enumerate(rule.body):
                if not symbol.is_terminal:
                    target, rest = SetName("FOLLOW", symbol.name), rule.body[index + 1 :]
                    yield from (Inclusion(target, source, rule) for source in self._openers(rest))
                    if self.is_nullable(rest):
                        yield Inclusion(target, SetName("FOLLOW", rule.head), rule)


def _solve(inclusions: Iterable[Inclusion], known: dict[SetName, set[str]]) -> dict[SetName, set[str]]:
    """Sets that hold one another are equal. Each such group is solved after those that it holds."""
    subsets: dict[SetName, set[SetName]] = defaultdict(set)
    solution: dict[SetName, set[str]] = defaultdict(set, known)
    for target, source, _ in inclusions:
        if isinstance(source, str):
            solution[target].add(source)
        else:
            subsets[target].add(source)
            subsets.setdefault(source, set())
    unions: dict[frozenset[int], tuple[set[str], list[set[str]]]] = {}  # a large grammar has many that are equal
    for group in components(subsets):
        parts = {id(part): part for name in group for each in (name, *subsets[name]) if (part := solution[each])}
        key = frozenset(parts)
        if key not in unions:
            union = next(iter(parts.values())) if len(parts) == 1 else set().union(*parts.values())
            unions[key] = union, list(parts.values())  # the parts must outlive their ids
        solution.update(dict.fromkeys(group, unions[key][0]))
    return solution
