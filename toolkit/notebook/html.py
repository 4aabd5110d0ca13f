"""Renders a page as a fragment of HTML. Its styles are inline, and its text has the colour of the notebook's theme."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from toolkit.host.dot import NoLayout
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.views.blocks import Block, Graph, Grid, Heading, Listing, Paragraph
from toolkit.views.formats.svg import render_svg
from toolkit.views.formats.text import fitted
from toolkit.views.pictures.canvas import BLUE, FONT, PALE_RED, RED, Framing, escaped, shortened

_MOST_BLOCKS = 120
_MOST_ROWS = 100  # of a table or a listing
_LONGEST = 1000  # characters in a cell or a line
_WIDTH = 160  # past this, a table's narrow form reads better

_CODE = f"font-family: {FONT}; font-size: 13px; white-space: pre-wrap; text-align: left"
_CELL = "border: 1px solid #8886; padding: 2px 8px; text-align: left"
_CONFLICT = re.compile(r"(?:,\w+|/\w+| )!$")  # as in 1,2! or s3/r2!
_EDGES = {"error": RED, "warning": "#c77700", "note": BLUE}


def render_html(blocks: Iterable[Block | Diagnostic]) -> str:
    """A long page keeps its end, where the verdict is."""
    page = list(blocks)
    if len(page) > _MOST_BLOCKS:
        page[_MOST_BLOCKS - 10 : -10] = [Paragraph("…")]
    # Without these classes, a notebook takes what stands between two $ for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_block, page))}</div>'


def _block(block: Block | Diagnostic) -> str:
    match block:
        case Heading(text):
            return f'<h4 style="margin: 14px 0 6px">{_text(text)}</h4>'
        case Paragraph(text):
            return f'<p style="margin: 4px 0">{_text(text)}</p>'
        case Grid():
            return _table(block)
        case Listing(lines):
            return _listing(lines)
        case Diagnostic():
            edge = _EDGES.get(block.severity, BLUE)
            lines = str(block).split("\n")
            return f'<div style="border-left: 4px solid {edge}; padding-left: 8px">{_listing(lines)}</div>'
        case Tree() | Graph():
            return _picture(block)


def _text(text: str) -> str:
    return escaped(shortened(text, _LONGEST))


def _scrolling(html: str) -> str:
    return f'<div style="overflow-x: auto; margin: 6px 0">{html}</div>'


def _cut_note(total: int) -> str:
    if total <= _MOST_ROWS:
        return ""
    return _block(Paragraph(say("These are the first {shown} of {total} rows.", shown=_MOST_ROWS, total=total)))


def _listing(lines: Sequence[str]) -> str:
    text = "\n".join(map(_text, lines[:_MOST_ROWS]))
    return _scrolling(f'<pre style="{_CODE}; white-space: pre; margin: 0">{text}</pre>') + _cut_note(len(lines))


def _table(grid: Grid) -> str:
    (header, *rows), _ = fitted(grid, _WIDTH)
    head = "".join(f'<th style="{_CELL}; background: #8882">{_text(cell)}</th>' for cell in header)
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows[:_MOST_ROWS])
    style = f"{_CODE}; border-collapse: collapse; table-layout: auto; margin: 0"
    table = f'<table style="{style}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    return _scrolling(table) + _cut_note(len(rows))


def _cell(text: str) -> str:
    alarm = f"; color: {RED}; background: {PALE_RED}" if _CONFLICT.search(text) else ""
    return f'<td style="{_CELL}{alarm}">{_text(text)}</td>'


def _picture(block: Tree | Graph) -> str:
    try:
        return _scrolling(render_svg([block], Framing()))
    except NoLayout:
        return _block(Paragraph(say("Install Graphviz to see this as a picture.")))
