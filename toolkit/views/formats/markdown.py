"""Renders a page as Markdown, with GitHub's tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from toolkit.runtime.trees.tree import Tree
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid, Heading, Listing, Paragraph
from toolkit.views.formats.text import fitted

_WIDTH = 140  # past this, a table's narrow form reads better


def render_markdown(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Heading(text):
                yield "## " + _escaped(text)
            case Paragraph(text):
                yield re.sub(r"^(\d*)([-+.)])", r"\1\\\2", _escaped(text))  # or it would open a list
            case Grid():
                yield from _table(block)
            case Listing(lines):
                yield from _fenced(list(map(visible, lines)))
            case Tree():
                yield from _fenced(list(block.lines()))
            case Graph():
                continue
        yield ""


def _table(grid: Grid) -> Iterator[str]:
    cells, _ = fitted(grid, _WIDTH)
    header, *rows = ([_escaped(cell) for cell in row] for row in cells)
    for row in [header, ["---"] * len(header), *rows]:
        yield "| " + " | ".join(row) + " |"


def _fenced(lines: list[str]) -> list[str]:
    """The fence is longer than any run of backquotes inside it."""
    longest = max((len(run) for line in lines for run in re.findall("`+", line)), default=0)
    fence = "`" * max(3, longest + 1)
    return [fence + "text", *lines, fence]


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&~#]", r"\\\g<0>", visible(text))
