"""The `toolkit` command, as click sees it."""

from __future__ import annotations

import re
import sys
from copy import copy
from importlib import import_module
from inspect import cleandoc

import click
import click.parser

from toolkit import __version__, engine
from toolkit.cli.language import LANG_HELP, lend_catalogue
from toolkit.cli.terminal import INTERRUPTED
from toolkit.text.catalogue import LANGUAGES, say, to_say, translated

COMMANDS = (
    "tokens parse run check analyze transform derive compare regex pda mark report playground "
    "generate lex yacc lsp examples completion"
).split()
_VERSION_HELP = to_say("Show the version and the engine, and exit.")
_PLACEHOLDERS = (
    to_say("COMMAND"),
    to_say("INPUT"),
    to_say("TEXT"),
    to_say("NAME"),
    to_say("FILE"),
    to_say("DIR"),
    to_say("PATH"),
    to_say("PART"),
    to_say("INTEGER RANGE"),
    to_say("INTEGER"),
)


class _Commands(click.Group):
    """Imports a command only when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return in_spoken_language(import_module(f"toolkit.cli.commands.{cmd_name}").command)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # or click says "Aborted!"
            sys.exit(INTERRUPTED)


def in_spoken_language(command: click.Command) -> click.Command:
    """A copy that takes --lang, with its help translated. The command itself was made once, for every language."""
    lend_catalogue(click.core, click.decorators, click.exceptions, click.formatting, click.parser, click.types)
    command = copy(command)
    command.help = "\n\n".join(map(_translated_paragraph, cleandoc(command.help or "").split("\n\n")))
    command.params = list(map(copy, command.params))
    if command.add_help_option:  # the stand-ins read their own flags
        # `main` has obeyed it already. Here it is listed and checked.
        command.params.append(
            click.Option(["--lang"], type=click.Choice(LANGUAGES), expose_value=False, help=LANG_HELP)
        )
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            parameter.help = translated(parameter.help or "")
            if parameter.type.name.upper() in _PLACEHOLDERS:
                parameter.metavar = parameter.metavar or parameter.type.name.upper()
        parameter.metavar = parameter.metavar and _translated_placeholders(parameter.metavar)
    if isinstance(command, click.Group):
        command.subcommand_metavar = _translated_placeholders(command.subcommand_metavar)
    return command


def _translated_placeholders(usage: str) -> str:
    return re.sub("|".join(_PLACEHOLDERS), lambda found: translated(found[0]), usage)


def _translated_paragraph(text: str) -> str:
    """One that starts with click's mark for "do not wrap" is an example, whose commands stay as they are."""
    return text.replace("Example:", say("Example:"), 1) if text.startswith("\b") else translated(text)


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
