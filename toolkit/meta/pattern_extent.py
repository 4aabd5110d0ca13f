"""Where a pattern ends: at the first blank that no quote, bracket, backslash or `(?x:` protects."""

from __future__ import annotations

import re
from unicodedata import category

from toolkit.runtime.text import Span

_PIECE = re.compile(
    r"""  \\[^\n] | "(?:\\[^\n]|[^"\\\n])*+"
        | \[ \^?+ \]?+ (?: \[:\^?[A-Za-z]+:\] | \\[^\n] | [^\]\\\n] )*+ \]
        | (?P<unclosed> ["\[] [^\n]* )
        | (?P<comment> \(\?\# [^)]* \) )
        | (?P<open> \( (?: \? (?P<on>[A-Za-z]*) (?: - (?P<off>[A-Za-z]*) )? : )? )
        | (?P<close> \) )
        | (?P<blank> [ \t\n] )
        | [\s\S]""",
    re.X,
)
_IGNORED_UNDER_X = re.compile(r"[ \t\n]+|/\*.*?\*/", re.S)


def pattern_extent(rest: Span, extended: bool = False) -> tuple[int, dict[int, int]]:
    """The offset where the pattern ends, and the stretches inside it to ignore, from start to end."""
    text, position = rest.document.text, rest.start
    modes = [extended]
    ignored = {}
    while piece := _PIECE.match(text, position, rest.end):
        if modes[-1] and (filler := _IGNORED_UNDER_X.match(text, position, rest.end)):
            piece = filler
            ignored[position] = piece.end()
        elif piece["blank"]:
            break
        elif piece["comment"]:
            ignored[position] = piece.end()
        elif piece["open"]:
            modes.append("x" not in (piece["off"] or "") and ("x" in (piece["on"] or "") or modes[-1]))
        elif piece["close"] and len(modes) > 1:
            modes.pop()
        position = piece.end()
    return position, ignored


def odd_space(pattern: Span) -> Span | None:
    """A no-break or invisible space that is neither the whole pattern, nor in quotes or brackets."""
    if pattern.text.isascii() or len(pattern.text) == 1:
        return None
    pieces = _PIECE.finditer(pattern.document.text, pattern.start, pattern.end)
    found = next(
        (each for each in pieces if len(each[0]) == 1 and category(each[0]) in ("Zs", "Cf") and each[0] != " "), None
    )
    return found and Span(pattern.document, *found.span())
