"""A grammar as a translation scheme: plain rules, with markers that say what to build, and when.

Each symbol leaves one value on a stack, and a marker replaces the top values by one. Since markers travel with
their symbols, any rewriting of the rules still builds the trees and runs the actions of the rules as written.

    e : e '+' t | t        e → e + t ⟨1⟩ | t ⟨2⟩        rewritten:  e → t ⟨2⟩ e'    e' → + t ⟨1⟩ e' | ε
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Literal, NamedTuple

from toolkit.grammar.ebnf import Action, CompoundPart, EbnfGrammar
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal
from toolkit.grammar.naming import HelperNames


class Marker(NamedTuple):
    """It takes `size` values, which lie under `delay` others if it was moved to the right.

    A `rule` or a `group` ends an alternative. An `action` stands inside one, and reads `peek` values without taking
    them. `none` and `list` make an absent option and an empty list, and `append` adds the last value to the first.
    `same` keeps the first value.
    """

    kind: Literal["rule", "group", "action", "none", "list", "append", "same"]
    size: int = 0
    action: Action | None = None
    rule: int = 0  # the number of the rule that it ends
    level: str | None = None  # the token whose precedence that rule has
    peek: int = 0
    delay: int = 0
    is_late: bool = False  # the values above it may be trees already, which its node must come before

    @property
    def is_silent(self) -> bool:
        """Whether no one can tell when it happens."""
        return self.kind != "rule" and self.action is None


class Origin(NamedTuple):
    """A nonterminal serves the rules of `owner`, and starts with `inputs` values that it makes into one."""

    owner: str
    inputs: int = 0
    item: CompoundPart | None = None  # the operator or the group that it stands for
    site: Hashable = None  # where a list was joined with what follows it, if it comes of that


class MarkedGrammar:
    """It starts with no rule: `marking.py` fills it, and the passes of `rewriting/` change it in place."""

    def __init__(self, written: EbnfGrammar, heads: list[str], names: HelperNames) -> None:
        self.written = written
        self.own = frozenset(heads)  # the nonterminals that the user wrote
        self.bodies: dict[str, list[Symbols]] = {head: [] for head in heads}
        self.origins = {head: Origin(head) for head in heads}
        self.markers: dict[Symbol, Marker] = {}
        self._symbols: dict[Marker, Symbol] = {}
        self._names = names

    def marker(self, marker: Marker) -> Symbol:
        """To the grammar, a marker is a nonterminal that derives only ε."""
        if marker not in self._symbols:
            self._symbols[marker] = symbol = nonterminal(f"\0{len(self._symbols)}")
            self.markers[symbol] = marker
        return self._symbols[marker]

    def helper(self, origin: Origin, suffix: str = "") -> str:
        """A new nonterminal: e', e'' and so on, or with a suffix, e_list, e_list2."""
        owner = origin.owner.rstrip("'")
        name = self._names.suffixed(owner, suffix) if suffix else self._names.primed(owner)
        self.bodies[name], self.origins[name] = [], origin
        return name

    def effect(self, symbol: Symbol) -> int:
        """By how much it makes the stack grow."""
        if symbol in self.markers:
            return 1 - self.markers[symbol].size
        return 1 if symbol.is_terminal else 1 - self.origins[symbol.name].inputs

    def is_call(self, symbol: Symbol) -> bool:
        return not symbol.is_terminal and symbol not in self.markers

    def prune(self) -> None:
        """Drops the nonterminals that no start symbol reaches any more."""

        def used(name: str) -> Iterator[str]:
            return (each.name for body in self.bodies[name] for each in body if self.is_call(each))

        reached = set(closure(self.written.starts, used))
        self.bodies = {name: bodies for name, bodies in self.bodies.items() if name in reached}

    def grammar(self) -> Grammar:
        pairs = [(name, body) for name, bodies in self.bodies.items() for body in bodies]
        pairs += ((symbol.name, ()) for symbol in self.markers)
        rules = tuple(Rule(number, *pair) for number, pair in enumerate(pairs, 1))
        written = self.written
        return Grammar(rules, written.start, written.end, written.explicit_end, written.other_starts)


def size_of(bodies: list[Symbols]) -> int:
    """In symbols, with the head of each rule."""
    return len(bodies) + sum(map(len, bodies))
