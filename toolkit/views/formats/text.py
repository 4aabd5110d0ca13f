"""Renders a page for a terminal, in 80 columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from textwrap import wrap

from toolkit.runtime.text import visible
from toolkit.runtime.tree import Tree
from toolkit.views.blocks import Block, Graph, Grid, Heading, Listing, Paragraph

WIDTH = 80
_GAP = "  "


def render_text(blocks: Iterable[Block]) -> Iterator[str]:
    previous = None
    for block in (each for each in blocks if not isinstance(each, Graph)):
        if (
            previous is not None
            and not isinstance(previous, Heading)
            and not (type(previous) is type(block) is Paragraph)
        ):
            yield ""
        match block:
            case Heading(text):
                yield visible(text)
                yield "═" * min(len(visible(text)), WIDTH)
            case Paragraph(text):
                yield from wrap(visible(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)
            case Listing(lines):
                yield from map(visible, lines)
            case Tree():
                yield from block.lines()
            case Grid():
                yield from _grid(block)
        previous = block


def fitted(grid: Grid, width: int = WIDTH) -> tuple[list[list[str]], list[int]]:
    """The rows to show, header first, and the width of each column. The widest columns must wrap."""
    rows = [[visible(cell) for cell in row] for row in [grid.header, *grid.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    limit = room = width - len(_GAP) * (len(widths) - 1)
    if sum(widths) > room and grid.narrow:
        return fitted(grid.narrow, width)
    while limit > 8 and sum(min(each, limit) for each in widths) > room:
        limit -= 1
    return rows, [max(min(each, limit), 1) for each in widths]


def _grid(grid: Grid) -> Iterator[str]:
    rows, widths = fitted(grid)
    rows.insert(1, ["─" * width for width in widths])
    for row in rows:
        cells = [
            wrap(cell, width, subsequent_indent="  ", break_on_hyphens=False) if len(cell) > width else [cell]
            for cell, width in zip(row, widths, strict=True)
        ]
        for line in zip_longest(*cells, fillvalue=""):
            yield _GAP.join(map(str.ljust, line, widths)).rstrip()
