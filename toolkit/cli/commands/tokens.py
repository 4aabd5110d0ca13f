"""toolkit tokens"""

from __future__ import annotations

import sys
from typing import Any

import click

from toolkit.cli.inputs import Files
from toolkit.cli.options import files_argument, format_option, input_options
from toolkit.cli.output import reporting, show, show_json
from toolkit.compile.pipeline import Pipeline
from toolkit.views.tokens import match_json, match_lines, token_json_lines, token_lines
from toolkit.workbench.scanner_trace import trace


@click.command("tokens")
@files_argument("X.l [INPUT]")
@input_options
@format_option("text", "json")
@click.option("--trace", "traces", is_flag=True, help="Show the rules that match each text, and why one wins.")
def command(names: tuple[str, ...], text: str | None, form: str, traces: bool) -> None:
    """List the tokens of an input.

    \b
    Example:
      toolkit tokens specs/calc.l -e "1 + 2" --trace
    """
    files = Files.from_names(names, text, takes_grammar=False)
    pipeline = Pipeline(files.scanner, keeps_losers=traces)
    with reporting() as log:
        lexer, spec = pipeline.lexer.require(log), pipeline.scanner.use(log)
    result, source = sys.stdout, files.document()
    matches: list[dict[str, Any]] = []
    with files.running_code(divert_output=True):
        if not traces:
            tokens = lexer.tokens(source)
            show(token_json_lines(tokens) if form == "json" else token_lines(tokens), result)
        elif form == "json":
            trace(lexer, source, lambda match: matches.append(match_json(match, spec)))
        else:
            trace(lexer, source, lambda match: show(match_lines(match, spec), result))
    if traces and form == "json":
        show_json(matches)
