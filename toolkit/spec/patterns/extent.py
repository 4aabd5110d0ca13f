"""Where a pattern ends: at the first blank that no quote, bracket, backslash or `(?x:` protects."""

from __future__ import annotations

import re
from collections.abc import Iterator
from unicodedata import category

from toolkit.text.documents import Span

_PIECE = re.compile(
    r"""  \\[^\n] | "(?>(?:\\[^\n]|[^"\\\n])*)"
        | \[ \^?+ \]?+ (?> (?: \[:\^?[A-Za-z]+:\] | \\[^\n] | [^\]\\\n] )* ) \]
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
    modes = [extended]  # for each group that is open, whether it ignores blanks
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
            flags_on, flags_off = piece["on"] or "", piece["off"] or ""
            modes.append((modes[-1] or "x" in flags_on) and "x" not in flags_off)
        elif piece["close"] and len(modes) > 1:
            modes.pop()
        position = piece.end()
    return position, ignored


def pattern_pieces(pattern: Span) -> Iterator[Span]:
    """Each `{NAME}`, escape, string, bracket or other character. It need not be a sound pattern."""
    text, position = pattern.document.text, pattern.start
    braced = re.compile(r"\\[pPu]\{[^{}\n]*\}|\{[^\W\d][\w-]*\}")
    end, ignored = pattern_extent(pattern)
    while piece := braced.match(text, position, end) or _PIECE.match(text, position, end):
        if position not in ignored:
            yield Span(pattern.document, *piece.span())
        position = ignored.get(position, piece.end())


def odd_character(pattern: Span) -> Span | None:
    """One that was likely pasted for an operator: a no-break or invisible space, a curly quote, a dash in a range."""
    if pattern.text.isascii() or len(pattern.text) == 1:
        return None
    for piece in _PIECE.finditer(pattern.document.text, pattern.start, pattern.end):
        text, span = piece[0], Span(pattern.document, *piece.span())
        if len(text) == 1 and text != " " and category(text) in ("Zs", "Cf"):
            return span
        if text in "“‘" and re.match(r"\W*\w+[”’]|[^\w|*+]+[”’]", pattern.text[span.end - pattern.start :]):
            return span
        if text.startswith("[") and (found := re.search(r"(?<=^\[)ˆ|(?<=\w)[–—−](?=\w)", text)):
            return span.part(*found.span())
    return None
