"""Precedence, as bison applies it: where a rule could end or a token could go on, their levels decide.

In `e → e + e ⟨1⟩`, the loop that reads the right operand cannot see the ⟨1⟩ that waits after it. So that operand gets
its own copy of the loop, which knows the level of the waiting rule. This is precedence climbing, as a grammar.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Symbol, Symbols, nonterminal
from toolkit.grammar.sets import Sets
from toolkit.ll.marked_grammar import MarkedGrammar, Marker, size_of


def next_rule(marked: MarkedGrammar, nullable: set[str], word: Symbols) -> Marker | None:
    """The first rule to end if the word reads nothing."""
    seen = set()
    pending = list(reversed(word))
    while pending:
        symbol = pending.pop()
        if symbol in marked.markers:
            if marked.markers[symbol].kind == "rule":
                return marked.markers[symbol]
        elif symbol.is_terminal or symbol.name not in nullable:
            return None
        elif symbol not in seen:
            seen.add(symbol)
            empty = (
                body
                for body in marked.bodies[symbol.name]
                if all(not each.is_terminal and each.name in nullable for each in body)
            )
            pending += reversed(next(empty))
    return None


def copy_operands(marked: MarkedGrammar, budget: Budget) -> dict[str, Marker]:
    """Gives, for each copy, a rule that waits for it."""
    if not marked.written.precedence:
        return {}
    copies = _Copies(marked, Sets(marked.grammar()))
    try:
        marked.bodies.update(copies.all_bodies(budget))
    except Exhausted:
        return {}
    finally:
        marked.prune()
    return copies.waiting


class _Copies:
    def __init__(self, marked: MarkedGrammar, sets: Sets) -> None:
        self.waiting: dict[str, Marker] = {}
        self._marked = marked
        self._sets = sets
        self._base = dict(marked.bodies)
        self._copies: dict[tuple[str, int], str] = {}  # by original and level
        self._pending = [(name, name) for name in self._base]  # each nonterminal, and its original
        self._going_on: dict[str, set[str]] = {}

    def all_bodies(self, budget: Budget) -> dict[str, list[Symbols]]:
        """Of the nonterminals, and of the copies that they turn out to need."""
        found = {}
        for name, original in self._pending:
            budget.spend(size_of(self._base[original]))
            found[name] = [tuple(self._rewritten(name, original, body)) for body in self._base[original]]
        return found

    def _last(self, body: Symbols) -> Symbol | None:
        """The symbol that ends the body, unless a rule ends after it."""
        markers = self._marked.markers
        last = next((each for each in reversed(body) if each not in markers or markers[each].kind == "rule"), None)
        return None if last in markers else last

    def _goes_on(self, name: str) -> set[str]:
        """The tokens that could extend the nonterminal, at a point where only its caller knows what would end."""

        def tails(name: str) -> Iterator[str]:
            return (last.name for last in map(self._last, self._base[name]) if last and not last.is_terminal)

        if name not in self._going_on:
            vanishing = (each for each in closure([name], tails) if each in self._sets.nullable)
            open_ended = (
                each for each in vanishing if not next_rule(self._marked, self._sets.nullable, (nonterminal(each),))
            )
            self._going_on[name] = set().union(*(self._sets.first[each] for each in open_ended))
        return self._going_on[name]

    def _rewritten(self, name: str, original: str, body: Symbols) -> Iterator[Symbol]:
        for index, symbol in enumerate(body):
            rest, waiting = body[index + 1 :], None
            if self._marked.is_call(symbol) and self._is_operand(symbol, rest, original):
                waiting = next_rule(self._marked, self._sets.nullable, rest) or self.waiting.get(name)
            if waiting and waiting.level in self._marked.written.precedence:
                yield self._copy(symbol.name, waiting)
            else:
                yield symbol

    def _is_operand(self, symbol: Symbol, rest: Symbols, head: str) -> bool:
        """Whether a token with a precedence could either extend the symbol, or come once its rule has ended."""
        markers, sets = self._marked.markers, self._sets
        # Only what stands before the end of the rule competes with the symbol for the next token.
        within = tuple(takewhile(lambda each: each not in markers or markers[each].kind != "rule", rest))
        if not sets.is_nullable(within):
            return False
        going_on, following = self._goes_on(symbol.name), sets.first_of(rest)
        if sets.is_nullable(rest):
            following |= sets.follow[head]
        disputed = going_on & following & self._marked.written.precedence.keys()
        return bool(disputed) and going_on.isdisjoint(sets.first_of(within))

    def _copy(self, original: str, waiting: Marker) -> Symbol:
        key = original, self._marked.written.precedence[waiting.level or ""].level
        if key not in self._copies:
            self._copies[key] = name = self._marked.helper(self._marked.origins[original])
            self.waiting[name] = waiting
            self._pending.append((name, original))
            if original in self._marked.own:
                self._marked.own |= {name}
        return nonterminal(self._copies[key])
