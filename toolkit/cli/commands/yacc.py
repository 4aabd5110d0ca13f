"""toolkit yacc, for click's list of commands and for completion. `main.py` goes straight to the stand-in."""

from __future__ import annotations

import click

from toolkit.cli.standins.yacc import run


@click.command("yacc", add_help_option=False, context_settings={"ignore_unknown_options": True})
@click.argument("words", nargs=-1, type=click.Path(readable=False))
def command(words: tuple[str, ...]) -> None:
    """Stand in for bison: write an LALR(1) parser in C, to X.tab.c."""
    raise SystemExit(run(words))
