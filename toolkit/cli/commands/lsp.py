"""toolkit lsp"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from toolkit.cli import options
from toolkit.cli.inputs import Files
from toolkit.cli.output import reporting
from toolkit.runtime.arguments import typed_parameters
from toolkit.text.catalogue import say, to_say
from toolkit.text.joined import files_of

if TYPE_CHECKING:
    from toolkit.editor.language.service import LanguageService


@click.command("lsp")
@click.argument("names", nargs=-1, metavar="[[X.l] X.g]", type=click.Path())
@click.option(
    "--language",
    "is_for_language",
    is_flag=True,
    help=to_say("Serve the language that the specs describe. The scanner's actions then run at each edit."),
)
@options.method_option
@options.start_option
@options.param_option
@click.option("--stdio", is_flag=True, expose_value=False, help=to_say("Changes nothing; some editors pass it."))
def command(names: tuple[str, ...], is_for_language: bool, method: str | None) -> None:
    """Serve an editor, as a language server for .l, .g and .y files.

    The editor starts it, and talks to it on standard input and output. None of the specs' code is run,
    except with --language.

    \b
    Example:
      toolkit lsp --language specs/json.l specs/json.g
    """
    # Imported here, since `toolkit --help` loads every command.
    from toolkit.editor.protocol.stdio import serve
    from toolkit.editor.specs.service import SpecService

    if not is_for_language and (names or method or options.chosen("start") or options.chosen("param")):
        raise click.UsageError(say("specs and their options go with --language; the editor opens the others"))
    serve(_language_of(names, method) if is_for_language else SpecService())


def _language_of(names: tuple[str, ...], method: str | None) -> LanguageService:
    from toolkit.editor.language.service import LanguageService

    if not names:
        raise click.UsageError(say("a grammar (.g, .y or .g4) is missing"))
    files = Files.from_names(names, None).require_grammar()
    if files.has_input:
        raise click.UsageError(say("{name} is no spec of the language; the editor opens the texts", name=files.input))
    loader = files.loader(method)
    with reporting() as log:
        parser = loader.parser(log)
    params = typed_parameters(options.chosen("param"), parser._tables.parameters)
    return LanguageService(parser, files_of(files.scanner, files.grammar), params, pipeline=loader.pipeline)
