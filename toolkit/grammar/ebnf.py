"""Grammars as they are written, with EBNF operators and actions, and their expansion into plain rules.

args : '(' expr+ % ',' ')'    becomes    args      : '(' args_list ')'
                                         args_list : expr args_more
                                         args_more : ',' expr args_more | %empty
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.model import Grammar, Rule, Symbol, Word, nonterminal
from toolkit.runtime.text import Span


@dataclass(frozen=True, eq=False)
class Use:
    symbol: Symbol
    span: Span


@dataclass(frozen=True, eq=False)
class Option:
    item: Item
    span: Span  # of the operator


@dataclass(frozen=True, eq=False)
class Repetition:
    item: Item
    at_least_one: bool
    separator: Item | None
    span: Span  # of the operator


@dataclass(frozen=True, eq=False)
class Group:
    alternatives: tuple[Alternative, ...]
    span: Span


@dataclass(frozen=True, eq=False)
class Action:
    span: Span  # of the code, with its braces
    tag: str | None = None  # the C type of its value, as in <int>{ ... }


Item = Use | Option | Repetition | Group | Action


@dataclass(frozen=True, eq=False)
class Alternative:
    """`action` is the one at its end. Those in the middle are items."""

    items: tuple[Item, ...]
    span: Span
    action: Action | None = None
    precedence: str | None = None  # the token after %prec
    label: str | None = None  # the symbol of its nodes, if that is not its head
    names: tuple[str | None, ...] = ()  # of the items, as in expr[left]
    result_name: str | None = None

    def walk(self) -> Iterator[Item]:
        """Its items and its action, with all that is nested in them."""
        pending: list[Item] = [*([self.action] if self.action else []), *reversed(self.items)]
        while pending:
            item = pending.pop()
            yield item
            if isinstance(item, Group):
                yield from (inner for alternative in item.alternatives for inner in alternative.walk())
            if isinstance(item, Repetition) and item.separator:
                pending.append(item.separator)
            if isinstance(item, Option | Repetition):
                pending.append(item.item)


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

    def names(self) -> set[str]:
        """Of all its symbols."""
        uses = (item for _, each in self.rules for item in each.walk() if isinstance(item, Use))
        return {head for head, _ in self.rules} | {use.symbol.name for use in uses}


@dataclass(frozen=True)
class Helper:
    """A nonterminal that stands for an operator or a group in a rule of `owner`."""

    owner: str
    item: Option | Repetition | Group


class Expansion:
    """`grammar` has the written rules under their own numbers, then those of the `helpers`."""

    def __init__(self, written: EbnfGrammar) -> None:
        self.written = written
        self.helpers: dict[str, Helper] = {}
        self.rule_of: dict[Alternative, Rule] = {}
        self.entering: dict[Option | Repetition, Rule] = {}  # the rule that takes the first item
        self.repeating: dict[Repetition, Rule] = {}  # the rule that takes one more
        self._taken = written.names()
        self._added: list[Rule] = []
        own = [Rule(n, head, self._word(head, each), each.span) for n, (head, each) in enumerate(written.rules, 1)]
        self.rule_of.update(zip((each for _, each in written.rules), own, strict=True))
        self.grammar = Grammar((*own, *self._added), written.start, written.end, written.explicit_end)

    @cached_property
    def written_rule(self) -> dict[str, Rule]:
        """For each helper, the rule that its operator or group stands in."""
        rule_with = {item: self.rule_of[each] for _, each in self.written.rules for item in each.walk()}
        return {name: rule_with[helper.item] for name, helper in self.helpers.items()}

    def _word(self, owner: str, alternative: Alternative) -> Word:
        return tuple(symbol for item in alternative.items for symbol in self._symbols(owner, item))

    def _symbols(self, owner: str, item: Item | None) -> Word:
        match item:
            case Use(symbol):
                return (symbol,)
            case Group(alternatives):
                name = self._helper(owner, "group", item)
                for each in alternatives:
                    self.rule_of[each] = self._add(name, self._word(owner, each), each.span)
            case Option():
                name = self._helper(owner, "opt", item)
                self.entering[item] = self._add(name, self._symbols(owner, item.item), item.span)
                self._add(name, (), item.span)
            case Repetition():
                name = self._helper(owner, "list", item)
                more = self._helper(owner, "more", item) if item.at_least_one or item.separator else name
                body = (*self._symbols(owner, item.item), nonterminal(more))
                self.entering[item] = self.repeating[item] = self._add(name, body, item.span)
                if not item.at_least_one:
                    self._add(name, (), item.span)
                if more != name:
                    self.repeating[item] = self._add(more, self._symbols(owner, item.separator) + body, item.span)
                    self._add(more, (), item.span)
            case _:
                return ()
        return (nonterminal(name),)

    def _helper(self, owner: str, role: str, item: Option | Repetition | Group) -> str:
        name, count = f"{owner}_{role}", 1
        while name in self._taken:
            count += 1
            name = f"{owner}_{role}{count}"
        self._taken.add(name)
        self.helpers[name] = Helper(owner, item)
        return name

    def _add(self, head: str, body: Word, span: Span) -> Rule:
        self._added.append(Rule(len(self.written.rules) + len(self._added) + 1, head, body, span))
        return self._added[-1]
