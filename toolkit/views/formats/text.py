"""Renders a page for a terminal, in 80 columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from textwrap import wrap

from toolkit.runtime.trees.tree import Tree
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid, Heading, Listing, Paragraph

WIDTH = 80
_GAP = "  "
_BOLD, _FAINT, _RED = "1", "2", "1;31"


def render_text(blocks: Iterable[Block], colour: bool = False) -> Iterator[str]:
    previous = None
    for block in blocks:
        if isinstance(block, Graph):
            continue
        if previous is not None and _stand_apart(previous, block):
            yield ""
        match block:
            case Heading(text):
                yield _inked(visible(text), _BOLD if colour else "")
                yield "═" * min(len(visible(text)), WIDTH)
            case Paragraph(text):
                yield from wrap(visible(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)
            case Listing(lines):
                yield from map(visible, lines)
            case Tree():
                yield from map(_with_faint_branches, block.lines()) if colour else block.lines()
            case Grid():
                yield from _grid(block, colour)
        previous = block


def _stand_apart(above: Block, below: Block) -> bool:
    if isinstance(above, Paragraph):
        return not isinstance(below, Paragraph)
    return not isinstance(above, Heading)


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


def _grid(grid: Grid, colour: bool) -> Iterator[str]:
    rows, widths = fitted(grid)
    rows.insert(1, ["─" * width for width in widths])
    for number, row in enumerate(rows):
        inks = [_ink(cell, is_header=number == 0) if colour else "" for cell in row]
        cells = [
            wrap(cell, width, subsequent_indent="  ", break_on_hyphens=False) if len(cell) > width else [cell]
            for cell, width in zip(row, widths, strict=True)
        ]
        for line in zip_longest(*cells, fillvalue=""):
            parts = zip(line, inks, widths, strict=True)
            yield _GAP.join(_inked(text, ink) + " " * (width - len(text)) for text, ink, width in parts).rstrip()


def _ink(cell: str, is_header: bool) -> str:
    if is_header:
        return _BOLD
    is_conflict = re.fullmatch(r"[\w,/]+\d!", cell)
    return _RED if is_conflict else ""


def _inked(text: str, ink: str) -> str:
    return f"\x1b[{ink}m{text}\x1b[0m" if ink and text else text


def _with_faint_branches(line: str) -> str:
    label = line.lstrip("│├└ ")
    return _inked(line[: len(line) - len(label)], _FAINT) + label
