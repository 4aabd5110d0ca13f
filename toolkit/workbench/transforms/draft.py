"""A grammar while it is being rewritten."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count

from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal
from toolkit.text import limits


class TooLarge(Exception):
    """The rules of `head` take the grammar past its limit."""

    def __init__(self, head: str) -> None:
        self.head = head


class Draft:
    def __init__(self, grammar: Grammar, most_rules: int | None = None) -> None:
        self.start = grammar.start
        self.bodies = {
            name: list(dict.fromkeys(rule.body for rule in rules)) for name, rules in grammar.rules_of.items()
        }
        self._original = grammar
        self._taken = {*grammar.nonterminals, *grammar.terminals}
        self._followers: dict[str, list[str]] = {}  # the new nonterminals to print right after each
        self._room = (most_rules or limits.TRANSFORMED_RULES.value) - sum(map(len, self.bodies.values()))

    def set(self, head: str, bodies: Iterable[Symbols]) -> None:
        """`bodies` may be computed from the old ones."""
        room = self._room + len(self.bodies[head])
        new: dict[Symbols, None] = {}
        for body in bodies:
            new[body] = None
            if len(new) > max(room, len(self.bodies[head])):
                raise TooLarge(head)
        self.bodies[head], self._room = list(new), room - len(new)

    def primed(self, origin: str) -> Symbol:
        """A new nonterminal, named as a teacher would: E', then E'' and E''', then E1."""
        stem = origin.rstrip("'")
        symbol = self.add(chain((stem + "'" * primes for primes in (1, 2, 3)), (f"{stem}{n}" for n in count(1))))
        self._followers.setdefault(origin, []).append(symbol.name)
        return symbol

    def numbered(self, stem: str, first: int = 1) -> Symbol:
        return self.add(f"{stem}{number}" for number in count(first))

    def add(self, names: Iterable[str]) -> Symbol:
        """A new nonterminal, with the first of the names that is free."""
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        self.bodies[name] = []
        return nonterminal(name)

    def substituted(self, body: Symbols) -> list[Symbols]:
        """The bodies that come from replacing its first symbol, a nonterminal, by each of that one's own."""
        return [start + body[1:] for start in self.bodies[body[0].name]]

    def done(self) -> Grammar:
        """A nonterminal left with no rule derives nothing, so the rules that use it go too."""
        bodies = self.bodies
        while gone := {nonterminal(name) for name, each in bodies.items() if not each}:
            bodies = {name: [body for body in each if gone.isdisjoint(body)] for name, each in bodies.items() if each}
        order: dict[str, None] = {}
        pending = [self.start, *self.bodies][::-1]
        while pending:
            if (name := pending.pop()) not in order:
                order[name] = None
                pending += reversed(self._followers.get(name, []))
        pairs = ((name, body) for name in order for body in bodies.get(name, ()) if self.start in bodies)
        rules = tuple(Rule(number, *pair) for number, pair in enumerate(pairs, 1))
        return replace(self._original, rules=rules, start=self.start)
