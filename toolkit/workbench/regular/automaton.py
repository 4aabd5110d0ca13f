"""A finite automaton as a sheet gives it: named states, labelled moves, starts and finals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.graphs import closure
from toolkit.lexing.charset import CharSet
from toolkit.lexing.queries import sample
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, SpecError

EPSILON = ""  # the symbol of an ε-move, which no letter can be taken for


class Arc(NamedTuple):
    source: str
    symbol: str
    target: str


@dataclass(frozen=True)
class FiniteAutomaton:
    """A word is a tuple of symbols. A symbol stands for itself, unless `classes` gives it several characters."""

    states: tuple[str, ...]
    symbols: tuple[str, ...]  # without EPSILON
    moves: tuple[Arc, ...]
    starts: tuple[str, ...]
    finals: frozenset[str]
    classes: Mapping[str, CharSet] = field(default_factory=dict)  # such as [a-z]; no two symbols share a character
    rules: Mapping[str, int] = field(default_factory=dict)  # in a scanner, the rule that each final state accepts

    @cached_property
    def targets(self) -> dict[tuple[str, str], list[str]]:
        """For each state and symbol that have a move."""
        found: dict[tuple[str, str], list[str]] = {}
        for source, symbol, target in dict.fromkeys(self.moves):
            found.setdefault((source, symbol), []).append(target)
        return found

    @cached_property
    def _ranks(self) -> dict[str, int]:
        return {state: rank for rank, state in enumerate(self.states)}

    @property
    def is_deterministic(self) -> bool:
        is_certain = all(symbol != EPSILON and len(each) == 1 for (_, symbol), each in self.targets.items())
        return is_certain and len(self.starts) == 1

    @property
    def is_complete(self) -> bool:
        return all((state, symbol) in self.targets for state in self.states for symbol in self.symbols)

    def in_order(self, states: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(set(states), key=self._ranks.__getitem__))

    def closure(self, states: Iterable[str]) -> tuple[str, ...]:
        """The states that ε-moves reach from `states`."""
        return self.in_order(closure(states, lambda state: self.targets.get((state, EPSILON), ())))

    def move(self, states: Iterable[str], symbol: str) -> tuple[str, ...]:
        """Where one move on `symbol` leads, before any ε-move."""
        return self.in_order(target for state in states for target in self.targets.get((state, symbol), ()))

    def accepts(self, word: Iterable[str]) -> bool:
        states = self.closure(self.starts)
        for letter in word:
            symbol = self.symbol_of(letter)
            states = () if symbol is None else self.closure(self.move(states, symbol))
        return not self.finals.isdisjoint(states)

    def symbol_of(self, letter: str) -> str | None:
        """The symbol that reads a letter, which may be its class."""
        if letter in self.symbols and letter not in self.classes:
            return letter
        return next((name for name, chars in self.classes.items() if len(letter) == 1 and ord(letter) in chars), None)

    def letter_of(self, symbol: str) -> str:
        """A letter that the symbol reads."""
        return sample(self.classes[symbol]) if symbol in self.classes else symbol


class TooManyStates(SpecError):
    """An automaton has outgrown its limit."""


def check_size(state_count: int, limit: limits.Limit = limits.TEXTBOOK_STATES) -> None:
    if state_count > limit.value:
        message = say("this takes an automaton of more than {count} states", count=limit.value)
        raise TooManyStates(Diagnostic(message, help=limit.help()))
