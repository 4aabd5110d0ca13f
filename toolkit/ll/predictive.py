"""From the grammar as written to the one that runs, and the choice to make in each cell of its table."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from toolkit.grammar.graphs import closure
from toolkit.grammar.lowering import LoweredGrammar
from toolkit.grammar.model import Rule
from toolkit.grammar.properties import left_recursive_groups
from toolkit.ll.marked_grammar import MarkedGrammar, Marker
from toolkit.ll.marking import add_markers
from toolkit.ll.rewriting.passes import Leftovers, rewrite
from toolkit.ll.rewriting.precedence import next_rule
from toolkit.ll.table import LlConflict, LlTable, build_ll_table

_LARGEST_TEST = 200  # terminals
_MOST_RETRIES = 3


@dataclass(eq=False)
class PredictiveParser:
    """A cell that precedence or %expect has settled keeps one rule in `table`; or none, for %nonassoc."""

    marked: MarkedGrammar
    table: LlTable
    is_rewritten: bool
    waiting: dict[str, Marker]  # for each copy of an operand, a rule that waits for it
    looping: set[str]  # the nonterminals that are still left-recursive
    conflicts: list[LlConflict]  # that nothing has settled
    refused: dict[str, list[str]] = field(default_factory=dict)  # the cells that %nonassoc has emptied
    shift_reduce_count: int = 0  # what %expect has to allow

    def is_shift_reduce(self, conflict: LlConflict) -> bool:
        """One rule would read the token, and the other leave it to what comes next."""
        return len(conflict.rules) == 2 and len(conflict.starting) == 1 and conflict.head not in self.looping

    def ending_rule(self, conflict: LlConflict) -> Marker | None:
        """The written rule that leaving the token would end, where that is known."""
        ending = next_rule(self.marked, self.table.sets.nullable, _leaving(conflict).body)
        return ending or self.waiting.get(conflict.head)

    def lookaheads(self, rule: Rule) -> list[str]:
        if rule.head not in self.table.cells:  # then no cell of its row was settled
            return self.table.predict[rule]
        row = self.table.cells[rule.head]
        return [each for each in self.table.predict[rule] if row.get(each) == [rule]]

    def decision(self, name: str) -> tuple[Rule | None, dict[Rule, list[str]]]:
        """The rule to take when no other fits, and the lookaheads of the others. If it is wrong, a match will fail."""
        rules = self.table.grammar.rules_of[name]
        if len(rules) == 1:
            return rules[0], {}
        default = next((each for each in rules if self.table.sets.is_nullable(each.body)), None) or self._widest(rules)
        branches = {rule: self.lookaheads(rule) for rule in rules if rule is not default}
        return default, {rule: terminals for rule, terminals in branches.items() if terminals}

    def _widest(self, rules: list[Rule]) -> Rule | None:
        """A rule that too many terminals open to list them. The nonterminal that it starts with will check."""
        predict = self.table.predict
        rule = max(rules, key=lambda each: len(predict[each]))
        is_wide = len(predict[rule]) > _LARGEST_TEST and self.marked.is_call(rule.body[0])
        return rule if is_wide and self.lookaheads(rule) == predict[rule] else None

    def lost_rules(self) -> set[int]:
        """The numbers of the written rules that settling the cells has cut off."""
        grammar = self.table.grammar

        def used(name: str) -> list[str]:
            chosen = (rule for rule in grammar.rules_of[name] if name not in self.table.cells or self.lookaheads(rule))
            return [each.name for rule in chosen for each in rule.body if not each.is_terminal]

        reached = closure(grammar.starts, used)
        numbers = {symbol.name: marker.rule for symbol, marker in self.marked.markers.items()}
        present = {numbers.get(each.name, 0) for rule in grammar.rules for each in rule.body}
        return present - {numbers.get(name, 0) for name in reached}


def build_predictive_parser(lowered: LoweredGrammar) -> PredictiveParser:
    """Lists are joined with what follows only where a conflict asks for it, and only where that settles it.

    So precedence and %expect speak first, and a conflict that stays is told about rules that the user can recognize.
    """
    plain = _build(lowered, None)
    disputed = {name for each in plain.conflicts if each.starting != each.rules for name in each.terminals}
    if not disputed:
        return plain
    leftovers = Leftovers(disputed, set())
    for _ in range(_MOST_RETRIES):
        parser = _build(lowered, leftovers)
        failed = {parser.marked.origins[each.head].site for each in parser.conflicts} - {None}
        if not failed:
            return parser if _troubles(parser) < _troubles(plain) else plain
        leftovers.spared.update(failed)
    return plain


def _troubles(parser: PredictiveParser) -> set[tuple[Hashable, str]]:
    origins = parser.marked.origins
    return {
        (origins[each.head].item or origins[each.head].owner, terminal)
        for each in parser.conflicts
        for terminal in each.terminals
    }


def _build(lowered: LoweredGrammar, leftovers: Leftovers | None) -> PredictiveParser:
    marked = add_markers(lowered)
    table = build_ll_table(marked.grammar())
    needs_rewriting = bool(table.conflicts())
    waiting = {}
    if needs_rewriting:
        waiting = rewrite(marked, leftovers)
        table = build_ll_table(marked.grammar())
    looping = {name for group in left_recursive_groups(table.grammar) for name in group}
    parser = PredictiveParser(marked, table, needs_rewriting, waiting, looping, table.conflicts())
    _settle_by_precedence(parser)
    _settle_expected_conflicts(parser)
    return parser


def _settle_by_precedence(parser: PredictiveParser) -> None:
    left_over = []
    for conflict in parser.conflicts:
        row, unsettled = parser.table.cells[conflict.head], []
        for terminal in conflict.terminals:
            match _outcome(parser, conflict, terminal):
                case "shift":
                    row[terminal] = [conflict.starting[0]]
                case "reduce":
                    row[terminal] = [_leaving(conflict)]
                case "error":  # %nonassoc
                    parser.refused.setdefault(conflict.head, []).append(terminal)
                    del row[terminal]
                case None:
                    unsettled.append(terminal)
        if unsettled:
            left_over.append(conflict._replace(terminals=tuple(unsettled)))
    parser.conflicts = left_over


def _outcome(parser: PredictiveParser, conflict: LlConflict, terminal: str) -> str | None:
    if not parser.is_shift_reduce(conflict):
        return None
    ending = parser.ending_rule(conflict)
    return parser.marked.written.settle(ending.level, terminal) if ending else None


def _settle_expected_conflicts(parser: PredictiveParser) -> None:
    """If %expect allows them all, shift/reduce conflicts go to the rule that reads the token."""
    greedy = [conflict for conflict in parser.conflicts if parser.is_shift_reduce(conflict)]
    distinct = {(_cause(parser, conflict), terminal) for conflict in greedy for terminal in conflict.terminals}
    parser.shift_reduce_count = len(distinct)
    if parser.shift_reduce_count > parser.marked.written.expected_conflicts:
        return
    for conflict in greedy:
        for terminal in conflict.terminals:
            parser.table.cells[conflict.head][terminal] = list(conflict.starting)
    parser.conflicts = [conflict for conflict in parser.conflicts if not parser.is_shift_reduce(conflict)]


def _cause(parser: PredictiveParser, conflict: LlConflict) -> Hashable:
    """The same for all the copies of one conflict."""
    origin = parser.marked.origins[conflict.head]
    if origin.item:
        return origin.item
    ending = parser.ending_rule(conflict)
    return ending.rule if ending else origin.owner


def _leaving(conflict: LlConflict) -> Rule:
    return next(rule for rule in conflict.rules if rule not in conflict.starting)
