"""Left recursion that hides behind an empty symbol is brought into plain sight: that symbol is made late.

    s → n s x ⟨1⟩    n → ⟨2⟩        s → s ⟨2, under one value⟩ x ⟨1⟩

How many n there are is known only at the end, so they must have no action whose time one could tell. And where n may
also read something, the grammar is ambiguous, since either of two levels could hold it.
"""

from __future__ import annotations

import ast
import re

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.ebnf import Action
from toolkit.grammar.model import Symbol, Symbols
from toolkit.grammar.properties import left_recursive_groups
from toolkit.ll.marked_grammar import MarkedGrammar, Marker

_MOST_OPENED = 200  # symbols, in the derivation of what stands before the recursion


def expose_left_recursion(marked: MarkedGrammar) -> None:
    for group in map(set, left_recursive_groups(marked.grammar())):
        for name in sorted(group):
            marked.bodies[name] = [_exposed(marked, body, group) for body in marked.bodies[name]]


def _exposed(marked: MarkedGrammar, body: Symbols, group: set[str]) -> Symbols:
    index = next((index for index, each in enumerate(body) if marked.is_call(each) and each.name in group), 0)
    if not index or marked.origins[body[index].name].inputs:
        return body
    try:
        markers = _only_markers(marked, body[:index], Budget(_MOST_OPENED))
    except Exhausted:
        return body
    if markers is None or not all(_is_timeless(each.action) for each in markers):
        return body
    late = (marked.marker(each._replace(delay=1, is_late=True)) for each in markers)
    return (body[index], *late, *body[index + 1 :])


def _only_markers(marked: MarkedGrammar, word: Symbols, budget: Budget) -> list[Marker] | None:
    """Those of the word's one derivation, if it has but one, and that reads nothing."""
    found = []
    pending: list[Symbol] = list(reversed(word))
    while pending:
        budget.spend(1)
        symbol = pending.pop()
        if symbol in marked.markers:
            found.append(marked.markers[symbol])
        elif symbol.is_terminal or len(marked.bodies[symbol.name]) != 1:
            return None
        else:
            pending += reversed(marked.bodies[symbol.name][0])
    return None if any(each.is_late for each in found) else found


def _is_timeless(action: Action | None) -> bool:
    """Whether it does no more than put constants and values together, as `$$ = ("none", $1)` does."""
    code = action.span.text[1:-1].strip() if action else ""
    if not code:
        return True
    assignment = re.fullmatch(r"\$\$\s*=(.*?);?", code, re.DOTALL)
    try:
        ast.literal_eval(re.sub(r"\$\d+", "0", assignment[1].strip()) if assignment else "")
    except (SyntaxError, ValueError, TypeError, RecursionError):
        return False
    return True
