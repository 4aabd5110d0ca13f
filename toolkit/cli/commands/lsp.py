"""toolkit lsp"""

from __future__ import annotations

import os
import sys

import click

from toolkit.cli.language import language_in
from toolkit.editor.protocol.stdio import serve
from toolkit.editor.specs.service import SpecService
from toolkit.text.catalogue import spoken_language, to_say


@click.command("lsp")
@click.option("--stdio", is_flag=True, expose_value=False, help=to_say("Changes nothing; some editors pass it."))
def command() -> None:
    """Serve an editor, as a language server for .l, .g and .y files.

    The editor starts it, and talks to it on standard input and output. None of the specs' code is run.

    \b
    Example:
      toolkit lsp
    """
    is_language_chosen = language_in(sys.argv[1:]) or os.environ.get("TOOLKIT_LANG")
    serve(SpecService(), spoken_language() if is_language_chosen else None)
