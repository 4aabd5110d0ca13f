"""toolkit check"""

from __future__ import annotations

import click

from toolkit.checks.grammar import checked_predictive, checked_table
from toolkit.cli.inputs import read_spec
from toolkit.cli.options import encoding_option, files_argument, method_option
from toolkit.cli.output import reporting, show
from toolkit.cli.watch import watchable
from toolkit.compile.checks import ExaminedScanner, examine_grammar, examine_scanner
from toolkit.grammar.useful import reduced
from toolkit.lr.table import METHOD_NAMES
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.parser_options import method_of
from toolkit.text.documents import Document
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
            raise click.UsageError(f"{name} is not a scanner (.l, .lex, .flex) or a grammar (.g, .y)")
    documents = [read_spec(name) for name in sorted(names, key=is_grammar)]
    grammars = [each for each in documents if is_grammar(each.name)]
    scanners: list[ExaminedScanner] = []
    summaries = []
    with reporting() as log:
        for document in documents:
            with log.collecting():
                if is_scanner(document.name):
                    scanners.append(examine_scanner(document, grammars, log))
                    spec, automata, _ = scanners[-1]
                    summaries.append(
                        f"{document.name}: ok, rules: {len(spec.rules)}, DFA states: {len(automata.minimal.moves)}"
                    )
                else:
                    is_pair = len(documents) == 2 and len(scanners) == 1
                    summaries.append(_grammar(document, scanners[0] if is_pair else None, method, log))
    show(map(visible, summaries))


def _grammar(document: Document, scanner: ExaminedScanner | None, method: str | None, log: DiagnosticLog) -> str:
    spec = read_grammar(document, scanner.kinds if scanner else ())
    method = method_of(spec, method)
    examine_grammar(spec, scanner, method, log)
    opening = f"{document.name}: ok, rules: {len(spec.written.rules)}"
    if method != "ll1":
        table = checked_table(spec, method, log, strict=True)
        settled = " with its precedences" * any(row.settled for row in table.rows)
        expected = f", expected conflicts: {len(table.conflicts)}" * bool(table.conflicts)
        return f"{opening}, {METHOD_NAMES[method]}{settled}, states: {len(table.states)}{expected}"
    how = " once rewritten (see `toolkit analyze --rewritten`)" if checked_predictive(spec, log).is_rewritten else ""
    useless = " without its useless rules" * (reduced(spec.lowered.grammar) != spec.lowered.grammar)
    return f"{opening}, LL(1){useless}{how}"
