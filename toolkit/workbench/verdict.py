"""All that `analyze` concludes about a grammar."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from toolkit.grammar import properties
from toolkit.grammar.model import Rule
from toolkit.grammar.properties import CommonPrefix, LeftRecursion
from toolkit.grammar.useful import productive, reachable
from toolkit.ll.table import LlConflict, LlTable
from toolkit.workbench.lookahead import Lookahead, least_lookahead


@dataclass(frozen=True)
class Verdict:
    unreachable: list[str]
    unproductive: list[str]
    left_recursions: list[LeftRecursion]
    common_prefixes: list[CommonPrefix]
    is_finite: bool
    linear_sides: list[str]
    conflicts: list[LlConflict]
    lookahead: Lookahead

    @property
    def form(self) -> str:
        if self.is_finite:
            return "finite"
        return "regular" if self.linear_sides else "context-free"


def verdict_of(table: LlTable, written_rule: Mapping[str, Rule]) -> Verdict:
    """`written_rule` maps the helpers of EBNF operators to the rules that they stand in."""
    grammar, conflicts = table.grammar, table.conflicts()
    names = [name for name in grammar.nonterminals if name not in written_rule]
    reached, finishing = reachable(grammar), productive(grammar)
    return Verdict(
        unreachable=[name for name in names if name not in reached],
        unproductive=[name for name in names if name not in finishing],
        left_recursions=[
            _as_written(each, written_rule)
            for each in properties.left_recursions(grammar)
            if each.symbol not in written_rule
        ],
        common_prefixes=[each for each in properties.common_prefixes(grammar) if each.head not in written_rule],
        is_finite=properties.is_finite(grammar),
        linear_sides=properties.linear_sides(grammar.without_end()),
        conflicts=conflicts,
        lookahead=least_lookahead(grammar) if conflicts else Lookahead(1, 1),
    )


def _as_written(recursion: LeftRecursion, written_rule: Mapping[str, Rule]) -> LeftRecursion:
    """One that only goes through the helpers of a single rule is direct."""
    rules = list(dict.fromkeys(written_rule.get(rule.head, rule) for rule in recursion.rules))
    if recursion.kind == "indirect" and len(rules) == 1:
        return LeftRecursion(recursion.symbol, "direct", rules)
    return recursion._replace(rules=rules)
