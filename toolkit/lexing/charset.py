"""Sets of characters, as sorted ranges of code points."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from string import punctuation

_MOST_RANGES = 12  # in a label


@dataclass(frozen=True)
class CharSet:
    """`ranges` are inclusive, sorted, and neither overlap nor touch: `[a-cx]` is ((97, 99), (120, 120))."""

    ranges: tuple[tuple[int, int], ...] = ()

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(ranges):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(high, merged[-1][1])
            else:
                merged.append((low, high))
        return CharSet(tuple(merged))

    @staticmethod
    def of(chars: Iterable[str]) -> CharSet:
        return CharSet.from_ranges((ord(char), ord(char)) for char in chars)

    @staticmethod
    def union(sets: Iterable[CharSet]) -> CharSet:
        return CharSet.from_ranges(each for chars in sets for each in chars.ranges)

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet.from_ranges(self.ranges + other.ranges)

    def __invert__(self) -> CharSet:
        lows = [0, *(high + 1 for _, high in self.ranges)]
        highs = [*(low - 1 for low, _ in self.ranges), sys.maxunicode]
        return CharSet(tuple((low, high) for low, high in zip(lows, highs, strict=True) if low <= high))

    def __sub__(self, other: CharSet) -> CharSet:
        return ~(~self | other)

    def __and__(self, other: CharSet) -> CharSet:
        return self - ~other

    def __contains__(self, code: int) -> bool:
        index = bisect_right(self.ranges, (code, sys.maxunicode))
        return index > 0 and code <= self.ranges[index - 1][1]

    def __iter__(self) -> Iterator[int]:
        return (code for low, high in self.ranges for code in range(low, high + 1))

    def __len__(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)


def _between(*pairs: str) -> CharSet:
    return CharSet.from_ranges((ord(pair[0]), ord(pair[-1])) for pair in pairs)


UNICODE = ~CharSet()
BYTES = _between("\x00\xff")
ASCII = _between("\x00\x7f")
NEWLINE = CharSet.of("\n")

POSIX_CLASSES = {
    "alnum": _between("09", "AZ", "az"),
    "alpha": _between("AZ", "az"),
    "blank": CharSet.of(" \t"),
    "cntrl": _between("\x00\x1f", "\x7f"),
    "digit": _between("09"),
    "graph": _between("!~"),
    "lower": _between("az"),
    "print": _between(" ~"),
    "punct": _between("!/", ":@", "[`", "{~"),
    "space": _between("\t\r", " "),
    "upper": _between("AZ"),
    "xdigit": _between("09", "AF", "af"),
}


def chars_label(chars: CharSet) -> str:
    """A set of characters as a pattern would write it."""

    def char(code: int) -> str:
        text = chr(code)
        if text in "\\]^-" and len(chars) > 1:
            return "\\" + text
        if text.isprintable():
            return text
        return repr(text)[1:-1] if code < 256 else f"\\u{{{code:X}}}"

    def member(low: int, high: int) -> str:
        """Nobody knows the order of signs by heart, so a short range of them is spelt out."""
        if high - low < 2 or (high - low < 8 and chr(low) in punctuation and chr(high) in punctuation):
            return "".join(map(char, range(low, high + 1)))
        return f"{char(low)}-{char(high)}"

    if chars == UNICODE:
        return "(?s:.)"
    if chars == UNICODE - NEWLINE:
        return "."
    if len(chars) == 1:
        text = char(chars.ranges[0][0])
        return f'"{text}"' if text in " .,ε" else text
    sign, side = smaller_side(chars)
    members = [member(low, high) for low, high in side.ranges[:_MOST_RANGES]]
    if len(side.ranges) > _MOST_RANGES:
        members.append("…")
    return f"[{sign}{''.join(members)}]"


def smaller_side(chars: CharSet) -> tuple[str, CharSet]:
    """What to write between brackets: the set itself, or `^` and its complement."""
    if len(chars) > len(UNICODE) // 2:
        return "^", ~chars
    return "", chars
