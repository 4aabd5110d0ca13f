"""Shows results in each format, and diagnostics."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

import click

from toolkit.cli.options import chosen
from toolkit.cli.terminal import takes_colour, tell
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import visible
from toolkit.views.blocks import Block
from toolkit.views.formats.choices import FILE_FORMATS
from toolkit.views.formats.json_text import render_json
from toolkit.views.formats.svg import render_svg
from toolkit.views.formats.text import render_text
from toolkit.views.pictures.canvas import Framing, NoSuchPart


@contextmanager
def reporting() -> Iterator[DiagnosticLog]:
    """Shows the warnings and notes of the block. After an error, the exception carries them."""
    log = DiagnosticLog()
    try:
        with log.collecting():
            yield log
    except ToolkitError:  # not about a spec
        tell(*log.in_order())
        raise
    log.stop_on_errors()
    tell(*log.in_order())


def show(lines: Iterable[str], output: TextIO | None = None) -> None:
    (output or sys.stdout).writelines(line + "\n" for line in lines)


def show_json(data: Any) -> None:
    show([render_json(data)])


def show_page(form: str, page: Callable[[], Iterable[Block]], data: Callable[[], Any]) -> None:
    """Only the one that the format needs is computed."""
    if form != "svg" and chosen("part"):
        raise click.UsageError(say("--part is about a picture: add --format svg"))
    if form == "json":
        show_json(data())
    elif form == "svg":
        with framed() as framing:
            show([render_svg(page(), framing)])
    elif form == "text":
        show(render_text(page(), takes_colour(sys.stdout)))
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):  # as their readers expect, whatever the code page
            sys.stdout.reconfigure(encoding="utf-8", errors="toolkit")
        show(FILE_FORMATS[form].render(page()))


def tell_idle_table_options(method: str | None) -> None:
    """--accept and --cells are each about one kind of table."""
    if method == "ll1" and chosen("accept"):
        tell(Diagnostic(say("--accept is about LR tables: add --method slr, for example"), severity="note"))
    if method != "ll1" and chosen("cells"):
        tell(Diagnostic(say("--cells is about the LL(1) table: add --method ll1"), severity="note"))


@contextmanager
def framed() -> Iterator[Framing]:
    """What the options say about a picture."""
    context = click.get_current_context()
    framing = Framing(context.meta["part"], context.meta["whole"])
    try:
        yield framing
    except NoSuchPart as error:
        raise click.UsageError(
            visible(say("there is no part {part}: {error}", part=framing.part, error=error))
        ) from None
