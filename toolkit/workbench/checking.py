"""All that `toolkit check` says, in a terminal or in an editor. None of the specs' code is run."""

from __future__ import annotations

from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.useful import reduced
from toolkit.lr.table import TABLE_NAMES, LrTable
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog


def judge_specs(pipeline: Pipeline, log: DiagnosticLog) -> list[str]:
    """Its scanner, then its grammar, even if the first is faulty."""
    verdicts = []
    for file, judge in ((pipeline.scanner_file, judge_scanner), (pipeline.grammar_file, judge_grammar)):
        if file is not None:
            with log.collecting():
                verdicts.append(judge(pipeline, log))
    return verdicts


def judge_scanner(pipeline: Pipeline, log: DiagnosticLog) -> str:
    """Logs all that can be said of it, and gives a line for when that is no error."""
    spec, automata = pipeline.scanner.use(log), pipeline.scanner_checks.use(log)
    return say(
        "{name}: ok, rules: {rules}, DFA states: {states}",
        name=spec.document.name,
        rules=len(spec.rules),
        states=len(automata.minimal.moves),
    )


def judge_grammar(pipeline: Pipeline, log: DiagnosticLog) -> str:
    spec = pipeline.grammar.use(log)
    log.add(pipeline.parser_actions.diagnostics)
    log.add(pipeline.has_own_yylex.diagnostics)
    decisions = pipeline.grammar_checks.value or pipeline.grammar_checks.use(log)
    if isinstance(decisions, LrTable):
        conflicts = set(pipeline.lr_conflicts.diagnostics)  # a parser may go with them, but they fail a check
        told = pipeline.grammar_checks.diagnostics
        log.add(each._replace(severity="error") if each in conflicts else each for each in told)
        verdict = _lr_verdict(decisions)
    else:
        log.add(pipeline.grammar_checks.diagnostics)
        verdict = "LL(1)"
        if reduced(spec.lowered.grammar) != spec.lowered.grammar:
            verdict = say("{verdict} without its useless rules", verdict=verdict)
        if decisions.is_rewritten:
            verdict = say("{verdict} once rewritten (see `toolkit analyze --rewritten`)", verdict=verdict)
    return say(
        "{name}: ok, rules: {count}, {verdict}", name=spec.document.name, count=len(spec.written.rules), verdict=verdict
    )


def _lr_verdict(table: LrTable) -> str:
    verdict = TABLE_NAMES[table.method]
    if any(row.settled for row in table.rows):
        verdict = say("{verdict} with its precedences", verdict=verdict)
    verdict = say("{verdict}, states: {count}", verdict=verdict, count=len(table.states))
    if table.conflicts and table.method == "glr":
        verdict = say("{verdict}, conflicts left to the input: {count}", verdict=verdict, count=len(table.conflicts))
    elif table.conflicts:
        verdict = say("{verdict}, expected conflicts: {count}", verdict=verdict, count=len(table.conflicts))
    return verdict
