"""What stands between a grammar and its parser, told at the places where the user wrote it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from toolkit.checks.categories import ReduceReduceCount, ShiftReduceCount
from toolkit.checks.expectations import has_expected_conflicts, rule_expectations
from toolkit.grammar.ebnf import Action, Alternative, Expectation
from toolkit.grammar.useful import productive, reachable
from toolkit.lr.table import LrTable, count_conflicts
from toolkit.spec.grammar_fixes import expecting, expecting_in_rule, removing_directive, removing_rules, using_method
from toolkit.spec.grammar_spec import Directive, GrammarSpec
from toolkit.text.catalogue import say, say_count, to_say, translated
from toolkit.text.diagnostics import spec_error
from toolkit.text.fixes import with_fixes
from toolkit.text.joined import is_included
from toolkit.text.log import DiagnosticLog

if TYPE_CHECKING:
    from toolkit.ll.predictive import PredictiveParser

LalrOnDemand = Callable[[], LrTable | None]  # None if the automaton is past its limit
_EXPECTING = {"shift/reduce": "%expect", "reduce/reduce": "%expect-rr"}


def check_symbols(spec: GrammarSpec, log: DiagnosticLog) -> None:
    """Whatever the method. Useless symbols get a warning, and their rules are left out of the parser."""
    grammar = spec.lowered.grammar
    finishing, starts = productive(grammar), spec.written.starts
    reached = reachable(grammar)
    help = say("give it an alternative that is not recursive")
    for name, span in spec.heads.items():
        if name not in finishing and name not in starts:
            log.warning(say("{name} derives no word: none of its rules ever finishes", name=name), span, help)
        elif is_included(span):  # a file may offer more than one grammar needs
            continue
        elif name not in reached and len(starts) > 1:
            log.warning(
                say("{name} is never used: no start symbol leads to it", name=name), span, _removable(spec, name)
            )
        elif name not in reached:
            log.warning(
                say(
                    "{name} is never used: the start symbol {start} does not lead to it", name=name, start=grammar.start
                ),
                span,
                _removable(spec, name),
            )
    for start in starts:
        if start not in finishing:
            raise spec_error(
                say("{name} derives no word: none of its rules ever finishes", name=start), spec.heads[start], help
            )


def _removable(spec: GrammarSpec, name: str) -> str:
    return with_fixes("", partial(removing_rules, spec, name))


def _use_lalr(spec: GrammarSpec) -> str:
    return with_fixes(say("use --method lalr"), partial(using_method, spec, "lalr"))


def check_ll(spec: GrammarSpec, predictive: PredictiveParser, lalr: LalrOnDemand, log: DiagnosticLog) -> None:
    """The conflicts that remain are errors."""
    from toolkit.checks.advice import Adviser
    from toolkit.checks.ll_conflicts import explain_ll_conflicts

    log.add(explain_ll_conflicts(spec, predictive, Adviser(spec, "ll1", lalr)))
    if spec.error_token:
        log.warning(say("`error` rules act only in an LR parser"), spec.terminals["error"], _use_lalr(spec))
    for _, expectation in rule_expectations(spec):
        message = say("{directive} in a rule counts the conflicts of an LR parser", directive=expectation.directive)
        log.error(message, expectation.span, _use_lalr(spec))
    for expect in spec.named("%expect"):
        _check_expect(spec, expect, predictive.shift_reduce_count, lalr, log)
    if not predictive.conflicts:
        _warn_of_lost_rules(spec, predictive.lost_rules(), log)


def _check_expect(spec: GrammarSpec, expect: Directive, found: int, lalr: LalrOnDemand, log: DiagnosticLog) -> None:
    expected = spec.written.expected_conflicts
    removal, recount = partial(removing_directive, expect), partial(expecting, spec, "%expect", found)
    if found > expected:
        log.error(
            say(
                "%expect allows {expected} shift/reduce conflicts, but there are {found}",
                expected=expected,
                found=found,
            ),
            expect.span,
            with_fixes("", recount),
        )
    elif found and (table := lalr()) and table.shift_reduce_count < found:
        message = say("%expect settles a conflict that is no ambiguity, so some inputs of the grammar are refused")
        help = say("take %expect out to see which, or use --method lalr")
        drops_expect = table.shift_reduce_count == 0
        log.warning(message, expect.span, with_fixes(help, removal, partial(using_method, spec, "lalr", drops_expect)))
    elif 0 == found < expected:
        log.warning(say("%expect has no conflict to settle"), expect.span, with_fixes("", removal))
    elif found < expected:
        log.warning(
            say("%expect has only {conflicts} to settle", conflicts=_conflicts(found)),
            expect.span,
            with_fixes("", recount),
        )


def check_lr_conflicts(spec: GrammarSpec, table: LrTable, log: DiagnosticLog) -> None:
    """How many there are, then each cause with its examples."""
    from toolkit.checks.lr_conflicts import explain_lr_conflicts

    if not has_expected_conflicts(spec, table):
        _tell_conflict_counts(spec, table, log)
        severity = "error" if log.failed else "warning"
        log.add(each._replace(severity=severity) for each in explain_lr_conflicts(spec, table))
    _check_rule_expectations(spec, table, log)


def summarize_lr_conflicts(spec: GrammarSpec, table: LrTable, log: DiagnosticLog) -> None:
    """For a build: a line for each kind. No example is looked for."""
    pointer = say("; see `toolkit check {name}`", name=spec.document.name) if table.conflicts else ""
    _tell_conflict_counts(spec, table, log, pointer)
    _check_rule_expectations(spec, table, log)


def _tell_conflict_counts(spec: GrammarSpec, table: LrTable, log: DiagnosticLog, pointer: str = "") -> None:
    """As in bison, they are warnings, unless %expect gives another number."""
    expects = spec.named("%expect", "%expect-rr")
    for kind, directive, found, expected in (
        (to_say("shift/reduce"), "%expect", table.shift_reduce_count, spec.written.expected_conflicts),
        (to_say("reduce/reduce"), "%expect-rr", table.reduce_reduce_count, spec.written.expected_reduce_reduce),
    ):
        if found != expected and expects:
            message = (
                say("{conflicts}, but {expected} expected", conflicts=_conflicts(found, kind), expected=expected)
                + pointer
            )
            log.error(
                message,
                (spec.named(directive) or expects)[0].span,
                with_fixes(
                    say("to accept that, write {directive} {found}", directive=directive, found=found),
                    partial(expecting, spec, directive, found),
                ),
            )
        elif found != expected:
            count = ShiftReduceCount if directive == "%expect" else ReduceReduceCount
            message = say("{name} has {conflicts}", name=spec.document.name, conflicts=_conflicts(found, kind))
            log.add([count(message + pointer, severity="warning")])


def _check_rule_expectations(spec: GrammarSpec, table: LrTable, log: DiagnosticLog) -> None:
    """A rule's conflicts are those where it could be reduced. As in bison, they still count for the whole grammar."""
    announced: dict[tuple[Alternative, Action | None], dict[str, Expectation]] = {}
    for alternative, each in rule_expectations(spec):
        announced.setdefault((alternative, each.action), {})[each.directive] = each
    for (alternative, action), expectations in announced.items():
        own = {
            rule
            for rule, role in table.productions.roles.items()
            if role.alternative is alternative and role.action is (action or alternative.action)
        }
        conflicts = [each for each in table.conflicts if any(table.items.rule[item] in own for item in each.reductions)]
        for kind, found in count_conflicts(conflicts).items():
            directive = _EXPECTING[kind]
            written = expectations.get(directive)
            expected = written.conflicts if written else 0
            if found != expected:
                message = say(
                    "this rule has {conflicts}, but {expected} expected",
                    conflicts=_conflicts(found, kind),
                    expected=expected,
                )
                span = written.span if written else alternative.span
                help = say("to accept that, write {directive} {found} in it", directive=directive, found=found)
                if written or action is None:
                    help = with_fixes(help, partial(expecting_in_rule, alternative, written, directive, found))
                log.error(message, span, help)


def check_lr_rules(spec: GrammarSpec, table: LrTable, log: DiagnosticLog) -> None:
    present = {rule.number for rule in table.grammar.rules if rule.head != table.grammar.start}
    _warn_of_lost_rules(spec, present - table.reduced_rules(), log)
    merged = {rule.number for rule in table.productions.merged}
    for number, (_, alternative) in enumerate(spec.written.rules, 1):
        if number in merged:
            message = say("this rule is ambiguous: the same input fits it in several ways")
            help = say("the parser fills the earliest parts; to say so, write (x x?)? for x? x?")
            log.warning(message, alternative.span, help)


def _warn_of_lost_rules(spec: GrammarSpec, numbers: set[int], log: DiagnosticLog) -> None:
    for number, (_, alternative) in enumerate(spec.written.rules, 1):
        if number in numbers:
            help = say("every conflict that it is in is settled against it")
            log.warning(say("the parser never uses this rule"), alternative.span, help)


def _conflicts(count: int, kind: str = "") -> str:
    if not kind:
        return say_count("{count} conflict", "{count} conflicts", count)
    return say_count("{count} {kind} conflict", "{count} {kind} conflicts", count, kind=translated(kind))
