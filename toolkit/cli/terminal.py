"""Colour and progress. Both are only for a terminal, and NO_COLOR turns colour off."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Generator, Iterable
from typing import Any, TextIO

import click

from toolkit.runtime.scanning.buffer import CHUNK
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed
from toolkit.text.wording import visible

_PATIENCE = 0.7  # seconds before progress shows
_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def takes_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR")


def tell(*diagnostics: Diagnostic) -> None:
    for diagnostic in diagnostics:
        if takes_colour(sys.stderr):
            click.echo(_coloured(diagnostic), err=True)
        else:
            print(diagnostic, file=sys.stderr)


def tell_failure(error: ToolkitError) -> None:
    """With what the C compiler said first, if anything."""
    for line in str(error).removesuffix(ToolkitError.__str__(error)).splitlines():
        print(visible(line), file=sys.stderr)
    tell(*error.diagnostics)


def _coloured(diagnostic: Diagnostic) -> str:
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
        lines[index] = lines[index].replace("help:", click.style("help:", "green", bold=True), 1)
    return "\n".join(lines)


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


class WatchedInput(DocumentFeed):
    """Shows how much of a long input has been read, until it is closed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        watched = len(document) if is_terminal(sys.stderr) else 0
        self._chunks = with_progress(range(0, watched, CHUNK), "input read")

    def read(self, size: int | None = -1, /) -> str:
        next(self._chunks, None)
        return super().read(size)

    def close(self) -> None:
        self._chunks.close()
