"""A grammar as a translation scheme: plain rules, with markers that say what to build, and when.

Each symbol leaves one value on a stack, and a marker replaces the top values by one. Since markers travel with
their symbols, any rewriting of the rules still builds the trees and runs the actions of the rules as written.

    e : e '+' t | t        e → e + t ⟨1⟩ | t ⟨2⟩        rewritten:  e → t ⟨2⟩ e'    e' → + t ⟨1⟩ e' | ε
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count
from typing import Literal, NamedTuple

from toolkit.grammar.ebnf import Action, EbnfGrammar, Group, Option, Part, Repetition, Use
from toolkit.grammar.graphs import closure
from toolkit.grammar.lowering import last_terminal, operator_variants
from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal
from toolkit.grammar.useful import productive


class Marker(NamedTuple):
    """It takes `size` values, which lie under `delay` others if it was moved to the right.

    A `rule` or a `group` ends an alternative. An `action` stands inside one, and reads `peek` values without taking
    them. `none` and `list` make an absent option and an empty list, and `append` adds the last value to the first.
    """

    kind: Literal["rule", "group", "action", "none", "list", "append"]
    size: int = 0
    action: Action | None = None
    rule: int = 0  # the number of the rule that it ends
    level: str | None = None  # the token whose precedence that rule has
    peek: int = 0
    delay: int = 0

    @property
    def is_silent(self) -> bool:
        """Whether no one can tell when it happens."""
        return self.kind != "rule" and self.action is None


class Origin(NamedTuple):
    """A nonterminal serves the rules of `owner`, and starts with `inputs` values that it makes into one."""

    owner: str
    inputs: int = 0
    item: Option | Repetition | Group | None = None


class MarkedGrammar:
    def __init__(self, written: EbnfGrammar) -> None:
        self.written = written
        self.bodies: dict[str, list[Symbols]] = {head: [] for head, _ in written.rules}
        self.origins = {name: Origin(name) for name in self.bodies}
        self.own = frozenset(self.bodies)  # the nonterminals that the user wrote
        self.markers: dict[Symbol, Marker] = {}
        self._symbols: dict[Marker, Symbol] = {}
        self._taken = written.names()
        self._counts: dict[str, Iterator[str]] = {}
        for number, (head, alternative) in enumerate(written.rules, 1):
            for items in operator_variants(alternative, written.precedence):
                level = alternative.precedence or last_terminal(items)
                end = Marker("rule", len(items), alternative.action, number, level)
                self.bodies[head].append((*self._word(head, items), self.marker(end)))
        finishing = productive(self.grammar())
        for name, bodies in self.bodies.items():
            self.bodies[name] = [
                body for body in bodies if all(each.is_terminal or each.name in finishing for each in body)
            ]
        self.prune()

    def marker(self, marker: Marker) -> Symbol:
        """To the grammar, a marker is a nonterminal that derives only ε."""
        if marker not in self._symbols:
            self._symbols[marker] = symbol = nonterminal(f"\0{len(self._symbols)}")
            self.markers[symbol] = marker
        return self._symbols[marker]

    def helper(self, origin: Origin, role: str = "") -> str:
        """A new nonterminal: e', e'' and so on, or with a role, e_list, e_list2."""
        stem = origin.owner.rstrip("'") + ("_" + role if role else "")
        first = [stem] if role else [stem + "'" * primes for primes in (1, 2, 3)]
        names = self._counts.setdefault(stem, chain(first, (f"{stem}{number}" for number in count(2))))
        name = next(name for name in names if name not in self._taken and name not in self.origins)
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
        def used(name: str) -> Iterator[str]:
            return (each.name for body in self.bodies[name] for each in body if self.is_call(each))

        reached = set(closure([self.written.start], used))
        self.bodies = {name: bodies for name, bodies in self.bodies.items() if name in reached}

    def grammar(self) -> Grammar:
        pairs = [(name, body) for name, bodies in self.bodies.items() for body in bodies]
        pairs += ((symbol.name, ()) for symbol in self.markers)
        rules = tuple(Rule(number, *pair) for number, pair in enumerate(pairs, 1))
        return Grammar(rules, self.written.start, self.written.end, self.written.explicit_end)

    def _word(self, owner: str, items: tuple[Part, ...]) -> Symbols:
        return tuple(
            self.marker(Marker("action", action=item, peek=index))
            if isinstance(item, Action)
            else self._symbol(owner, item)
            for index, item in enumerate(items)
        )

    def _symbol(self, owner: str, item: Part) -> Symbol:
        assert not isinstance(item, Action)
        if isinstance(item, Use):
            return item.symbol
        role = {Group: "group", Option: "opt", Repetition: "list"}[type(item)]
        name = self.helper(Origin(owner, 0, item), role)
        if isinstance(item, Group):
            for each in item.alternatives:
                is_bare = len(each.items) == 1 and not each.action
                end = () if is_bare else (self.marker(Marker("group", len(each.items), each.action)),)
                self.bodies[name].append((*self._word(owner, each.items), *end))
        elif isinstance(item, Option):
            self.bodies[name] = [(self._symbol(owner, item.item),), (self.marker(Marker("none")),)]
        else:
            self.bodies[name] = [(self.marker(Marker("list")), *self._filling(owner, item))]
        return nonterminal(name)

    def _filling(self, owner: str, item: Repetition) -> Symbols:
        """What fills a list that is already on the stack."""
        element, more = self._symbol(owner, item.item), nonterminal(self.helper(Origin(owner, 1, item), "more"))
        first: Symbols = (element, self.marker(Marker("append", 2)), more)
        again = first
        if item.separator:
            again = (self._symbol(owner, item.separator), element, self.marker(Marker("append", 3)), more)
        self.bodies[more.name] = [again, ()]
        if item.at_least_one:
            return first
        if not item.separator:
            return (more,)
        some = self.helper(Origin(owner, 1, item), "some")
        self.bodies[some] = [first, ()]
        return (nonterminal(some),)
