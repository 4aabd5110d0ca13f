"""The LL(1) table: for a nonterminal and a lookahead, the rules that may apply.

1. S -> A    2. A -> a    3. A -> ε        (S, a): 1    (S, $): 1    (A, a): 2    (A, $): 3
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from toolkit.grammar.model import Grammar, Rule
from toolkit.grammar.sets import Sets
from toolkit.text.catalogue import to_say

Key = TypeVar("Key")
Value = TypeVar("Value")


class LlConflict(NamedTuple):
    """The cells of one row that hold the same rules, for the same reason."""

    head: str
    terminals: tuple[str, ...]
    rules: tuple[Rule, ...]
    starting: tuple[Rule, ...]  # those that can start with the terminals; the others would vanish

    @property
    def kind(self) -> str:
        return to_say("FIRST/FIRST") if len(self.starting) != 1 else to_say("FIRST/FOLLOW")


class _OnDemand(dict[Key, Value]):
    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._compute(key)
        return value


@dataclass(frozen=True, eq=False)
class LlTable:
    """A large grammar would have millions of cells, so a row is filled only when it is asked for."""

    grammar: Grammar
    sets: Sets
    predict: dict[Rule, list[str]]
    cells: dict[str, dict[str, list[Rule]]]

    def in_order(self, terminals: Iterable[str]) -> list[str]:
        return self.grammar.in_order(terminals)

    def conflicts(self) -> list[LlConflict]:
        groups: dict[tuple[tuple[Rule, ...], tuple[Rule, ...]], list[str]] = {}
        for row in (self.cells[name] for name in self.grammar.nonterminals if self._may_conflict(name)):
            for terminal in self.in_order({terminal for terminal, rules in row.items() if len(rules) > 1}):
                starting = tuple(rule for rule in row[terminal] if terminal in self.sets.first_of(rule.body))
                groups.setdefault((tuple(row[terminal]), starting), []).append(terminal)
        return [
            LlConflict(rules[0].head, tuple(terminals), rules, starting)
            for (rules, starting), terminals in groups.items()
        ]

    def _may_conflict(self, name: str) -> bool:
        """The textbook's test: FIRSTs that meet, two rules that can vanish, or one and a FIRST that meets FOLLOW."""
        rules, sets = self.grammar.rules_of[name], self.sets
        if len(rules) < 2:
            return False
        vanishing = [rule for rule in rules if sets.is_nullable(rule.body)]
        if len(vanishing) > 1 or sum(len(sets.first_of(rule.body)) for rule in rules) > len(sets.first[name]):
            return True
        return bool(vanishing) and not sets.first[name].isdisjoint(sets.follow[name])


def build_ll_table(grammar: Grammar) -> LlTable:
    sets = Sets(grammar)
    predict = _OnDemand[Rule, list[str]](lambda rule: grammar.in_order(sets.predict(rule)))

    def fill_row(name: str) -> dict[str, list[Rule]]:
        row: dict[str, list[Rule]] = {}
        for rule in grammar.rules_of[name]:
            alone = [rule]  # shared by its cells, and never changed in place
            for terminal in predict[rule]:
                row[terminal] = row[terminal] + alone if terminal in row else alone
        return row

    return LlTable(grammar, sets, predict, _OnDemand(fill_row))
