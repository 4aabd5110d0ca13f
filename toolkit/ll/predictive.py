"""From the grammar as written to the one that runs, and the choice to make in each cell of its table."""

from __future__ import annotations

from collections.abc import Hashable

from toolkit.grammar.ebnf import EbnfGrammar
from toolkit.grammar.graphs import closure
from toolkit.grammar.lowering import LoweredGrammar
from toolkit.grammar.model import Rule
from toolkit.grammar.properties import left_recursive_groups
from toolkit.ll.marked_grammar import MarkedGrammar, Marker
from toolkit.ll.rewriting.left_corners import remove_left_recursion
from toolkit.ll.rewriting.precedence import copy_operands, next_rule
from toolkit.ll.rewriting.prefixes import factor_prefixes
from toolkit.ll.table import LlConflict, build_ll_table


class PredictiveParser:
    """A cell that precedence or %expect has settled keeps one rule in `table`; or none, for %nonassoc."""

    def __init__(self, written: EbnfGrammar) -> None:
        self.marked = marked = MarkedGrammar(written)
        self.table = build_ll_table(marked.grammar())
        self.is_rewritten = bool(self.table.conflicts())
        self._waiting: dict[str, Marker] = {}
        if self.is_rewritten:
            remove_left_recursion(marked)
            factor_prefixes(marked)
            self._waiting = copy_operands(marked)
            self.table = build_ll_table(marked.grammar())
        self.looping = {name for group in left_recursive_groups(self.table.grammar) for name in group}
        self.refused: dict[str, list[str]] = {}
        left_over = [
            (conflict, [each for each in conflict.terminals if not self._settle(conflict, each)])
            for conflict in self.table.conflicts()
        ]
        self.conflicts = [
            conflict._replace(terminals=tuple(terminals)) for conflict, terminals in left_over if terminals
        ]
        greedy = [conflict for conflict in self.conflicts if self.is_shift_reduce(conflict)]
        self.shift_reduce_count = len(
            {(self._cause(conflict), each) for conflict in greedy for each in conflict.terminals}
        )
        if self.shift_reduce_count <= written.expected_conflicts:
            self.conflicts = [conflict for conflict in self.conflicts if conflict not in greedy]
            for conflict in greedy:
                self.table.cells[conflict.head].update({each: list(conflict.starting) for each in conflict.terminals})

    def is_shift_reduce(self, conflict: LlConflict) -> bool:
        """One rule would read the token, and the other leave it to what comes next."""
        return len(conflict.rules) == 2 and len(conflict.starting) == 1 and conflict.head not in self.looping

    def ending_rule(self, conflict: LlConflict) -> Marker | None:
        """The written rule that leaving the token would end, where that is known."""
        return next_rule(self.marked, self.table.sets.nullable, _leaving(conflict).body) or self._waiting.get(
            conflict.head
        )

    def _cause(self, conflict: LlConflict) -> Hashable:
        """The same for all the copies of one conflict."""
        origin, ending = self.marked.origins[conflict.head], self.ending_rule(conflict)
        return origin.item or (ending.rule if ending else origin.owner)

    def _settle(self, conflict: LlConflict, terminal: str) -> bool:
        levels = self.marked.written.precedence
        ending = self.ending_rule(conflict) if self.is_shift_reduce(conflict) else None
        rule, token = levels.get(ending.level or "") if ending else None, levels.get(terminal)
        if rule is None or token is None:
            return False
        outcome = rule.against(token)
        row = self.table.cells[conflict.head]
        if outcome == "error":
            self.refused.setdefault(conflict.head, []).append(terminal)
            del row[terminal]
        elif outcome:
            row[terminal] = [conflict.starting[0] if outcome == "shift" else _leaving(conflict)]
        return outcome is not None

    def lost_rules(self) -> set[int]:
        """The numbers of the written rules that settling the cells has cut off."""
        rules_of, markers = self.table.grammar.rules_of, self.marked.markers

        def used(name: str) -> list[str]:
            return [
                each.name
                for rule in rules_of[name]
                if self.lookaheads(rule)
                for each in rule.body
                if not each.is_terminal
            ]

        reached = set(closure([self.table.grammar.start], used))
        numbers = {symbol.name: marker.rule for symbol, marker in markers.items()}
        present = {numbers.get(each.name, 0) for rule in self.table.grammar.rules for each in rule.body}
        return present - {numbers.get(name, 0) for name in reached}

    def lookaheads(self, rule: Rule) -> list[str]:
        row = self.table.cells[rule.head]
        return [each for each in self.table.predict[rule] if row.get(each) == [rule]]


def _leaving(conflict: LlConflict) -> Rule:
    return next(rule for rule in conflict.rules if rule not in conflict.starting)


def build_predictive_parser(lowered: LoweredGrammar) -> PredictiveParser:
    return PredictiveParser(lowered.written)
