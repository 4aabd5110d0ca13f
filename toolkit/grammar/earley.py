"""Earley's recogniser, for any grammar. An item is a rule, a dot in its body, and the position where the rule began.

E -> E + E | n    on    n +        0:  E → • E + E, 0    E → • n, 0
                                   1:  E → n •, 0        E → E • + E, 0
                                   2:  E → E + • E, 0    E → • E + E, 2    E → • n, 2
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from toolkit.grammar.model import Grammar
from toolkit.grammar.useful import nullable

EarleyItem = tuple[int, int, int]  # the index of a rule, the dot, the origin


class EarleySet(NamedTuple):
    """The items at one position of the word."""

    items: set[EarleyItem]
    finished: dict[str, dict[int, list[int]]]  # by nonterminal and origin, the rules that end here
    scans: dict[str, list[EarleyItem]]  # by terminal, the items that reading it would give


def recognise(grammar: Grammar, word: Sequence[str]) -> list[EarleySet]:
    """A set for each position, up to the end of the word or to the first terminal that does not fit."""
    rules, vanishing = grammar.rules, nullable(grammar)
    indices: dict[str, list[int]] = defaultdict(list)
    for index, rule in enumerate(rules):
        indices[rule.head].append(index)
    waiting: list[dict[str, list[EarleyItem]]] = []  # at each position, the items that a nonterminal would give

    def closed(position: int, kernel: list[EarleyItem]) -> EarleySet:
        items, finished, scans = found = EarleySet(set(), {}, defaultdict(list))
        waiting.append({})
        pending = list(kernel)
        while pending:
            index, dot, origin = item = pending.pop()
            if item in items:
                continue
            items.add(item)
            rule, advanced = rules[index], (index, dot + 1, origin)
            if dot == len(rule.body):  # complete
                finished.setdefault(rule.head, {}).setdefault(origin, []).append(index)
                pending += waiting[origin].get(rule.head, ())
            elif rule.body[dot].is_terminal:  # scan
                scans[rule.body[dot].name].append(advanced)
            else:  # predict
                name = rule.body[dot].name
                if name not in waiting[position]:
                    pending += ((each, 0, position) for each in indices[name])
                waiting[position].setdefault(name, []).append(advanced)
                if name in vanishing:  # Aycock and Horspool's way with ε
                    pending.append(advanced)
        return found

    chart = [closed(0, [(index, 0, 0) for index in indices[grammar.start]])]
    for position, name in enumerate(word, 1):
        if name not in chart[-1].scans:
            break
        chart.append(closed(position, chart[-1].scans[name]))
        chart[-2].scans.clear()  # only the last set's are asked for, and a long word has many
    return chart
