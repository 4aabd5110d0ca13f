"""toolkit completion"""

from __future__ import annotations

import click
from click.shell_completion import get_completion_class

from toolkit.cli.output import show


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print the script that makes Tab complete commands, flags and files.

    \b
    Example:
      eval "$(toolkit completion bash)"
    """
    completer = get_completion_class(shell)
    assert completer
    show([completer(context.find_root().command, {}, "toolkit", "_TOOLKIT_COMPLETE").source()])
