"""Regular expressions as trees, and the rules of a scanner."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from toolkit.lexing.charset import CharSet
from toolkit.text.documents import Span


@dataclass(frozen=True)
class Sequence:
    """`ab`. With no parts, it is the empty word."""

    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Choice:
    """`a|b`"""

    options: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    """`a{2,5}`, and so `a*`, `a+` and `a?`. With no `most`, there is no bound."""

    body: Pattern
    least: int
    most: int | None


Pattern = CharSet | Sequence | Choice | Repeat


def literal(text: str) -> Pattern:
    return Sequence(tuple(CharSet.of(char) for char in text))


def fixed_length(pattern: Pattern) -> int | None:
    """The length of all its matches, if they have only one."""
    match pattern:
        case Sequence(parts):
            lengths = [fixed_length(part) for part in parts]
            return None if None in lengths else sum(filter(None, lengths))
        case Choice(options):
            distinct = {fixed_length(option) for option in options}
            return distinct.pop() if len(distinct) == 1 else None
        case Repeat(body, least, most):
            length = fixed_length(body)
            return length * least if length is not None and least == most else None
    return 1


@dataclass(frozen=True)
class PatternRule:
    """`<conditions>^pattern/trailing`. Rules are numbered from 1, and the lower number wins a tie."""

    number: int
    pattern: Pattern
    span: Span
    conditions: tuple[str, ...] = ("INITIAL",)
    at_line_start: bool = False
    trailing: Pattern | None = None


@dataclass(frozen=True)
class RuleSet:
    """All that decides how a text is cut. `universe` is every character that an input may hold."""

    rules: tuple[PatternRule, ...]
    conditions: tuple[str, ...]
    universe: CharSet
    end_rules: Mapping[str, int]  # the <<EOF>> rule of each start condition that has one
    used_definitions: frozenset[str] = frozenset()
