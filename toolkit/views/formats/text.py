"""Renders a page for a terminal, in 80 columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from textwrap import wrap

from toolkit.runtime.text import visible
from toolkit.views.blocks import Block, Grid, Heading, Paragraph

WIDTH = 80
_GAP = "  "


def render_text(blocks: Iterable[Block]) -> Iterator[str]:
    previous = None
    for block in blocks:
        if previous and not isinstance(previous, Heading) and not (type(previous) is type(block) is Paragraph):
            yield ""
        match block:
            case Heading(text):
                yield visible(text)
                yield "═" * min(len(visible(text)), WIDTH)
            case Paragraph(text):
                yield from wrap(visible(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)
            case Grid():
                yield from _grid(block)
        previous = block


def _grid(grid: Grid) -> Iterator[str]:
    rows = [[visible(cell) for cell in row] for row in [grid.header, *grid.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    room = WIDTH - len(_GAP) * (len(widths) - 1)
    if sum(widths) > room and grid.narrow:
        yield from _grid(grid.narrow)
        return
    limit = room
    while limit > 8 and sum(min(width, limit) for width in widths) > room:  # the widest columns wrap
        limit -= 1
    widths = [max(min(width, limit), 1) for width in widths]
    rows.insert(1, ["─" * width for width in widths])
    for row in rows:
        cells = [
            wrap(cell, width, subsequent_indent="  ", break_on_hyphens=False) if len(cell) > width else [cell]
            for cell, width in zip(row, widths, strict=True)
        ]
        for line in zip_longest(*cells, fillvalue=""):
            yield _GAP.join(map(str.ljust, line, widths)).rstrip()
