"""Every tree of a word, for any grammar: a shared forest, read from the chart of Earley's recogniser.

E -> E + E | n    on    n + n + n        the node (E, 0, 5) has two ways: cut at either +
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any

from toolkit.grammar.earley import EarleySet, recognise
from toolkit.grammar.graphs import cheapest
from toolkit.grammar.model import Grammar, Rule
from toolkit.grammar.useful import reduced

# A nonterminal and the stretch that it derives; or the first `dot` symbols of a rule, by index, and theirs.
ForestNode = tuple[str, int, int] | tuple[int, int, int, int]
# A linked list, as nested pairs. They let partial derivations share what they have in common.
_Linked = tuple[Any, Any] | None


@dataclass(frozen=True, eq=False)
class Forest:
    grammar: Grammar
    chart: list[EarleySet]
    length: int  # of the word

    @property
    def root(self) -> ForestNode:
        return self.grammar.start, 0, self.length

    @property
    def stop(self) -> int:
        """If the word is rejected, the index of the first terminal that does not fit."""
        return len(self.chart) - 1

    @property
    def expected(self) -> set[str]:
        """The terminals that could have come at `stop`."""
        return set(self.chart[-1].scans)

    @property
    def could_end(self) -> bool:
        """Whether what comes before `stop` is a word."""
        return 0 in self.chart[-1].finished.get(self.grammar.start, ())

    @property
    def accepts(self) -> bool:
        return self.could_end and self.stop == self.length

    def _ways_of(self, node: ForestNode) -> list[tuple[ForestNode, ...]]:
        rules, chart = self.grammar.rules, self.chart
        if len(node) == 3:
            name, start, end = node
            return [
                ((index, len(rules[index].body), start, end),) for index in sorted(chart[end].finished[name][start])
            ]
        index, dot, start, end = node
        if dot == 0:
            return [()]
        symbol = rules[index].body[dot - 1]
        if symbol.is_terminal:
            return [((index, dot - 1, start, end - 1),)]
        cuts = (cut for cut in chart[end].finished[symbol.name] if (index, dot - 1, start) in chart[cut].items)
        return [((index, dot - 1, start, cut), (symbol.name, cut, end)) for cut in sorted(cuts, reverse=True)]

    @cached_property
    def _ways(self) -> dict[ForestNode, list[tuple[ForestNode, ...]]]:
        ways: dict[ForestNode, list[tuple[ForestNode, ...]]] = {}
        pending: list[ForestNode] = [self.root] if self.accepts else []
        while pending:
            if (node := pending.pop()) not in ways:
                ways[node] = self._ways_of(node)
                pending += (part for way in ways[node] for part in way)
        return ways

    @cached_property
    def count(self) -> int | None:
        """The number of trees; None if a node is its own descendant, and there is no end to them."""
        counts: dict[ForestNode, int] = {}
        opened: set[ForestNode] = set()
        stack: list[tuple[ForestNode, bool]] = [(self.root, False)] if self.accepts else []
        while stack:
            node, is_leaving = stack.pop()
            if is_leaving:
                counts[node] = sum(prod(map(counts.__getitem__, way)) for way in self._ways[node])
            elif node not in counts:
                if node in opened:
                    return None
                opened.add(node)
                stack.append((node, True))
                stack += ((part, False) for way in self._ways[node] for part in way if part not in counts)
        return counts.get(self.root, 0)

    def derivations(self) -> Iterator[list[Rule]]:
        """The rules of each leftmost derivation, shortest first. It is an A* search with exact estimates."""
        if not self.accepts:
            return
        best = cheapest({node: [(_rules_at(node), way) for way in ways] for node, ways in self._ways.items()})
        least = {node: size for node, (size, _) in best.items()}
        heap: list[tuple[int, int, _Linked, _Linked]] = [(least[self.root], 0, (self.root, None), None)]
        order = 0  # among equals, the newest goes first
        while heap:
            size, _, pending, taken = heapq.heappop(heap)
            if pending is None:
                yield _oldest_first(taken)
                continue
            node, rest = pending
            for way in reversed(self._ways[node]):
                detour = _rules_at(node) + sum(least[part] for part in way) - least[node]
                then = rest
                for part in reversed(way):
                    then = part, then
                so_far = taken
                if len(node) == 3:
                    index, *_ = way[0]
                    so_far = self.grammar.rules[int(index)], taken
                order -= 1
                heapq.heappush(heap, (size + detour, order, then, so_far))


def build_forest(grammar: Grammar, word: Sequence[str]) -> Forest:
    """`word` holds names of terminals."""
    grammar = reduced(grammar)  # so that `expected` is exact
    return Forest(grammar, recognise(grammar, word), len(word))


def _rules_at(node: ForestNode) -> int:
    """A nonterminal applies a rule; the start of a body applies none."""
    return 1 if len(node) == 3 else 0


def _oldest_first(taken: _Linked) -> list[Rule]:
    rules = []
    while taken:
        rule, taken = taken
        rules.append(rule)
    return rules[::-1]
