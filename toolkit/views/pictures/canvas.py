"""What all pictures share. Text is monospaced, so that its width is known without a font."""

from __future__ import annotations

import html
from collections.abc import Iterable
from textwrap import wrap
from typing import NamedTuple

from toolkit.text.wording import display_width, visible

FONT = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace"
INK, FAINT, LINE = "#1d2433", "#5f6b7e", "#66738a"
BLUE, PALE_BLUE = "#2450a8", "#e8efff"  # nonterminals and states
GREEN, PALE_GREEN = "#1a6b45", "#e3f6ea"  # terminals, and states that accept
RED, PALE_RED = "#b3261e", "#fde8e6"
_WIDEST, _APART, _MARGIN = 1300, 40, 14
_CHARACTER = 0.605  # the width of a character, in font sizes


class Picture(NamedTuple):
    width: float
    height: float
    body: str

    def svg(self, title: str = "") -> str:
        width, height = round(self.width), round(self.height)
        title_element = f"<title>{escaped(title)}</title>" if title else ""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            f' font-family="{FONT}" xml:space="preserve" style="white-space: pre">'
            f"{title_element}{self.body}</svg>"
        )


class Framing(NamedTuple):
    """What to draw of something large: from a `part` of it, and `whole` or cut down."""

    part: str | None = None
    whole: bool = False


class NoSuchPart(Exception):
    """Its argument says which parts there are."""


def escaped(text: str) -> str:
    return html.escape(visible(text))


def shortened(text: str, most: int) -> str:
    text = visible(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def text_width(text: str, size: int = 14) -> float:
    return display_width(visible(text)) * size * _CHARACTER


def text(x: float, y: float, words: str, fill: str = INK, size: int = 14, anchor: str = "middle") -> str:
    """`y` is the middle of the line."""
    place = f'x="{x:.1f}" y="{y + 0.35 * size:.1f}" text-anchor="{anchor}"'
    return f'<text {place} font-size="{size}" fill="{fill}">{escaped(words)}</text>'


def box(x: float, y: float, width: float, radius: int, stroke: str, fill: str) -> str:
    """Around a line of text, from its left edge and its middle."""
    place = f'x="{x:.1f}" y="{y - 12:.1f}" width="{width:.1f}" height="24"'
    return f'<rect {place} rx="{radius}" stroke="{stroke}" fill="{fill}"/>'


def path(steps: str, fill: str = "none") -> str:
    return f'<path d="{steps}" stroke="{LINE}" stroke-width="1.3" fill="{fill}"/>'


def moved(x: float, y: float, body: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{body}</g>'


def heading(words: str) -> Picture:
    return Picture(text_width(words, 16), 20, f'<g font-weight="bold">{text(0, 10, words, INK, 16, "start")}</g>')


def note(words: str) -> Picture:
    lines = wrap(words, 90, break_on_hyphens=False)
    body = "".join(text(0, 8 + 17 * row, line, FAINT, 12, "start") for row, line in enumerate(lines))
    return Picture(max(text_width(line, 12) for line in lines), 17 * len(lines), body)


def column(pictures: Iterable[Picture], gap: int = 12) -> Picture:
    width, height, parts = 0.0, 0.0, []
    for picture in pictures:
        parts.append(moved(0, height, picture.body))
        width, height = max(width, picture.width), height + picture.height + gap
    return Picture(width, max(height - gap, 0), "\n".join(parts))


def rows(pictures: Iterable[Picture]) -> Picture:
    """Side by side, for as long as they fit."""
    lines: list[Picture] = []
    for picture in pictures:
        if lines and (x := lines[-1].width + _APART) + picture.width <= _WIDEST:
            _, height, body = lines.pop()
            picture = Picture(x + picture.width, max(height, picture.height), body + moved(x, 0, picture.body))
        lines.append(picture)
    return column(lines, _APART)


def on_paper(picture: Picture) -> Picture:
    """With a white ground, so that a dark viewer does not swallow the lines."""
    ground = '<rect width="100%" height="100%" fill="white"/>'
    return Picture(
        picture.width + 2 * _MARGIN, picture.height + 2 * _MARGIN, ground + moved(_MARGIN, _MARGIN, picture.body)
    )
