"""How messages quote a user's text, list words and suggest a name."""

from __future__ import annotations

from collections.abc import Iterable
from unicodedata import combining, east_asian_width

_LONGEST_QUOTE = 40


def visible(text: str) -> str:
    """The text with escapes for whatever a terminal would hide or obey."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else _escape(char) for char in text)


def _escape(char: str) -> str:
    if "\udc80" <= char <= "\udcff":  # a byte that was not valid UTF-8
        return f"\\x{ord(char) - 0xDC00:02x}"
    return ascii(char)[1:-1]


def quoted(text: str) -> str:
    """The text as a message shows it: in quotes, visible, and cut if it is long."""
    shown = visible(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")
    return f'"{shown}"' if "'" in shown else f"'{shown}'"


def one_of(words: list[str], last: str = "or") -> str:
    """`a`, `a or b`, `a, b or c`."""
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "", cutoff: float = 0.7) -> str:
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known if name != word}
    close = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=cutoff)
    return f"did you mean {by_lower_case[close[0]]}?" if close else otherwise


def display_width(text: str) -> int:
    """In the columns of a terminal."""
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text if not combining(char))
