"""A context-free grammar as textbooks define it: no operators, no actions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from toolkit.text.documents import Span


class Symbol(NamedTuple):
    """A terminal and a nonterminal may share a name, as in `type : "type" IDENT`."""

    name: str
    is_terminal: bool


def terminal(name: str) -> Symbol:
    return Symbol(name, True)


def nonterminal(name: str) -> Symbol:
    return Symbol(name, False)


Symbols = tuple[Symbol, ...]


@dataclass(frozen=True)
class Rule:
    """`head → body`"""

    number: int
    head: str
    body: Symbols
    span: Span | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Grammar:
    """`end` names the end of input. With `explicit_end`, the start rules spell it out: `Z -> S $`."""

    rules: tuple[Rule, ...]
    start: str
    end: str = "$"
    explicit_end: bool = False
    other_starts: tuple[str, ...] = ()  # the end may follow them too, and what they lead to is of use

    @property
    def starts(self) -> tuple[str, ...]:
        return self.start, *self.other_starts

    @cached_property
    def rules_of(self) -> dict[str, list[Rule]]:
        """The rules of each nonterminal, in the order they are written."""
        found: dict[str, list[Rule]] = {}
        for rule in self.rules:
            found.setdefault(rule.head, []).append(rule)
        used = (symbol.name for rule in self.rules for symbol in rule.body if not symbol.is_terminal)
        for name in (*self.starts, *used):
            found.setdefault(name, [])
        return found

    @cached_property
    def nonterminals(self) -> tuple[str, ...]:
        return tuple(self.rules_of)

    @cached_property
    def terminals(self) -> tuple[str, ...]:
        """In the order they appear, with the end of input last."""
        names = (symbol.name for rule in self.rules for symbol in rule.body if symbol.is_terminal)
        return (*dict.fromkeys(name for name in names if name != self.end), self.end)

    @cached_property
    def _rank(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.terminals)}

    def in_order(self, terminals: Iterable[str]) -> list[str]:
        return sorted(terminals, key=self._rank.__getitem__)

    def keeping(self, rules: Iterable[Rule]) -> Grammar:
        return replace(self, rules=tuple(rules))

    def without_end(self) -> Grammar:
        """The same language, with no end of input spelt in the rules."""
        end = terminal(self.end)
        rules = (replace(rule, body=tuple(each for each in rule.body if each != end)) for rule in self.rules)
        return replace(self, rules=tuple(rules), explicit_end=False)

    def with_end(self) -> Grammar:
        """`Z -> S $`. The start symbol must be in no body."""
        end = terminal(self.end)
        rules = (replace(rule, body=(*rule.body, end)) if rule.head == self.start else rule for rule in self.rules)
        return replace(self, rules=tuple(rules), explicit_end=True)

    def renamed(self, terminals: Mapping[str, str]) -> Grammar:
        def new(symbol: Symbol) -> Symbol:
            return terminal(terminals.get(symbol.name, symbol.name)) if symbol.is_terminal else symbol

        return self.keeping(replace(rule, body=tuple(map(new, rule.body))) for rule in self.rules)
