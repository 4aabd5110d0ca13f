"""toolkit tokens"""

from __future__ import annotations

import sys

import click

from toolkit.cli.common import Files, files_argument, format_option, reporting, text_option
from toolkit.emit.python.load import load_lexer
from toolkit.views.tokens import token_json_lines, token_lines


@click.command("tokens")
@files_argument("X.l [INPUT]")
@text_option
@format_option("text", "json")
def command(names: tuple[str, ...], text: str | None, form: str) -> None:
    """List the tokens of an input.

    \b
    Example:
      toolkit tokens specs/calc.l -e "1 + 2"
    """
    files = Files.sorted(names, text, takes_grammar=False)
    assert files.scanner is not None
    with reporting() as report:
        lexer = load_lexer(files.scanner, report)
    result = sys.stdout
    with files.running_code(divert_output=True):
        lines = (token_json_lines if form == "json" else token_lines)(lexer.tokens(files.document()))
        result.writelines(line + "\n" for line in lines)
