"""The conflicts that a grammar declares with %expect and %expect-rr."""

from __future__ import annotations

from toolkit.grammar.ebnf import Alternative, Expectation
from toolkit.lr.table import LrTable
from toolkit.spec.grammar_spec import GrammarSpec


def has_expected_conflicts(spec: GrammarSpec, table: LrTable | None) -> bool:
    """Those that %expect and %expect-rr announce, and no others."""
    expected = spec.written.expected_conflicts, spec.written.expected_reduce_reduce
    return table is not None and (table.shift_reduce_count, table.reduce_reduce_count) == expected


def rule_expectations(spec: GrammarSpec) -> list[tuple[Alternative, Expectation]]:
    rules = [rule for _, rule in spec.written.rules]
    alternatives = [*rules, *(each for rule in rules for each in rule.inner_alternatives())]
    return [(alternative, each) for alternative in alternatives for each in alternative.expectations]
