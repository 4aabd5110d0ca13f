"""The least k for which a grammar is LL(k), by the definition: every context of a nonterminal is tried apart.

That is more than the strong LL(k) test with FOLLOW sets. `S -> a A a a | b A b a`, `A -> b | ε` is LL(2) only here.
"""

from __future__ import annotations

from typing import NamedTuple

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.model import Grammar, Symbols
from toolkit.grammar.properties import left_recursive_groups
from toolkit.grammar.useful import reduced
from toolkit.text import limits

MOST_LOOKAHEAD = 4

Prefixes = frozenset[tuple[str, ...]]  # a prefix shorter than k is a whole word


class Lookahead(NamedTuple):
    """`k` is None if no k up to `checked_up_to` will do. With left recursion, none at all will."""

    k: int | None
    checked_up_to: int
    is_left_recursive: bool = False


def least_lookahead(grammar: Grammar) -> Lookahead:
    """Useless rules are left out: no derivation of a word has to choose them."""
    grammar = reduced(grammar)
    if left_recursive_groups(grammar):
        return Lookahead(None, MOST_LOOKAHEAD, is_left_recursive=True)
    budget = Budget(limits.SEARCH_STEPS)
    for k in range(1, MOST_LOOKAHEAD + 1):
        try:
            if _Test(grammar, k, budget).passes():
                return Lookahead(k, k)
        except Exhausted:
            return Lookahead(None, k - 1)
    return Lookahead(None, MOST_LOOKAHEAD)


class _Test:
    def __init__(self, grammar: Grammar, k: int, budget: Budget) -> None:
        self._grammar, self._k, self._budget = grammar, k, budget
        self._first: dict[str, Prefixes] = dict.fromkeys(grammar.nonterminals, frozenset())
        changed = True
        while changed:
            changed = False
            for rule in reversed(grammar.rules):
                if new := self._suffix_firsts(rule.body, frozenset({()}))[0] - self._first[rule.head]:
                    self._first[rule.head] |= new
                    changed = True

    def _suffix_firsts(self, body: Symbols, context: Prefixes) -> list[Prefixes]:
        """FIRST_k of each suffix of the body, followed by the context."""
        found = [context]
        for symbol in reversed(body):
            heads = frozenset({(symbol.name,)}) if symbol.is_terminal else self._first[symbol.name]
            cuts = {room: {tail[:room] for tail in found[-1]} for room in {self._k - len(head) for head in heads}}
            self._budget.spend(len(found[-1]) * len(cuts) + sum(len(cuts[self._k - len(head)]) for head in heads))
            found.append(frozenset(head + tail for head in heads for tail in cuts[self._k - len(head)]))
        return found[::-1]

    def passes(self) -> bool:
        pending: list[tuple[str, Prefixes]] = [(self._grammar.start, frozenset({()}))]
        seen = set(pending)
        for head, context in pending:
            taken: set[tuple[str, ...]] = set()
            for rule in self._grammar.rules_of[head]:
                lookaheads, *contexts = self._suffix_firsts(rule.body, context)
                if not taken.isdisjoint(lookaheads):
                    return False
                taken |= lookaheads
                for symbol, after in zip(rule.body, contexts, strict=True):
                    if not symbol.is_terminal and (symbol.name, after) not in seen:
                        seen.add((symbol.name, after))
                        pending.append((symbol.name, after))
        return True
