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
_ONLY_EMPTY: Prefixes = frozenset({()})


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
            if _is_ll(grammar, k, budget):
                return Lookahead(k, k)
        except Exhausted:
            return Lookahead(None, k - 1)
    return Lookahead(None, MOST_LOOKAHEAD)


def _is_ll(grammar: Grammar, k: int, budget: Budget) -> bool:
    """Whether, in each context that a nonterminal can have, no two of its rules share a lookahead."""
    first = _first_k(grammar, k, budget)
    pending = [(start, _ONLY_EMPTY) for start in grammar.starts]
    seen = set(pending)
    for head, context in pending:
        taken: set[tuple[str, ...]] = set()
        for rule in grammar.rules_of[head]:
            lookaheads, *contexts = _suffix_firsts(rule.body, context, first, k, budget)
            if not taken.isdisjoint(lookaheads):
                return False
            taken |= lookaheads
            for symbol, after in zip(rule.body, contexts, strict=True):
                if not symbol.is_terminal and (symbol.name, after) not in seen:
                    seen.add((symbol.name, after))
                    pending.append((symbol.name, after))
    return True


def _first_k(grammar: Grammar, k: int, budget: Budget) -> dict[str, Prefixes]:
    first: dict[str, Prefixes] = dict.fromkeys(grammar.nonterminals, frozenset())
    changed = True
    while changed:
        changed = False
        for rule in reversed(grammar.rules):
            whole_body, *_ = _suffix_firsts(rule.body, _ONLY_EMPTY, first, k, budget)
            if new := whole_body - first[rule.head]:
                first[rule.head] |= new
                changed = True
    return first


def _suffix_firsts(
    body: Symbols, context: Prefixes, first: dict[str, Prefixes], k: int, budget: Budget
) -> list[Prefixes]:
    """FIRST_k of each suffix of the body, followed by the context."""
    found = [context]
    for symbol in reversed(body):
        heads = frozenset({(symbol.name,)}) if symbol.is_terminal else first[symbol.name]
        tails = found[-1]
        cut_to = {room: {tail[:room] for tail in tails} for room in {k - len(head) for head in heads}}
        budget.spend(len(tails) * len(cut_to) + sum(len(cut_to[k - len(head)]) for head in heads))
        found.append(frozenset(head + tail for head in heads for tail in cut_to[k - len(head)]))
    return found[::-1]
