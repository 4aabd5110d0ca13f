"""Grammars as they are written, with EBNF operators and actions. `lowering.py` turns them into plain rules.

args : '(' expr+ % ',' ')'    is an Alternative of three parts: a Use, a Repetition and a Use
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from toolkit.grammar.model import Symbol
from toolkit.text.documents import Span

NO_PRECEDENCE = "%no-default-prec"  # as a rule's %prec: no token is called so


@dataclass(frozen=True, eq=False)
class Use:
    """A symbol, where a rule names it."""

    symbol: Symbol
    span: Span


@dataclass(frozen=True, eq=False)
class Option:
    """`x?`"""

    item: Part
    span: Span  # of the operator


@dataclass(frozen=True, eq=False)
class Repetition:
    """`x*` or `x+`, and `x+ % ','` with a separator."""

    item: Part
    at_least_one: bool
    separator: Part | None
    span: Span  # of the operator


@dataclass(frozen=True, eq=False)
class Group:
    """`(x y | z)`"""

    alternatives: tuple[Alternative, ...]
    span: Span


@dataclass(frozen=True, eq=False)
class Action:
    """`{ ... }`"""

    span: Span  # of the code, with its braces
    tag: str | None = None  # the C type of its value, as in <int>{ ... }


class Splice(NamedTuple):
    """An alternative as it was written. Each of its `parts` is an inlined alternative, or None for just one item."""

    head: str  # empty for a group's
    alternative: Alternative
    parts: tuple[Splice | None, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class JointAction(Action):
    """It ends an alternative that others were inlined in, and does what their actions and its own would do."""

    splice: Splice


CompoundPart = Option | Repetition | Group
Part = Use | CompoundPart | Action


class Expectation(NamedTuple):
    """A `%expect` or `%expect-rr` in a rule. It is about the mid-rule `action` beside it, if there is one."""

    directive: str
    conflicts: int
    span: Span
    action: Action | None = None


@dataclass(frozen=True, eq=False)
class Alternative:
    """`action` is the one at its end. Those in the middle are items."""

    items: tuple[Part, ...]
    span: Span
    action: Action | None = None
    precedence: str | None = None  # the token after %prec
    label: str | None = None  # the symbol of its nodes, if that is not its head
    names: tuple[str | None, ...] = ()  # of the items, as in expr[left]
    result_name: str | None = None
    expectations: tuple[Expectation, ...] = ()
    rank: int = 0  # the number after %dprec

    def uses(self) -> list[Use]:
        """The symbols that it names, however deep."""
        return [item for item in self.walk() if isinstance(item, Use)]

    def inner_alternatives(self) -> list[Alternative]:
        """Those of its groups, however deep."""
        return [each for item in self.walk() if isinstance(item, Group) for each in item.alternatives]

    def walk(self) -> Iterator[Part]:
        """Its items and its action, with all that is nested in them."""
        pending: list[Part] = list(reversed(self.items))
        while pending:
            item = pending.pop()
            yield item
            if isinstance(item, Group):
                yield from (inner for alternative in item.alternatives for inner in alternative.walk())
            if isinstance(item, Repetition) and item.separator:
                pending.append(item.separator)
            if isinstance(item, Option | Repetition):
                pending.append(item.item)
        if self.action:
            yield self.action


class Precedence(NamedTuple):
    """A higher level binds more tightly. The associativity is left, right, nonassoc or precedence."""

    level: int
    associativity: str

    def against(self, token: Precedence) -> str | None:
        """Whether to shift the token, reduce the rule that has this precedence, or make it an error."""
        if self.level != token.level:
            return "shift" if token.level > self.level else "reduce"
        return {"left": "reduce", "right": "shift", "nonassoc": "error"}.get(token.associativity)


@dataclass(frozen=True)
class EbnfGrammar:
    """`rules` holds each alternative with its head, in file order."""

    rules: tuple[tuple[str, Alternative], ...]
    start: str
    end: str = "$"
    explicit_end: bool = False
    precedence: Mapping[str, Precedence] = field(default_factory=dict)
    expected_conflicts: int = 0
    expected_reduce_reduce: int = 0
    other_starts: tuple[str, ...] = ()  # the b and c of `%start a b c`

    @property
    def starts(self) -> tuple[str, ...]:
        return self.start, *self.other_starts

    def starting_with(self, start: str) -> EbnfGrammar:
        return replace(self, start=start, other_starts=tuple(name for name in self.starts if name != start))

    def settle(self, level: str | None, terminal: str) -> str | None:
        """What precedence makes of a rule that has the `level` of some token, against a terminal; None if nothing."""
        if level is None or level not in self.precedence or terminal not in self.precedence:
            return None
        return self.precedence[level].against(self.precedence[terminal])

    def names(self) -> set[str]:
        """Of all its symbols."""
        uses = (item for _, each in self.rules for item in each.uses())
        return {head for head, _ in self.rules} | {use.symbol.name for use in uses}


def spelt_with(part: Alternative | Part, spell: Callable[[Use | Action], str]) -> str:
    """With its brackets and operators. `spell` writes a symbol or an action, which it may leave out."""
    match part:
        case Alternative(items):
            return " ".join(filter(None, (spelt_with(item, spell) for item in items))) or "ε"
        case Group(alternatives):
            return f"({' | '.join(spelt_with(each, spell) for each in alternatives)})"
        case Option(item):
            return spelt_with(item, spell) + "?"
        case Repetition(item, at_least_one, separator):
            repeated = spelt_with(item, spell) + ("+" if at_least_one else "*")
            return f"{repeated} % {spelt_with(separator, spell)}" if separator else repeated
    return spell(part)
