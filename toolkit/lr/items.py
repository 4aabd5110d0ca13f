"""Items, as numbers: those of one rule are consecutive, so moving the dot is adding 1.

E → E + T        E → • E + T    E → E • + T    E → E + • T    E → E + T •
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.grammar.sets import Sets

Item = int
Terminals = int  # a set, with one bit for each terminal


@dataclass(frozen=True, eq=False)
class Items:
    """`rule`, `dot` and `next` are indexed by item."""

    grammar: Grammar
    bit: dict[str, Terminals]
    rule: list[Rule]
    dot: list[int]
    next: list[Symbol | None]  # the symbol after the dot
    opening: dict[str, list[Item]]  # those of a nonterminal's rules, with the dot at their start

    @cached_property
    def sets(self) -> Sets:
        return Sets(self.grammar)

    @cached_property
    def _bit_of_symbol(self) -> dict[Symbol, Terminals]:
        none = dict.fromkeys(map(nonterminal, self.grammar.nonterminals), 0)
        return none | {terminal(name): bit for name, bit in self.bit.items()}

    def rest(self, item: Item) -> Symbols:
        return self.rule[item].body[self.dot[item] :]

    def closure(self, kernel: Iterable[Item]) -> list[Item]:
        """A dot before a nonterminal brings in its rules, with the dot at their start."""
        found, opened = list(kernel), set()
        for item in found:
            symbol = self.next[item]
            if symbol and not symbol.is_terminal and symbol not in opened:
                opened.add(symbol)
                found += self.opening[symbol.name]
        return found

    def bits(self, names: Iterable[str]) -> Terminals:
        return sum(self.bit[name] for name in set(names))

    def terminals_among(self, distinct: Iterable[Symbol]) -> Terminals:
        return sum(map(self._bit_of_symbol.__getitem__, distinct))

    def names(self, terminals: Terminals) -> Iterator[str]:
        while terminals:
            lowest = terminals & -terminals
            yield self.grammar.terminals[lowest.bit_length() - 1]
            terminals ^= lowest


def number_items(grammar: Grammar) -> Items:
    bit = {name: 1 << index for index, name in enumerate(grammar.terminals)}
    items = Items(grammar, bit, rule=[], dot=[], next=[], opening={name: [] for name in grammar.nonterminals})
    for rule in grammar.rules:
        items.opening[rule.head].append(len(items.rule))
        for dot, symbol in enumerate([*rule.body, None]):
            items.rule.append(rule)
            items.dot.append(dot)
            items.next.append(symbol)
    return items
