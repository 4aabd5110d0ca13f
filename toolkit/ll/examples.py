"""A shortest input that reaches a conflict, how each rule would go on from there, and whether two can end alike.

if c then if c then s • else s        one rule reads the `else`; the other leaves it to the outer `if`
"""

from __future__ import annotations

import heapq
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from toolkit.grammar.forest import build_forest
from toolkit.grammar.model import Grammar, Rule, Symbols
from toolkit.grammar.shortest import ShortestWords
from toolkit.grammar.words import common_word
from toolkit.ll.table import LlConflict, LlTable

_SEARCH_STEPS = 150_000


class LlExample(NamedTuple):
    """After `prefix`, the parser has the conflict's nonterminal on top of `stack`, and `terminal` ahead."""

    prefix: list[str]
    terminal: str
    stack: Symbols
    endings: list[list[str]]  # for each rule, a shortest rest of the input that starts with the terminal


class LlExamples:
    def __init__(self, table: LlTable) -> None:
        self._grammar, self._sets = table.grammar, table.sets
        self._words = ShortestWords(table.sets)

    def of(self, conflict: LlConflict, terminal: str) -> LlExample:
        follower = terminal if conflict.starting != conflict.rules else None
        prefix, stack = self._context(conflict.head, follower)
        endings = []
        for rule in conflict.rules:
            if rule in conflict.starting:
                form = self._words.opened(rule.body, terminal) + stack
            else:
                form = self._words.opened(rule.body + stack, terminal)
            endings.append(self._words.of(form))
        return LlExample(self._words.of(prefix), terminal, stack, endings)

    def shared_ending(self, conflict: LlConflict, example: LlExample) -> list[str] | None:
        """A rest of the input that the first two rules both lead to, which proves the grammar ambiguous."""
        one, other = (self._from((*rule.body, *example.stack)) for rule in conflict.rules[:2])
        for ending in example.endings:
            if all(build_forest(each, ending).accepts for each in (one, other)):
                return ending
        opening = None if example.terminal == self._grammar.end else example.terminal
        return common_word(one, other, opening, max(map(len, example.endings)) + 6, _SEARCH_STEPS)

    def _from(self, form: Symbols) -> Grammar:
        return replace(self._grammar, rules=(Rule(0, "\0", form), *self._grammar.rules), start="\0").without_end()

    def _context(self, goal: str, follower: str | None) -> tuple[Symbols, Symbols]:
        """What stands before and after the goal in a form with the shortest start, where `follower` can follow it."""
        grammar, order = self._grammar, count()
        at_end = follower == grammar.end and not grammar.explicit_end
        heap: list[tuple[int, int, int, str, bool, Symbols, Symbols]] = sorted(
            (0, 0, 0, start, at_end, (), ()) for start in grammar.starts
        )
        seen = set()
        while True:
            read, left, _, name, is_followed, before, after = heapq.heappop(heap)
            if name == goal and (is_followed or follower is None):
                return before, after
            if (name, is_followed) in seen:
                continue
            seen.add((name, is_followed))
            for body in (rule.body for rule in grammar.rules_of[name]):
                for index, symbol in enumerate(body):
                    if not symbol.is_terminal:
                        start, rest = body[:index], body[index + 1 :]
                        follows = follower in self._sets.first_of(rest) or (
                            is_followed and self._sets.is_nullable(rest)
                        )
                        costs = read + self._words.length(start), left + self._words.length(rest), next(order)
                        heapq.heappush(heap, (*costs, symbol.name, follows, before + start, rest + after))
