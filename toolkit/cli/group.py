"""The `toolkit` command, as click sees it."""

from __future__ import annotations

import sys
from importlib import import_module

import click

from toolkit import __version__, engine
from toolkit.cli.terminal import INTERRUPTED

COMMANDS = (
    "tokens parse run check analyze transform derive compare pda report generate lex yacc examples completion".split()
)
_VERSION_HELP = "Show the version and the engine, and exit."


class _Commands(click.Group):
    """Imports a command only when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"toolkit.cli.commands.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # or click says "Aborted!"
            sys.exit(INTERRUPTED)


def _show_version(context: click.Context, option: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        click.echo(f"toolkit, version {__version__}\nengine: {engine()}")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--version", is_flag=True, is_eager=True, expose_value=False, callback=_show_version, help=_VERSION_HELP)
def cli() -> None:
    """flex and bison for Python. A .l file describes the words of a language, a .g file its grammar.

    \b
    Example:
      toolkit examples calc && toolkit run calc/calc.l calc/calc.g -e "2 * 21"
    """
