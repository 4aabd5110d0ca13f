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
    for block in (each for each in blocks if not isinstance(each, Graph)):
        match block:
            case Heading(text):
                yield "## " + _escaped(text)
            case Paragraph(text):
                yield re.sub(r"^(\d*)([-+.)])", r"\1\\\2", _escaped(text))  # or it would open a list
            case Grid():
                header, *rows = ([_escaped(cell) for cell in row] for row in fitted(block, _WIDTH)[0])
                yield from ("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
            case Listing() | Tree():
                lines = list(block.lines() if isinstance(block, Tree) else map(visible, block.lines))
                fence = "`" * max([3, *(len(run) + 1 for line in lines for run in re.findall("`+", line))])
                yield from [fence + "text", *lines, fence]
        yield ""


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&~#]", r"\\\g<0>", visible(text))
