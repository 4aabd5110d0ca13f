"""The parts of a page. Views say what to show; a renderer decides how it looks in its format."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from toolkit.runtime.trees.tree import Tree


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Grid(NamedTuple):
    """A table. Where it is too wide, `narrow` gives the same facts in fewer columns."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    narrow: Grid | None = None


class Listing(NamedTuple):
    """Lines whose spacing matters."""

    lines: Sequence[str]


class Graph(NamedTuple):
    """`nodes` maps each name to its label and its Graphviz shape, or "lines". Only pictures show it."""

    title: str
    nodes: Mapping[str, tuple[str, str]]
    edges: Sequence[tuple[str, str, str]]  # from, to, and a label of one or more lines
    roots: Sequence[str]  # a picture starts from these, and stops when it is full
    parts: Mapping[str, Graph] = {}  # what --part may choose, besides a node
    marks: Mapping[str, str] = {}  # the nodes that are "final", or hold a "conflict"
    advice: str = ""  # for the note under a picture that is cut down
    is_tagged: bool = False  # for a script: in SVG, data-tag has the index of a node, or of both ends of an edge


Block = Heading | Paragraph | Grid | Listing | Graph | Tree


def headed(heading: str, rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Rows of a grid that belong together, with one more column, which names them in the first row alone."""
    return [[heading if index == 0 else "", *row] for index, row in enumerate(rows)]


def group_alike(cells: Mapping[str, str]) -> dict[str, str]:
    """For a narrow grid: from each column's cell, to each cell's columns. {a: 1, b: 2, c: 1} gives {1: a c, 2: b}."""
    columns: dict[str, list[str]] = {}
    for column, cell in cells.items():
        columns.setdefault(cell, []).append(column)
    return {cell: " ".join(names) for cell, names in columns.items()}
