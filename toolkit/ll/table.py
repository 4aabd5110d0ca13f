"""The LL(1) table: for a nonterminal and a lookahead, the rules that may apply.

1. S -> A    2. A -> a    3. A -> ε        (S, a): 1    (S, $): 1    (A, a): 2    (A, $): 3
"""

from __future__ import annotations

from typing import NamedTuple

from toolkit.grammar.model import Grammar, Rule
from toolkit.grammar.sets import Sets


class Conflict(NamedTuple):
    """The cells of one row that hold the same rules, for the same reason."""

    head: str
    terminals: tuple[str, ...]
    rules: tuple[Rule, ...]
    starting: tuple[Rule, ...]  # those that can start with the terminals; the others would vanish

    @property
    def kind(self) -> str:
        return "FIRST/FIRST" if len(self.starting) != 1 else "FIRST/FOLLOW"


class Table:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.sets = Sets(grammar)
        self._rank = {name: index for index, name in enumerate(grammar.terminals)}
        self.predict = {rule: self.in_order(self.sets.predict(rule)) for rule in grammar.rules}
        self.cells: dict[str, dict[str, list[Rule]]] = {name: {} for name in grammar.nonterminals}
        for rule, terminals in self.predict.items():
            for terminal in terminals:
                self.cells[rule.head].setdefault(terminal, []).append(rule)

    def in_order(self, terminals: set[str]) -> list[str]:
        return sorted(terminals, key=self._rank.__getitem__)

    def conflicts(self) -> list[Conflict]:
        groups: dict[tuple[tuple[Rule, ...], tuple[Rule, ...]], list[str]] = {}
        for row in self.cells.values():
            for terminal in self.in_order({terminal for terminal, rules in row.items() if len(rules) > 1}):
                starting = tuple(rule for rule in row[terminal] if terminal in self.sets.first_of(rule.body))
                groups.setdefault((tuple(row[terminal]), starting), []).append(terminal)
        return [
            Conflict(rules[0].head, tuple(terminals), rules, starting)
            for (rules, starting), terminals in groups.items()
        ]
