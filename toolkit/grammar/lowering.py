"""EBNF operators become plain rules."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import Grammar, Rule, Symbols, nonterminal
from toolkit.text.documents import Span


@dataclass(frozen=True)
class Helper:
    """A nonterminal that stands for an operator or a group in a rule of `owner`."""

    owner: str
    item: Option | Repetition | Group


class LoweredGrammar:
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

    def _word(self, owner: str, alternative: Alternative) -> Symbols:
        return tuple(symbol for item in alternative.items for symbol in self._symbols(owner, item))

    def _symbols(self, owner: str, item: Part | None) -> Symbols:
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

    def _add(self, head: str, body: Symbols, span: Span) -> Rule:
        self._added.append(Rule(len(self.written.rules) + len(self._added) + 1, head, body, span))
        return self._added[-1]


def lower(written: EbnfGrammar) -> LoweredGrammar:
    return LoweredGrammar(written)


def last_terminal(items: tuple[Part, ...]) -> str | None:
    return next(
        (item.symbol.name for item in reversed(items) if isinstance(item, Use) and item.symbol.is_terminal), None
    )


def operator_variants(alternative: Alternative, ranked: Container[str | None]) -> list[tuple[Part, ...]]:
    """`e ('+' | '*') e` is one rule for each operator, since each has its own precedence."""
    items = alternative.items
    for index, item in reversed(list(enumerate(items))):
        if isinstance(item, Use) and item.symbol.is_terminal:
            break
        if isinstance(item, Group) and all(
            len(each.items) == 1 and not each.action and last_terminal(each.items) in ranked
            for each in item.alternatives
        ):
            return [(*items[:index], *each.items, *items[index + 1 :]) for each in item.alternatives]
    return [items]
