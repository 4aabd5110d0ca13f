"""toolkit check"""

from __future__ import annotations

import click

from toolkit.cli.inputs import read_spec
from toolkit.cli.options import encoding_option, files_argument, method_option
from toolkit.cli.output import reporting, show
from toolkit.cli.watch import watchable
from toolkit.compile.pipeline import Pipeline
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.workbench.checking import judge_grammar, judge_scanner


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
                summaries.append(judge_scanner(pipeline, log))
        for pipeline in grammars:
            with log.collecting():
                summaries.append(judge_grammar(pipeline, log))
    show(map(visible, summaries))
