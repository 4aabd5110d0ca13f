"""Everything that may make a grammar LL(1). No method always can, so the caller must look at the result."""

from __future__ import annotations

from contextlib import suppress

from toolkit.grammar.graphs import components
from toolkit.grammar.model import Grammar
from toolkit.grammar.properties import left_corners
from toolkit.ll.table import build_ll_table
from toolkit.workbench.transforms.cleaning import remove_useless
from toolkit.workbench.transforms.draft import Draft, TooLarge
from toolkit.workbench.transforms.factoring import left_factor
from toolkit.workbench.transforms.recipes import Recipe

_MOST_ROUNDS = 12


def towards_ll1(recipe: Recipe) -> None:
    recipe.reduce()
    recipe.remove_left_recursion()
    recipe.reduce()
    recipe.left_factor()
    recipe.apply("With hidden common prefixes brought out and factored", _by_inlining)


def _by_inlining(original: Grammar) -> Grammar:
    """S -> A x | a y    A -> a    becomes    S -> a S'    S' -> x | y. Kept only if it ends all conflicts."""
    grammar = original
    with suppress(TooLarge):
        for _ in range(_MOST_ROUNDS):
            conflicts = build_ll_table(grammar).conflicts()
            if not conflicts:
                return grammar
            height = {name: index for index, group in enumerate(components(left_corners(grammar))) for name in group}
            draft = Draft(grammar, 4 * len(original.rules) + 100)
            for conflict in conflicts:
                bodies = [rule.body for rule in conflict.starting if not rule.body[0].is_terminal]
                if bodies and len(conflict.starting) > 1:
                    # Open the outermost nonterminal: it may well start with one of the others.
                    opened = max(bodies, key=lambda body: height[body[0].name])
                    replaced = (
                        draft.substituted(body) if body == opened else [body] for body in draft.bodies[conflict.head]
                    )
                    draft.set(conflict.head, (body for each in replaced for body in each))
            grammar = remove_useless(left_factor(draft.done()))
    return original
