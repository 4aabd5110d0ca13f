"""Finds the command, runs it, and turns errors into messages and an exit status."""

from __future__ import annotations

import io
import os
import sys
from importlib import import_module

import click

import toolkit
from toolkit.cli import terminal
from toolkit.spec.sizes import room_for_nesting
from toolkit.text import progress

COMMANDS = (
    "tokens parse run check analyze transform derive compare pda report generate lex yacc examples completion".split()
)
_VERSION_HELP = "Show the version and the engine, and exit."
_INTERRUPTED = 130  # as a shell reports Ctrl-C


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
            sys.exit(_INTERRUPTED)


def _show_version(context: click.Context, option: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        click.echo(f"toolkit, version {toolkit.__version__}\nengine: {toolkit.engine()}")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--version", is_flag=True, is_eager=True, expose_value=False, callback=_show_version, help=_VERSION_HELP)
def cli() -> None:
    """flex and bison for Python. A .l file describes the words of a language, a .g file its grammar.

    \b
    Example:
      toolkit examples calc && toolkit run calc/calc.l calc/calc.g -e "2 * 21"
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # ASCII only means that no locale was chosen, and it cannot draw a tree.
            stream.reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="toolkit")
    progress.watcher = terminal.with_progress if terminal.is_terminal(sys.stderr) else None
    try:
        try:
            with room_for_nesting():
                cli(arguments, prog_name="toolkit")
        finally:
            sys.stdout.flush()
    except toolkit.ToolkitError as error:
        terminal.tell_failure(error)
        sys.exit(2 if isinstance(error, toolkit.FileError) else 1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except MemoryError:
        sys.exit("toolkit: error: out of memory")
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        terminal.tell(toolkit.Diagnostic(f"cannot read or write: {error.strerror}"))
        sys.exit(2)
