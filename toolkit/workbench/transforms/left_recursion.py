"""Removing left recursion."""

from __future__ import annotations

from functools import partial

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Grammar, Symbol, Symbols, nonterminal
from toolkit.grammar.properties import left_corners, left_recursive_groups
from toolkit.workbench.transforms.draft import Draft, start_draft


def by_substitution(grammar: Grammar, most_rules: int) -> Grammar:
    """Paull's algorithm, the one of the textbooks, within each group of nonterminals that start one another.

        E -> E + T | T    becomes    E -> T E'    E' -> + T E' | ε

    Hidden recursion and cycles survive it. Without ε-rules and unit rules, nothing does.
    """
    draft = start_draft(grammar, most_rules)
    rank = {name: index for index, name in enumerate(grammar.nonterminals)}
    for group in left_recursive_groups(grammar):
        group.sort(key=rank.__getitem__)
        for index, head in enumerate(group):
            for earlier in group[:index]:
                draft.substitute(head, partial(_starts_with, earlier))
            _remove_direct_recursion(draft, head)
    return draft.done()


def _starts_with(name: str, body: Symbols) -> bool:
    return body[:1] == (nonterminal(name),)


def _remove_direct_recursion(draft: Draft, head: str) -> None:
    tails = [body[1:] for body in draft.bodies[head] if _starts_with(head, body) and len(body) > 1]
    draft.set(head, (body for body in draft.bodies[head] if not _starts_with(head, body)))
    if tails and draft.bodies[head]:
        rest = draft.primed(head)
        draft.set(head, ((*body, rest) for body in draft.bodies[head]))
        draft.set(rest.name, [*((*tail, rest) for tail in tails), ()])


def by_left_corners(grammar: Grammar) -> Grammar:
    """The left-corner transform, which stays polynomial where substitution explodes. It wants no ε or unit rule.

    A new nonterminal stands for what is left of an A once a B has been read at its start. Afterwards, every
    rule of an old nonterminal starts with a terminal.
    """
    draft, corners = start_draft(grammar), left_corners(grammar, through_nullable=False)
    inner = {each.name for rule in grammar.rules for each in rule.body[1:] if not each.is_terminal}
    for head in grammar.nonterminals:
        draft.set(head, [])
        if head not in inner and head != grammar.start:
            continue
        after: dict[str, Symbol] = {name: draft.primed(head) for name in closure([head], corners.__getitem__)}
        made: dict[str, list[Symbols]] = {head: [], **{each.name: [] for each in after.values()}}
        for rule in (rule for name in after for rule in grammar.rules_of[name]):
            if not rule.body:
                made[head].append(())
            elif rule.body[0].is_terminal:
                made[head].append((*rule.body, after[rule.head]))
            else:
                corner = rule.body[0].name
                made[after[corner].name].append((*rule.body[1:], after[rule.head]))
        made[after[head].name].append(())
        for name, bodies in made.items():
            draft.set(name, bodies)
    return draft.done()
