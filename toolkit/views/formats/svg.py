"""Renders the trees and graphs of a page as one SVG file."""

from __future__ import annotations

from collections.abc import Iterable

from toolkit.runtime.trees.tree import Tree
from toolkit.views.blocks import Block, Graph, Heading, Paragraph
from toolkit.views.pictures import canvas
from toolkit.views.pictures.canvas import Framing, NoSuchPart, Picture
from toolkit.views.pictures.graphs import draw_graph
from toolkit.views.pictures.trees import draw_tree


def render_svg(blocks: Iterable[Block], framing: Framing) -> str:
    """A part need not be in every drawing. The words that open the page are kept."""
    drawings: list[tuple[str, Picture]] = []
    words = []
    title = ""
    missing = None
    for block in blocks:
        try:
            match block:
                case Heading(text):
                    title = text
                case Paragraph(text) if not title:
                    words.append(canvas.note(text))
                case Tree():
                    drawings.append((title, draw_tree(block, framing)))
                case Graph():
                    drawings.append((block.title, draw_graph(block, framing)))
        except NoSuchPart as error:
            missing = missing or error
    if missing and not drawings:
        raise missing
    if len(drawings) > 1:
        pictures = [canvas.column([canvas.heading(title), each]) for title, each in drawings]
    else:
        pictures = [canvas.column([each]) for _, each in drawings]
    return svg_file(canvas.column([*words, canvas.rows(pictures)]))


def svg_file(picture: Picture) -> str:
    """In ASCII, so that no terminal or redirection can spoil it."""
    return canvas.on_paper(picture).svg().encode("ascii", "xmlcharrefreplace").decode()
