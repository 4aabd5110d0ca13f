"""toolkit parse"""

from __future__ import annotations

import click

from toolkit.cli.common import Files, files_argument, format_option, method_option, reporting, show, text_option
from toolkit.emit.python.load import load_parser


@click.command("parse")
@files_argument("[X.l] X.g [INPUT]")
@text_option
@method_option
@format_option("text", "json")
def command(names: tuple[str, ...], text: str | None, method: str | None, form: str) -> None:
    """Print the syntax tree of an input.

    With no .l file, the input is cut into the grammar's own terminals.

    \b
    Example:
      toolkit parse specs/json.l specs/json.g -e '[1, {"a": null}]'
    """
    files = Files.sorted(names, text)
    if files.grammar is None:
        raise click.UsageError("a grammar (.g or .y) is missing")
    with reporting() as report:
        parser = load_parser(files.grammar, files.scanner, report)
    with files.running_code(divert_output=True):
        tree = parser.parse(files.document())
    show([tree.to_json()] if form == "json" else tree.lines())
