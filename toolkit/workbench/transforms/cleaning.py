"""Removing useless symbols, ε-rules and unit rules."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, product

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Grammar, Symbols, nonterminal
from toolkit.grammar.useful import nullable, reduced
from toolkit.workbench.transforms.draft import Draft, start_draft

_MOST_NULLABLE = 6  # in one body, which has two versions for each of them


def remove_useless(grammar: Grammar) -> Grammar:
    """First the unproductive symbols, then the unreachable ones."""
    return start_draft(reduced(grammar)).done()


def remove_empty_rules(grammar: Grammar) -> Grammar:
    """S -> a S b | ε    becomes    S0 -> S | ε    S -> a S b | a b

    Only the start symbol may keep ε, and it is then in no body.
    """
    draft, vanishing = start_draft(grammar), set(map(nonterminal, nullable(grammar)))

    def versions(head: str, body: Symbols) -> Iterator[Symbols]:
        places = [index for index, symbol in enumerate(body) if symbol in vanishing]
        if len(places) > _MOST_NULLABLE:
            tail, rest = draft.primed(head), body[places[_MOST_NULLABLE - 1] :]
            if vanishing.issuperset(rest):
                vanishing.add(tail)
            draft.set(tail.name, versions(head, rest))
            body = (*body[: -len(rest)], tail)
        choices = ([(symbol,), ()] if symbol in vanishing else [(symbol,)] for symbol in body)
        return filter(None, (tuple(chain.from_iterable(parts)) for parts in product(*choices)))

    for head in grammar.nonterminals:
        draft.set(head, (each for body in draft.bodies[head] for each in versions(head, body)))
    if nonterminal(grammar.start) in vanishing:
        _give_back_empty_word(draft)
    return draft.done()


def _give_back_empty_word(draft: Draft) -> None:
    """To the start symbol; or to a new one, if the old is in some body."""
    start = nonterminal(draft.start)
    if any(start in rule.body for rule in draft.original.rules):
        draft.start = draft.numbered(start.name.rstrip("'"), first=0).name
        draft.set(draft.start, [(start,)])
    draft.set(draft.start, [*draft.bodies[draft.start], ()])


def is_unit(body: Symbols) -> bool:
    return len(body) == 1 and not body[0].is_terminal


def remove_unit_rules(grammar: Grammar) -> Grammar:
    """E -> E + T | T    T -> n    becomes    E -> E + T | n    T -> n"""
    draft, rules_of = start_draft(grammar), grammar.rules_of
    for head in grammar.nonterminals:
        reached = closure([head], lambda name: (rule.body[0].name for rule in rules_of[name] if is_unit(rule.body)))
        draft.set(head, (rule.body for name in reached for rule in rules_of[name] if not is_unit(rule.body)))
    return draft.done()
