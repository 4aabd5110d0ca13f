"""toolkit tokens"""

from __future__ import annotations

import sys

import click

from toolkit.cli.inputs import Files
from toolkit.cli.options import LinkingCommand, chosen, files_argument, format_option, input_options, with_option
from toolkit.cli.output import reporting
from toolkit.compile.pipeline import Pipeline
from toolkit.text.catalogue import say, to_say
from toolkit.views.tokens import TokenListing
from toolkit.workbench.c_trace.need import why_run_scanner
from toolkit.workbench.matches import follow_matches
from toolkit.workbench.traces.scanner_trace import echoes


@click.command("tokens", cls=LinkingCommand)
@files_argument("X.l [X.y] [INPUT]")
@input_options
@with_option
@format_option("text", "json")
@click.option("--trace", "traces", is_flag=True, help=to_say("Show the rules that match each text, and why one wins."))
def command(names: tuple[str, ...], text: str | None, form: str, traces: bool) -> None:
    """List the tokens of an input; for a scanner that returns none, each match with its rule.

    \b
    Example:
      toolkit tokens specs/calc.l -e "1 + 2" --trace
    """
    has_grammar = len(names) + (text is not None) > 2  # else a .y file is the input
    files = Files.from_names(names, text, takes_grammar=has_grammar)
    if files.scanner is None:
        raise click.UsageError(say("a scanner (.l, .lex, .flex) is missing"))
    pipeline = Pipeline(files.scanner, files.grammar, keeps_losers=traces)
    with reporting() as log:
        spec = pipeline.scanner.value or pipeline.scanner.use(log)
        runs_c = why_run_scanner(pipeline) is not None
        (pipeline.rules if runs_c else pipeline.lexer).require(log)
        is_contextual = spec.options.get("contextual")
        if is_contextual and not files.grammar:
            log.note(
                say("with no grammar, %option contextual has no effect: all the rules compete"),
                None,
                say("name the grammar too, to see the tokens that its parser gets"),
            )
    by_match = traces or pipeline.returns.get().is_filter or (runs_c and spec.mentions("YY_DECL"))
    listing = TokenListing(spec, sys.stdout, as_json=form == "json", by_match=by_match, with_rivals=traces)
    with reporting() as log, files.running_code(divert_output=True):
        if traces or runs_c or echoes(pipeline) or (is_contextual and files.grammar):
            follow_matches(pipeline, files.document(), chosen("linked"), log, listing.add_match)
        else:
            for token in pipeline.lexer.get().tokens(files.document()):
                listing.add_token(token)
    listing.finish()
