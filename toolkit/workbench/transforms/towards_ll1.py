"""Everything that may make a grammar LL(1). No method always can, so the caller must look at the result."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from operator import eq

from toolkit.grammar.model import Grammar
from toolkit.grammar.properties import left_corner_heights
from toolkit.ll.table import LlConflict, build_ll_table
from toolkit.text.catalogue import to_say
from toolkit.workbench.transforms.cleaning import remove_useless
from toolkit.workbench.transforms.draft import TooLarge, start_draft
from toolkit.workbench.transforms.factoring import left_factor
from toolkit.workbench.transforms.recipes import Recipe

_MOST_ROUNDS = 12


def towards_ll1(recipe: Recipe) -> None:
    recipe.reduce()
    recipe.remove_left_recursion()
    recipe.reduce()
    recipe.left_factor()
    recipe.apply(to_say("With hidden common prefixes brought out and factored"), _by_inlining)


def _by_inlining(original: Grammar) -> Grammar:
    """S -> A x | a y    A -> a    becomes    S -> a S'    S' -> x | y. Kept only if it ends all conflicts."""
    grammar = original
    with suppress(TooLarge):
        for _ in range(_MOST_ROUNDS):
            conflicts = build_ll_table(grammar).conflicts()
            if not conflicts:
                return grammar
            opened = _open_conflicts(grammar, conflicts, 4 * len(original.rules) + 100)
            grammar = remove_useless(left_factor(opened))
    return original


def _open_conflicts(grammar: Grammar, conflicts: list[LlConflict], most_rules: int) -> Grammar:
    """Of the rules that start alike, opens the highest nonterminal: it may well start with one of the others."""
    height = left_corner_heights(grammar)
    draft = start_draft(grammar, most_rules)
    for conflict in conflicts:
        bodies = [rule.body for rule in conflict.starting if not rule.body[0].is_terminal]
        if bodies and len(conflict.starting) > 1:
            highest = max(bodies, key=lambda body: height[body[0].name])
            draft.substitute(conflict.head, partial(eq, highest))
    return draft.done()
