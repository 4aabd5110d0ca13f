"""The LL(1) table: for a nonterminal and a lookahead, the rules that may apply.

1. S -> A    2. A -> a    3. A -> ε        (S, a): 1    (S, $): 1    (A, a): 2    (A, $): 3
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from toolkit.grammar.model import Grammar, Rule
from toolkit.grammar.sets import Sets


class LlConflict(NamedTuple):
    """The cells of one row that hold the same rules, for the same reason."""

    head: str
    terminals: tuple[str, ...]
    rules: tuple[Rule, ...]
    starting: tuple[Rule, ...]  # those that can start with the terminals; the others would vanish

    @property
    def kind(self) -> str:
        return "FIRST/FIRST" if len(self.starting) != 1 else "FIRST/FOLLOW"


@dataclass(frozen=True, eq=False)
class LlTable:
    """Large grammars have millions of cells, so equal lists are shared. None is ever changed in place."""

    grammar: Grammar
    sets: Sets
    predict: dict[Rule, list[str]]
    cells: dict[str, dict[str, list[Rule]]]

    def in_order(self, terminals: Iterable[str]) -> list[str]:
        return self.grammar.in_order(terminals)

    def conflicts(self) -> list[LlConflict]:
        groups: dict[tuple[tuple[Rule, ...], tuple[Rule, ...]], list[str]] = {}
        for row in (self.cells[name] for name, rules in self.grammar.rules_of.items() if len(rules) > 1):
            for terminal in self.in_order({terminal for terminal, rules in row.items() if len(rules) > 1}):
                starting = tuple(rule for rule in row[terminal] if terminal in self.sets.first_of(rule.body))
                groups.setdefault((tuple(row[terminal]), starting), []).append(terminal)
        return [
            LlConflict(rules[0].head, tuple(terminals), rules, starting)
            for (rules, starting), terminals in groups.items()
        ]


def build_ll_table(grammar: Grammar) -> LlTable:
    sets, in_order = Sets(grammar), cache(grammar.in_order)
    predict = {rule: in_order(frozenset(sets.predict(rule))) for rule in grammar.rules}
    cells: dict[str, dict[str, list[Rule]]] = {name: {} for name in grammar.nonterminals}
    for rule, terminals in predict.items():
        row, alone = cells[rule.head], [rule]
        for terminal in terminals:
            row[terminal] = row[terminal] + alone if terminal in row else alone
    return LlTable(grammar, sets, predict, cells)
