"""Colour and progress. Both are only for a terminal, and NO_COLOR turns colour off."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Generator, Iterable
from typing import Any, TextIO

from toolkit.text.diagnostics import Diagnostic, ToolkitError, help_label
from toolkit.text.wording import visible

INTERRUPTED = 130  # as a shell reports Ctrl-C
_PATIENCE = 0.7  # seconds before progress shows
_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def takes_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR")


def tell(*diagnostics: Diagnostic, colour: bool | None = None, carets: bool = True) -> None:
    """`colour` overrules the terminal. Without `carets`, the line of the spec is not quoted."""
    if colour is None:
        colour = takes_colour(sys.stderr)
    for diagnostic in diagnostics:
        lines = _coloured(diagnostic) if colour else str(diagnostic).split("\n")
        if diagnostic.span and not carets:
            del lines[1:3]
        if colour:
            import click  # it makes colours work on Windows; a build is spared its import

            click.echo("\n".join(lines), err=True, color=True)
        else:
            print("\n".join(lines), file=sys.stderr)


def tell_failure(error: ToolkitError) -> None:
    """With what the C compiler said first, if anything."""
    for line in str(error).removesuffix(ToolkitError.__str__(error)).splitlines():
        print(visible(line), file=sys.stderr)
    tell(*error.diagnostics)


def _coloured(diagnostic: Diagnostic) -> list[str]:
    import click

    lines, colour = str(diagnostic).split("\n"), _COLOURS[diagnostic.severity]
    place, severity, message = lines[0].partition(f" {diagnostic.severity}:")
    lines[0] = (
        click.style(place, bold=True) + click.style(severity, colour, bold=True) + click.style(message, bold=True)
    )
    if diagnostic.span:
        for index, ink in ((1, None), (2, colour)):
            margin, bar, text = lines[index].partition("|")
            lines[index] = click.style(margin + bar, "blue") + click.style(text, ink)
    if diagnostic.help:
        index = 3 if diagnostic.span else 1
        lines[index] = lines[index].replace(help_label(), click.style(help_label(), "green", bold=True), 1)
    return lines


def with_progress(steps: Iterable[Any], counting: str) -> Generator[Any]:
    """Once a loop has run for a while, a line counts its steps, or its share of a range. It is wiped at the end."""
    start = time.monotonic()
    due, line = start + _PATIENCE, ""
    try:
        for count, step in enumerate(steps):
            if (now := time.monotonic()) > due:
                done = f"{count / len(steps):.0%}" if isinstance(steps, range) else f"{count:,}"
                due, line = now + 0.1, f"{counting}: {done} ({now - start:.0f} s)"
                print("\r" + line, end="", file=sys.stderr, flush=True)
            yield step
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)
