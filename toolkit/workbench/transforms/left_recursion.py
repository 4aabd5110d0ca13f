"""Removing left recursion."""

from __future__ import annotations

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Grammar, Symbol, nonterminal
from toolkit.grammar.properties import left_corners, left_recursive_groups
from toolkit.workbench.transforms.draft import Draft


def by_substitution(grammar: Grammar, most_rules: int) -> Grammar:
    """Paull's algorithm, the one of the textbooks, within each group of nonterminals that start one another.

        E -> E + T | T    becomes    E -> T E'    E' -> + T E' | ε

    Hidden recursion and cycles survive it. Without ε-rules and unit rules, nothing does.
    """
    draft = Draft(grammar, most_rules)
    rank = {name: index for index, name in enumerate(grammar.nonterminals)}
    for group in left_recursive_groups(grammar):
        group.sort(key=rank.__getitem__)
        for index, head in enumerate(group):
            for earlier in map(nonterminal, group[:index]):
                bodies = (draft.substituted(body) if body[:1] == (earlier,) else [body] for body in draft.bodies[head])
                draft.set(head, (body for each in bodies for body in each))
            itself = (nonterminal(head),)
            tails = [body[1:] for body in draft.bodies[head] if body[:1] == itself and body[1:]]
            draft.set(head, (body for body in draft.bodies[head] if body[:1] != itself))
            if tails and draft.bodies[head]:
                rest = draft.primed(head)
                draft.set(head, ((*body, rest) for body in draft.bodies[head]))
                draft.set(rest.name, [*((*tail, rest) for tail in tails), ()])
    return draft.done()


def by_left_corners(grammar: Grammar) -> Grammar:
    """The left-corner transform, which stays polynomial where substitution explodes. It wants no ε or unit rule.

    A new nonterminal stands for what is left of an A once a B has been read at its start. Afterwards, every
    rule of an old nonterminal starts with a terminal.
    """
    draft, corners = Draft(grammar), left_corners(grammar, through_nullable=False)
    inner = {each.name for rule in grammar.rules for each in rule.body[1:] if not each.is_terminal}
    for head in grammar.nonterminals:
        draft.set(head, [])
        if head not in inner and head != grammar.start:
            continue
        after: dict[str, Symbol] = {name: draft.primed(head) for name in closure([head], corners.__getitem__)}
        made: dict[str, list[tuple[Symbol, ...]]] = {head: [], **{each.name: [] for each in after.values()}}
        for rule in (rule for name in after for rule in grammar.rules_of[name]):
            if rule.body and not rule.body[0].is_terminal:
                made[after[rule.body[0].name].name].append((*rule.body[1:], after[rule.head]))
            else:
                made[head].append((*rule.body, after[rule.head]) if rule.body else ())
        made[after[head].name].append(())
        for name, bodies in made.items():
            draft.set(name, bodies)
    return draft.done()
