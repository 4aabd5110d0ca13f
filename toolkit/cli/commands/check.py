"""toolkit check"""

from __future__ import annotations

import click

from toolkit.cli.inputs import read_spec
from toolkit.cli.options import encoding_option, files_argument, method_option
from toolkit.cli.output import reporting, show
from toolkit.cli.watch import watchable
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.useful import reduced
from toolkit.lr.table import TABLE_NAMES, LrTable
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import visible


@click.command("check")
@files_argument("SPEC...")
@method_option
@encoding_option
@watchable
def command(names: tuple[str, ...], method: str | None) -> None:
    """Report the errors, warnings and conflicts of specs.

    A scanner and a grammar are also checked against each other. None of their code is run.

    \b
    Example:
      toolkit check specs/canada.l specs/canada.g
    """
    for name in names:
        if not is_scanner(name) and not is_grammar(name):
            raise click.UsageError(
                say("{name} is not a scanner (.l, .lex, .flex) or a grammar (.g, .y, .g4)", name=name)
            )
    scanner_files = [read_spec(name) for name in names if is_scanner(name)]
    grammar_files = [read_spec(name) for name in names if is_grammar(name)]
    scanners = [Pipeline(each, next(iter(grammar_files), None), method) for each in scanner_files]
    is_pair = len(scanner_files) == len(grammar_files) == 1
    grammars = scanners if is_pair else [Pipeline(None, each, method) for each in grammar_files]
    summaries = []
    with reporting() as log:
        for pipeline in scanners:
            with log.collecting():
                summaries.append(_check_scanner(pipeline, log))
        for pipeline in grammars:
            with log.collecting():
                summaries.append(_check_grammar(pipeline, log))
    show(map(visible, summaries))


def _check_scanner(pipeline: Pipeline, log: DiagnosticLog) -> str:
    spec, automata = pipeline.scanner.use(log), pipeline.scanner_checks.use(log)
    return say(
        "{name}: ok, rules: {rules}, DFA states: {states}",
        name=spec.document.name,
        rules=len(spec.rules),
        states=len(automata.minimal.moves),
    )


def _check_grammar(pipeline: Pipeline, log: DiagnosticLog) -> str:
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
