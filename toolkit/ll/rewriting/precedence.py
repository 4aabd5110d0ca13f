"""Precedence, as bison applies it: where a rule could end or a token could go on, their levels decide.

In `e → e + e ⟨1⟩`, the loop that reads the right operand cannot see the ⟨1⟩ that waits after it. So that operand gets
its own copy of the loop, which knows the level of the waiting rule. This is precedence climbing, as a grammar.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Symbol, Symbols, nonterminal
from toolkit.grammar.sets import Sets
from toolkit.ll.marked_grammar import MarkedGrammar, Marker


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


def copy_operands(marked: MarkedGrammar) -> dict[str, Marker]:
    """Gives, for each copy, a rule that waits for it."""
    return _Copies(marked).made() if marked.written.precedence else {}


class _Copies:
    def __init__(self, marked: MarkedGrammar) -> None:
        self._marked = marked
        self._sets = Sets(marked.grammar())
        self._base = dict(marked.bodies)
        self._copies: dict[tuple[str, int], str] = {}
        self._waiting: dict[str, Marker] = {}
        self._pending = [(name, name) for name in self._base]
        self._going_on: dict[str, set[str]] = {}

    def made(self) -> dict[str, Marker]:
        new = {
            name: [tuple(self._rewritten(name, original, body)) for body in self._base[original]]
            for name, original in self._pending
        }
        self._marked.bodies.update(new)
        self._marked.prune()
        return self._waiting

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
        marked, sets, levels = self._marked, self._sets, self._marked.written.precedence
        for index, symbol in enumerate(body):
            rest, waiting = body[index + 1 :], None
            # Only what stands before the end of the rule competes with the symbol for the next token.
            within = tuple(takewhile(lambda each: each not in marked.markers or not marked.markers[each].rule, rest))
            if marked.is_call(symbol) and sets.is_nullable(within):
                going_on = self._goes_on(symbol.name)
                following = sets.first_of(rest) | (sets.follow[original] if sets.is_nullable(rest) else set())
                if going_on & following & levels.keys() and going_on.isdisjoint(sets.first_of(within)):
                    waiting = next_rule(marked, sets.nullable, rest) or self._waiting.get(name)
            yield self._copy(symbol.name, waiting) if waiting and waiting.level in levels else symbol

    def _copy(self, original: str, waiting: Marker) -> Symbol:
        key = original, self._marked.written.precedence[waiting.level or ""].level
        if key not in self._copies:
            self._copies[key] = name = self._marked.helper(self._marked.origins[original])
            self._waiting[name] = waiting
            self._pending.append((name, original))
            if original in self._marked.own:
                self._marked.own |= {name}
        return nonterminal(self._copies[key])
