"""Left factoring."""

from __future__ import annotations

from itertools import pairwise

from toolkit.grammar.model import Grammar, Symbols
from toolkit.grammar.properties import longest_common_prefix
from toolkit.workbench.transforms.draft import start_draft


def left_factor(grammar: Grammar) -> Grammar:
    """The longest prefix first, so what is left of its alternatives has nothing more in common.

    S -> a b c | a b d | a    becomes    S -> a S''    S' -> c | d    S'' -> b S' | ε
    """
    draft = start_draft(grammar)
    for head in grammar.nonterminals:
        while prefix := _longest_prefix(draft.bodies[head]):
            bodies, rest = draft.bodies[head], draft.primed(head)
            draft.set(head, ((*prefix, rest) if body[: len(prefix)] == prefix else body for body in bodies))
            draft.set(rest.name, (body[len(prefix) :] for body in bodies if body[: len(prefix)] == prefix))
    return draft.done()


def _longest_prefix(bodies: list[Symbols]) -> Symbols:
    return max((longest_common_prefix(*pair) for pair in pairwise(sorted(bodies))), key=len, default=())
