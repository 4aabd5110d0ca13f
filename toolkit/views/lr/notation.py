"""The two ways to draw one LR automaton. They differ only in the goal:

bison:     $accept → S $     and a last state, after the $
textbook:  S' → S            which is accepted on $, with no such state
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from toolkit.grammar.model import Rule, Symbol
from toolkit.lr.table import LrTable


@dataclass(frozen=True)
class LrNotation:
    table: LrTable
    is_textbook: bool = False

    @cached_property
    def states(self) -> range:
        """Those after the end come last, so the others have the same numbers either way."""
        hidden = len(self.table.final) if self.is_textbook else 0
        return range(len(self.table.states) - hidden)

    def moves(self, state: int) -> dict[Symbol, int]:
        return {symbol: to for symbol, to in self.table.states[state].moves.items() if to in self.states}

    def accepting(self) -> list[int]:
        final = self.table.final
        if not self.is_textbook:
            return list(final)
        return [state for state in self.states if not final.isdisjoint(self.table.states[state].moves.values())]

    def hides_end(self, rule: Rule) -> bool:
        """A goal that the grammar spells out itself, as Z → S $, stays as it is written."""
        is_added = not self.table.productions.written.explicit_end
        return self.is_textbook and is_added and rule.head == self.table.grammar.start

    def head(self, rule: Rule) -> str:
        return self._goal if self.hides_end(rule) else rule.head

    def body(self, rule: Rule) -> list[str]:
        names = [each.name for each in rule.body]
        return names[:-1] if self.hides_end(rule) else names

    def rule(self, rule: Rule) -> str:
        return f"{self.head(rule)} → {' '.join(self.body(rule)) or 'ε'}"

    @cached_property
    def _goal(self) -> str:
        written = self.table.productions.written
        taken = {*(head for head, _ in written.rules), *self.table.grammar.terminals}
        name = written.start + "'"
        while name in taken:
            name += "'"
        return name
