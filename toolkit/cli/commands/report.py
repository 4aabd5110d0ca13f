"""toolkit report"""

from __future__ import annotations

import sys
from pathlib import Path

import click

from toolkit.cli import options
from toolkit.cli.inputs import ActionFailed, Files
from toolkit.cli.output import show, tell_idle_table_options
from toolkit.cli.reading import paths_of
from toolkit.cli.terminal import tell
from toolkit.cli.watch import watchable
from toolkit.host.files import write
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.text.catalogue import say, to_say
from toolkit.text.wording import visible
from toolkit.views.report.page import Page
from toolkit.workbench.inspection import inspect


@click.command("report", cls=options.LinkingCommand)
@options.files_argument("[X.l] [X.g] [INPUT]")
@options.input_options
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default="report.html",
    show_default=True,
    help=to_say("The page."),
)
@options.method_option
@options.start_option
@options.cells_option
@options.accept_option
@options.with_option
@watchable
def command(names: tuple[str, ...], text: str | None, output: Path, method: str | None) -> None:
    """Write one page that shows the specs and steps through a parse.

    It opens offline. It is written even if a spec or the input is wrong, with the errors in place.

    \b
    Example:
      toolkit report specs/calc.l specs/calc.g -e "2 * (3 + 4)" -o calc.html
    """
    if is_scanner(output.name) or is_grammar(output.name):
        raise click.UsageError(
            say("{output} is the name of a spec; give the page one such as report.html", output=output)
        )
    files = Files.from_names(names, text)
    pipeline, told = files.pipeline(method), []
    try:
        with files.running_code(divert_output=True):
            found = inspect(pipeline, files.document() if files.has_input else None, options.chosen("linked"))
    except ActionFailed as failure:
        found, told = inspect(pipeline, None), [failure.diagnostic]
        found.log.add(told)
    if found.study:
        tell_idle_table_options(found.study.method)
    page = Page(found, options.chosen("cells"), options.chosen("accept") == "textbook")
    if str(output) == "-":
        sys.stdout.buffer.write(page.html().encode())
    else:
        write(output, page.html().encode(), [*map(Path, names), *paths_of(files.scanner, files.grammar)])
    tell(*(each for each in found.log.in_order() if each not in told), *page.warnings)
    if str(output) != "-":
        show([visible(say("wrote {output}", output=output))])
    if found.log.failed:
        raise SystemExit(1)
