"""What stands between a grammar and its parser, told at the places where the user wrote it."""

from __future__ import annotations

from toolkit.grammar.useful import productive, reachable
from toolkit.ll.plan import Plan
from toolkit.meta.conflicts import explain_conflicts
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.source.report import Report, spec_error


def check_symbols(spec: GrammarSpec, report: Report) -> None:
    """Useless symbols get a warning, and their rules are left out of the parser."""
    grammar = spec.expansion.grammar
    finishing, reached = productive(grammar), reachable(grammar)
    help = "give it an alternative that is not recursive"
    for name, span in spec.heads.items():
        if name not in finishing and name != grammar.start:
            report.warning(f"{name} derives no word: none of its rules ever finishes", span, help)
        elif name not in reached:
            report.warning(f"{name} is never used: the start symbol {grammar.start} does not lead to it", span)
    if grammar.start not in finishing:
        raise spec_error(
            f"{grammar.start} derives no word: none of its rules ever finishes", spec.heads[grammar.start], help
        )


def checked_plan(spec: GrammarSpec, report: Report) -> Plan:
    """The conflicts that remain are errors."""
    check_symbols(spec, report)
    plan = Plan(spec.written)
    report.add(explain_conflicts(spec, plan))
    for expect in (each for each in spec.directives if each.name == "%expect"):
        expected, found = spec.written.expected_conflicts, plan.shift_reduce_count
        if found > expected:
            report.error(f"%expect allows {expected} shift/reduce conflicts, but there are {found}", expect.span)
        elif expected and not found:
            report.warning("%expect has no conflict to settle", expect.span)
    return plan
