"""The formats that `--format` offers for a page."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from toolkit.views.blocks import Block
from toolkit.views.formats.dot import render_dot
from toolkit.views.formats.latex import render_latex
from toolkit.views.formats.markdown import render_markdown


class FileFormat(NamedTuple):
    """A format for another program to read, which needs only the blocks and is always written in UTF-8."""

    render: Callable[[Iterable[Block]], Iterable[str]]
    only_draws: bool = False  # it shows trees and graphs alone, so it is for the pages that have some


FILE_FORMATS = {
    "md": FileFormat(render_markdown),
    "latex": FileFormat(render_latex),
    "dot": FileFormat(render_dot, only_draws=True),
}

# Three formats need more than blocks: text a terminal's colours, json the data, and svg a framing.
PAGE_FORMATS = ("text", "json", *(name for name, each in FILE_FORMATS.items() if not each.only_draws))
DRAWING_FORMATS = (*(name for name, each in FILE_FORMATS.items() if each.only_draws), "svg")
