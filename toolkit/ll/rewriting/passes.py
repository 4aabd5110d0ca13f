"""The passes, in order, on one budget.

No method makes every grammar LL(1), and trying can make a grammar grow without end. So the passes pay for each
symbol that they write. What they cannot pay for stays as it is, and shows as a conflict.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from toolkit.grammar.budget import Budget
from toolkit.ll.marked_grammar import MarkedGrammar, Marker, size_of
from toolkit.ll.rewriting.empty_starts import expose_left_recursion
from toolkit.ll.rewriting.followers import join_followers
from toolkit.ll.rewriting.left_corners import remove_left_recursion
from toolkit.ll.rewriting.precedence import copy_operands
from toolkit.ll.rewriting.prefixes import factor_prefixes

_STEPS_FOR_ANY_GRAMMAR = 4_000_000
_STEPS_PER_SYMBOL = 1_000
# Honest work can be quadratic: every statement may have to open one long list of keywords.
_STEPS_PER_SYMBOL_AND_NONTERMINAL = 400
_JOINING_ROUNDS = 3  # merging prefixes may bring out another list


class Leftovers(NamedTuple):
    """What earlier tries have taught: the tokens still `disputed`, and the sites where joining does not help."""

    disputed: set[str]
    spared: set[Hashable]


def rewrite(marked: MarkedGrammar, leftovers: Leftovers | None = None) -> dict[str, Marker]:
    """Gives, for each copy of an operand, a rule that waits for it."""
    size = sum(map(size_of, marked.bodies.values()))
    linear = _STEPS_FOR_ANY_GRAMMAR + _STEPS_PER_SYMBOL * size
    budget = Budget(linear + _STEPS_PER_SYMBOL_AND_NONTERMINAL * size * len(marked.bodies))
    expose_left_recursion(marked)
    remove_left_recursion(marked, budget)
    factor_prefixes(marked, budget.half(), most_for_one=linear // 4)
    for _ in range(_JOINING_ROUNDS):
        if not leftovers or not join_followers(marked, *leftovers, budget.half()):
            break
        factor_prefixes(marked, budget.half(), most_for_one=linear // 16)
    return copy_operands(marked, budget)
