"""A grammar while it is being rewritten."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count

from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal
from toolkit.text import limits


class TooLarge(Exception):
    """The rules of `head` take the grammar past its limit."""

    def __init__(self, head: str) -> None:
        self.head = head


@dataclass(eq=False)
class Draft:
    original: Grammar
    start: str
    bodies: dict[str, list[Symbols]]
    taken: set[str]  # names
    room: int  # how many more rules it may have
    followers: dict[str, list[str]] = field(default_factory=dict)  # the new nonterminals to print right after each

    def set(self, head: str, bodies: Iterable[Symbols]) -> None:
        """`bodies` may be computed from the old ones."""
        room = self.room + len(self.bodies[head])
        new: dict[Symbols, None] = {}
        for body in bodies:
            new[body] = None
            if len(new) > max(room, len(self.bodies[head])):
                raise TooLarge(head)
        self.bodies[head], self.room = list(new), room - len(new)

    def primed(self, origin: str) -> Symbol:
        """A new nonterminal, named as a teacher would: E', then E'' and E''', then E1."""
        stem = origin.rstrip("'")
        symbol = self.add(chain((stem + "'" * primes for primes in (1, 2, 3)), (f"{stem}{n}" for n in count(1))))
        self.followers.setdefault(origin, []).append(symbol.name)
        return symbol

    def numbered(self, stem: str, first: int = 1) -> Symbol:
        return self.add(f"{stem}{number}" for number in count(first))

    def add(self, names: Iterable[str]) -> Symbol:
        """A new nonterminal, with the first of the names that is free."""
        name = next(name for name in names if name not in self.taken)
        self.taken.add(name)
        self.bodies[name] = []
        return nonterminal(name)

    def substitute(self, head: str, is_chosen: Callable[[Symbols], bool]) -> None:
        """In the chosen bodies of `head`, replaces the first symbol, a nonterminal, by each of that one's own."""

        def new_bodies() -> Iterator[Symbols]:
            for body in self.bodies[head]:
                if is_chosen(body):
                    yield from (start + body[1:] for start in self.bodies[body[0].name])
                else:
                    yield body

        self.set(head, new_bodies())

    def done(self) -> Grammar:
        """A nonterminal left with no rule derives nothing, so the rules that use it go too."""
        bodies = self.bodies
        while gone := {nonterminal(name) for name, each in bodies.items() if not each}:
            bodies = {name: [body for body in each if gone.isdisjoint(body)] for name, each in bodies.items() if each}
        if self.start not in bodies:
            return replace(self.original, rules=(), start=self.start)
        pairs = ((name, body) for name in self._in_print_order() for body in bodies.get(name, ()))
        rules = tuple(Rule(number, name, body) for number, (name, body) in enumerate(pairs, 1))
        return replace(self.original, rules=rules, start=self.start)

    def _in_print_order(self) -> list[str]:
        order: dict[str, None] = {}
        pending = [self.start, *self.bodies][::-1]
        while pending:
            if (name := pending.pop()) not in order:
                order[name] = None
                pending += reversed(self.followers.get(name, []))
        return list(order)


def start_draft(grammar: Grammar, most_rules: int | None = None) -> Draft:
    bodies = {name: list(dict.fromkeys(rule.body for rule in rules)) for name, rules in grammar.rules_of.items()}
    room = (most_rules or limits.TRANSFORMED_RULES.value) - sum(map(len, bodies.values()))
    return Draft(grammar, grammar.start, bodies, {*grammar.nonterminals, *grammar.terminals}, room)
