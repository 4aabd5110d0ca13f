"""What stands between a grammar and its parser, told at the places where the user wrote it."""

from __future__ import annotations

from toolkit.checks.ll_conflicts import explain_conflicts
from toolkit.checks.lr_conflicts import explain_lr_conflicts
from toolkit.grammar.model import Rule
from toolkit.grammar.useful import productive, reachable
from toolkit.ll.predictive import PredictiveParser, build_predictive_parser
from toolkit.lr.productions import augment
from toolkit.lr.table import LrTable, build_lr_table
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import Diagnostic, SpecError, spec_error
from toolkit.text.log import DiagnosticLog


def check_symbols(spec: GrammarSpec, log: DiagnosticLog) -> None:
    """Useless symbols get a warning, and their rules are left out of the parser."""
    grammar = spec.lowered.grammar
    finishing, reached = productive(grammar), reachable(grammar)
    help = "give it an alternative that is not recursive"
    for name, span in spec.heads.items():
        if name not in finishing and name != grammar.start:
            log.warning(f"{name} derives no word: none of its rules ever finishes", span, help)
        elif name not in reached:
            log.warning(f"{name} is never used: the start symbol {grammar.start} does not lead to it", span)
    if grammar.start not in finishing:
        raise spec_error(
            f"{grammar.start} derives no word: none of its rules ever finishes", spec.heads[grammar.start], help
        )


def warn_of_lost_rules(spec: GrammarSpec, numbers: set[int], log: DiagnosticLog) -> None:
    for number, (_, alternative) in enumerate(spec.written.rules, 1):
        if number in numbers:
            help = "every conflict that it is in is settled against it"
            log.warning("the parser never uses this rule", alternative.span, help)


def checked_predictive(spec: GrammarSpec, log: DiagnosticLog) -> PredictiveParser:
    """The conflicts that remain are errors."""
    check_symbols(spec, log)
    predictive = build_predictive_parser(spec.lowered)
    hint = "\nor use --method lalr, which takes this grammar as it is" * bool(predictive.conflicts and lalr_takes(spec))
    log.add(each._replace(help=each.help + hint) for each in explain_conflicts(spec, predictive))
    if spec.error_token:
        log.warning("`error` rules act only in an LR parser", spec.terminals["error"], "use --method lalr")
    for expect in spec.named("%expect"):
        expected, found = spec.written.expected_conflicts, predictive.shift_reduce_count
        if found > expected:
            log.error(f"%expect allows {expected} shift/reduce conflicts, but there are {found}", expect.span)
        elif found and (table := _lalr(spec)) and table.shift_reduce_count < found:
            message = "%expect settles a conflict that is no ambiguity, so some inputs of the grammar are refused"
            log.warning(message, expect.span, "take %expect out to see which, or use --method lalr")
        elif found < expected:
            log.warning(
                f"%expect has {f'only {found}' if found else 'no'} conflict{'s' * (found > 1)} to settle", expect.span
            )
    if not predictive.conflicts:
        warn_of_lost_rules(spec, predictive.lost_rules(), log)
    return predictive


def _lalr(spec: GrammarSpec) -> LrTable | None:
    productions = augment(spec.lowered)
    try:
        return build_lr_table(productions, "lalr") if productions.grammar.rules else None
    except SpecError:
        return None


def lalr_takes(spec: GrammarSpec) -> bool:
    table, expected = _lalr(spec), (spec.written.expected_conflicts, spec.written.expected_reduce_reduce)
    return table is not None and (table.shift_reduce_count, table.reduce_reduce_count) == expected


def checked_table(spec: GrammarSpec, method: str, log: DiagnosticLog, strict: bool = False) -> LrTable:
    """As in bison, conflicts are warnings, unless %expect gives another number. With `strict` they are errors."""
    check_symbols(spec, log)
    table, written = build_lr_table(augment(spec.lowered), method), spec.written
    expects = spec.named("%expect", "%expect-rr")
    counts = {
        "shift/reduce": ("%expect", table.shift_reduce_count, written.expected_conflicts),
        "reduce/reduce": ("%expect-rr", table.reduce_reduce_count, written.expected_reduce_reduce),
    }
    wrong = {kind: each for kind, each in counts.items() if each[1] != each[2]}
    severity = "error" if strict or expects else "warning"
    for kind, (directive, found, expected) in wrong.items():
        message = f"{found} {kind} conflict{'s' * (found != 1)}"
        if expects:
            span = (spec.named(directive) or expects)[0].span
            log.error(f"{message}, but {expected} expected", span, f"to accept that, write {directive} {found}")
        else:
            log.add([Diagnostic(f"{spec.document.name} has {message}", severity=severity)])
    if wrong:
        log.add(each._replace(severity=severity) for each in explain_lr_conflicts(spec, table))
    reduced = {each.number for row in table.actions for each in row.values() if isinstance(each, Rule)}
    warn_of_lost_rules(
        spec, {rule.number for rule in table.grammar.rules if rule.head != table.grammar.start} - reduced, log
    )
    return table
