"""The pushdown automaton of a grammar. It has one state, starts with the start symbol, and accepts by empty stack.

S -> a S b | c        standard:  ε, S / a S b    ε, S / c    a, a / ε    b, b / ε    c, c / ε
                      Greibach:  a, S / S B      c, S / ε    b, B / ε
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal, terminal


class Transition(NamedTuple):
    read: str | None
    pop: Symbol
    push: Symbols


class Configuration(NamedTuple):
    """After `position` terminals, with the top of `stack` first; `taken` is the next move, if there is one."""

    position: int
    stack: Symbols
    taken: Transition | None


class Pushdown:
    """Greibach-style, each move reads the terminal that opens its rule, so the grammar must be in that form."""

    def __init__(self, grammar: Grammar, greibach: bool) -> None:
        self.grammar = grammar
        self._greibach = greibach

    @cached_property
    def transitions(self) -> list[Transition]:
        """One for each rule, then one for each terminal that a rule pushes."""
        moves = [self._move(rule) for rule in self.grammar.rules]
        pushed = dict.fromkeys(each.name for move in moves for each in move.push if each.is_terminal)
        return moves + [_match(name) for name in pushed]

    def _move(self, rule: Rule) -> Transition:
        if self._greibach and rule.body:
            return Transition(rule.body[0].name, nonterminal(rule.head), rule.body[1:])
        return Transition(None, nonterminal(rule.head), rule.body)

    def run(self, derivation: Iterable[Rule]) -> Iterator[Configuration]:
        """The accepting run that follows a leftmost derivation."""
        rules, position = iter(derivation), 0
        stack: Symbols = (nonterminal(self.grammar.start),)
        while stack:
            move = _match(stack[0].name) if stack[0].is_terminal else self._move(next(rules))
            yield Configuration(position, stack, move)
            stack = move.push + stack[1:]
            if move.read is not None:
                position += 1
        yield Configuration(position, stack, None)


def _match(name: str) -> Transition:
    return Transition(name, terminal(name), ())
