"""Shortest inputs that a sentential form derives, for examples."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from functools import cached_property
from itertools import count

from toolkit.grammar.model import Rule, Symbol, Symbols
from toolkit.grammar.sets import Sets
from toolkit.grammar.useful import shortest_rules

_LONGEST = 2000  # terminals in an example; a grammar can make its shortest word exponential


class ShortestWords:
    def __init__(self, sets: Sets) -> None:
        self._grammar, self._sets = sets.grammar, sets

    @cached_property
    def _best(self) -> dict[str, tuple[int, Rule]]:
        return shortest_rules(self._grammar)

    def length(self, word: Symbols) -> int:
        return sum(1 if each.is_terminal else self._best[each.name][0] for each in word)

    def of(self, word: Symbols) -> list[str]:
        found: list[str] = []
        pending = list(reversed(word))
        while pending and len(found) < _LONGEST:
            name, is_terminal = pending.pop()
            if not is_terminal:
                length, rule = self._best[name]
                if length > 0:
                    pending += reversed(rule.body)
            elif name != self._grammar.end:
                found.append(name)
        return found

    def opened(self, form: Symbols, terminal: str) -> Symbols:
        """The cheapest form that comes from this one and starts with the terminal. Empty for the implicit end."""
        order = count()

        def starts(word: Symbols, cost: int, after: Symbols) -> Iterator[tuple[int, int, Symbol, Symbols]]:
            for index, symbol in enumerate(word):
                rest = word[index + 1 :]
                if terminal in self._sets.first_of((symbol,)):
                    yield cost + self.length(rest), next(order), symbol, rest + after
                if not self._sets.is_nullable((symbol,)):
                    return

        heap, seen = sorted(starts(form, 0, ())), set()
        while heap:
            cost, _, symbol, after = heapq.heappop(heap)
            if symbol.is_terminal:
                return (symbol, *after)
            if symbol not in seen:
                seen.add(symbol)
                for rule in self._grammar.rules_of[symbol.name]:
                    for entry in starts(rule.body, cost, after):
                        heapq.heappush(heap, entry)
        return ()
