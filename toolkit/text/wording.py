"""How messages quote a user's text, list words and suggest a name."""

from __future__ import annotations

import errno
from collections.abc import Iterable
from unicodedata import combining, east_asian_width

from toolkit.text.catalogue import say, to_say, translated

_LONGEST_QUOTE = 40
_REASONS = {
    errno.ENOENT: to_say("no such file or directory"),
    errno.EACCES: to_say("permission denied"),
    errno.EISDIR: to_say("is a directory"),
    errno.ENOTDIR: to_say("not a directory"),
    errno.EEXIST: to_say("file exists"),
    errno.ENOSPC: to_say("no space left on device"),
    errno.EROFS: to_say("read-only file system"),
    errno.ENAMETOOLONG: to_say("file name too long"),
}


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
    """`a`, `a or b`, `a, b or c`. `last` is "or" or "and", whatever the language."""
    if len(words) < 2:
        return "".join(words)
    joined = to_say("{others} and {last}") if last == "and" else to_say("{others} or {last}")
    return translated(joined).format(others=", ".join(words[:-1]), last=words[-1])


def all_of(words: list[str]) -> str:
    return one_of(words, "and")


def reason_of(error: OSError) -> str:
    """The system gives its reasons in English."""
    reason = _REASONS.get(error.errno or 0)
    return translated(reason) if reason else (error.strerror or str(error)).lower()


def closest_name(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known if name != word}
    close = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[close[0]] if close else None


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "", cutoff: float = 0.7) -> str:
    name = closest_name(word, known, cutoff)
    return otherwise if name is None else say("did you mean {name}?", name=name)


def display_width(text: str) -> int:
    """In the columns of a terminal."""
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text if not combining(char))
