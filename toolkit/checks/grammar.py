"""What stands between a grammar and its parser, told at the places where the user wrote it."""

from __future__ import annotations

from toolkit.checks.ll_conflicts import explain_conflicts
from toolkit.grammar.useful import productive, reachable
from toolkit.ll.predictive import Plan
from toolkit.lr.productions import Productions
from toolkit.lr.table import Table
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.log import Report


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


def warn_of_lost_rules(spec: GrammarSpec, numbers: set[int], report: Report) -> None:
    for number, (_, alternative) in enumerate(spec.written.rules, 1):
        if number in numbers:
            help = "every conflict that it is in is settled against it"
            report.warning("the parser never uses this rule", alternative.span, help)


def checked_plan(spec: GrammarSpec, report: Report) -> Plan:
    """The conflicts that remain are errors."""
    check_symbols(spec, report)
    plan = Plan(spec.written)
    hint = "\nor use --method lalr, which takes this grammar as it is" * bool(plan.conflicts and lalr_takes(spec))
    report.add(each._replace(help=each.help + hint) for each in explain_conflicts(spec, plan))
    if spec.error_token:
        report.warning("`error` rules act only in an LR parser", spec.terminals["error"], "use --method lalr")
    for expect in spec.named("%expect"):
        expected, found = spec.written.expected_conflicts, plan.shift_reduce_count
        if found > expected:
            report.error(f"%expect allows {expected} shift/reduce conflicts, but there are {found}", expect.span)
        elif found and (table := _lalr(spec)) and table.shift_reduce_count < found:
            message = "%expect settles a conflict that is no ambiguity, so some inputs of the grammar are refused"
            report.warning(message, expect.span, "take %expect out to see which, or use --method lalr")
        elif found < expected:
            report.warning(
                f"%expect has {f'only {found}' if found else 'no'} conflict{'s' * (found > 1)} to settle", expect.span
            )
    if not plan.conflicts:
        warn_of_lost_rules(spec, plan.lost_rules(), report)
    return plan


def _lalr(spec: GrammarSpec) -> Table | None:
    productions = Productions(spec.written)
    try:
        return Table(productions, "lalr") if productions.grammar.rules else None
    except SpecError:
        return None


def lalr_takes(spec: GrammarSpec) -> bool:
    table, expected = _lalr(spec), (spec.written.expected_conflicts, spec.written.expected_reduce_reduce)
    return table is not None and (table.shift_reduce_count, table.reduce_reduce_count) == expected
