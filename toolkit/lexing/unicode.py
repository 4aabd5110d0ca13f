"""What Unicode says of characters: their properties, as in `\\p{Lu}`, and their cases.

The `regex` package knows every property. Where it is missing, as in a browser, Python itself knows the commonest.
"""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import groupby
from typing import TypeVar

from toolkit.lexing.charset import ASCII, POSIX_CLASSES, CharSet

_Answer = TypeVar("_Answer")

_CATEGORIES = """
    L=Letter Lu=Uppercase_Letter Ll=Lowercase_Letter Lt=Titlecase_Letter Lm=Modifier_Letter Lo=Other_Letter
    M=Mark Mn=Nonspacing_Mark Mc=Spacing_Mark Me=Enclosing_Mark
    N=Number Nd=Decimal_Number Nl=Letter_Number No=Other_Number
    P=Punctuation Pc=Connector_Punctuation Pd=Dash_Punctuation Ps=Open_Punctuation Pe=Close_Punctuation
    Pi=Initial_Punctuation Pf=Final_Punctuation Po=Other_Punctuation
    S=Symbol Sm=Math_Symbol Sc=Currency_Symbol Sk=Modifier_Symbol So=Other_Symbol
    Z=Separator Zs=Space_Separator Zl=Line_Separator Zp=Paragraph_Separator
    C=Other Cc=Control Cf=Format Cs=Surrogate Co=Private_Use Cn=Unassigned
"""
_TESTS: dict[str, Callable[[str], bool]] = {
    "Lowercase": str.islower,
    "Uppercase": str.isupper,
    "Cased": lambda char: char.islower() or char.istitle(),
    "XID_Start": lambda char: char.isidentifier() and char != "_",
    "XID_Continue": lambda char: f"a{char}".isidentifier(),
}
KNOWN_WITHOUT_REGEX = tuple(_TESTS)  # besides the general categories


class RegexMissing(Exception):
    """Only `regex` could tell whether there is such a property."""


@cache
def unicode_property(name: str) -> CharSet | None:
    """The characters of `\\p{name}`, or None if Unicode has no such property."""
    try:
        import regex
    except ImportError:
        return _property_without_regex(name)
    try:
        runs = regex.compile(rf"\p{{{name}}}+").finditer(_every_character())
    except regex.error:
        return None
    return CharSet(tuple((run.start(), run.end() - 1) for run in runs)) or None


def _property_without_regex(name: str) -> CharSet:
    key, _, value = _loosely(name).rpartition("=")
    for names in (each.split("=") for each in _CATEGORIES.split()):
        if key in ("", "gc", "generalcategory") and value in map(_loosely, names):
            return CharSet.from_ranges(run for category, run in _category_runs() if category.startswith(names[0]))
    for known, test in _TESTS.items():
        if _loosely(known) == _loosely(name):
            return CharSet.from_ranges(run for has_it, run in _runs(test) if has_it)
    raise RegexMissing


def _loosely(name: str) -> str:
    """Unicode compares names without their case, blanks, hyphens and underscores."""
    return "".join(char for char in name.lower() if char not in " -_")


@cache
def _every_character() -> str:
    return "".join(map(chr, range(sys.maxunicode + 1)))


@cache
def _category_runs() -> list[tuple[str, tuple[int, int]]]:
    return _runs(unicodedata.category)


def _runs(answer_for: Callable[[str], _Answer]) -> list[tuple[_Answer, tuple[int, int]]]:
    """The ranges of characters that get one answer, each with that answer."""
    runs, start = [], 0
    for answer, members in groupby(map(answer_for, _every_character())):
        end = start + len(list(members))
        runs.append((answer, (start, end - 1)))
        start = end
    return runs


@cache
def _case_groups() -> list[list[str]]:
    """The letters beyond ASCII that differ only by case, such as Σ, σ and ς."""
    groups: dict[str, list[str]] = {}
    for char in map(chr, unicode_property("Cased") or ()):
        if not char.isascii():
            groups.setdefault(char.casefold(), []).append(char)
    return [group for group in groups.values() if len(group) > 1]


@cache
def either_case(chars: CharSet, beyond_ascii: bool) -> CharSet:
    """The set with the other cases of its letters. `k` never matches the Kelvin sign, nor `s` the long s."""
    others = [chr(code).swapcase() for code in chars & POSIX_CLASSES["alpha"]]
    if beyond_ascii and chars - ASCII:
        others += [char for group in _case_groups() if any(ord(each) in chars for each in group) for char in group]
    return chars | CharSet.of(others)
