"""The parts of a page. Views say what to show; a renderer decides how it looks in its format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Grid(NamedTuple):
    """A table. Where it is too wide, `narrow` gives the same facts in fewer columns."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    narrow: Grid | None = None


Block = Heading | Paragraph | Grid
