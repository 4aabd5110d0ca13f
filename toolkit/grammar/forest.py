"""Every tree of a word, for any grammar: Earley's recogniser, then a shared forest read from its chart.

E -> E + E | n    on    n + n + n        the node (E, 0, 5) has two ways: cut at either +
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any

from toolkit.grammar.graphs import cheapest
from toolkit.grammar.model import Grammar, Rule
from toolkit.grammar.useful import nullable, reduced

# A nonterminal and the stretch that it derives; or the first `dot` symbols of a rule, by index, and theirs.
ForestNode = tuple[str, int, int] | tuple[int, int, int, int]
EarleyItem = tuple[int, int, int]  # rule, dot, origin


class Forest:
    """`word` holds names of terminals. If it is rejected, `stop` is the index of the first that does not fit."""

    def __init__(self, grammar: Grammar, word: Sequence[str]) -> None:
        self._grammar = reduced(grammar)  # so that `expected` is exact
        self._rules = self._grammar.rules
        self._chart: list[set[EarleyItem]] = []
        self._finished: list[dict[str, dict[int, list[int]]]] = []  # at an end: nonterminal -> origin -> rules
        self.stop, self.expected = 0, set[str]()
        self._recognise(word)
        self.root = grammar.start, 0, len(word)
        self.could_end = 0 in self._finished[self.stop].get(grammar.start, ())
        self.accepts = self.could_end and self.stop == len(word)

    def _recognise(self, word: Sequence[str]) -> None:
        rules, vanishing = self._rules, nullable(self._grammar)
        indices: dict[str, list[int]] = defaultdict(list)
        for index, rule in enumerate(rules):
            indices[rule.head].append(index)
        waiting: list[dict[str, list[EarleyItem]]] = []  # the items that a nonterminal would advance, once advanced
        pending: list[EarleyItem] = [(index, 0, 0) for index in indices[self._grammar.start]]
        for position in range(len(word) + 1):
            items: set[EarleyItem] = set()
            finished: dict[str, dict[int, list[int]]] = {}
            scans: dict[str, list[EarleyItem]] = defaultdict(list)
            waiting.append({})
            while pending:
                index, dot, origin = item = pending.pop()
                if item in items:
                    continue
                items.add(item)
                rule, advanced = rules[index], (index, dot + 1, origin)
                if dot == len(rule.body):
                    finished.setdefault(rule.head, {}).setdefault(origin, []).append(index)
                    pending += waiting[origin].get(rule.head, ())
                elif rule.body[dot].is_terminal:
                    scans[rule.body[dot].name].append(advanced)
                else:
                    name = rule.body[dot].name
                    if name not in waiting[position]:
                        pending += ((each, 0, position) for each in indices[name])
                    waiting[position].setdefault(name, []).append(advanced)
                    if name in vanishing:  # Aycock and Horspool's way with ε
                        pending.append(advanced)
            self._chart.append(items)
            self._finished.append(finished)
            self.stop, self.expected = position, set(scans)
            if position == len(word) or not (pending := scans[word[position]]):
                return

    def _ways_of(self, node: ForestNode) -> list[tuple[ForestNode, ...]]:
        if len(node) == 3:
            name, start, end = node
            return [
                ((index, len(self._rules[index].body), start, end),)
                for index in sorted(self._finished[end][name][start])
            ]
        index, dot, start, end = node
        if dot == 0:
            return [()]
        symbol = self._rules[index].body[dot - 1]
        if symbol.is_terminal:
            return [((index, dot - 1, start, end - 1),)]
        cuts = (cut for cut in self._finished[end][symbol.name] if (index, dot - 1, start) in self._chart[cut])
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
        best = cheapest({node: [(len(node) == 3, way) for way in ways] for node, ways in self._ways.items()})
        # Linked lists, as nested pairs, let the partial derivations share what they have in common.
        heap: list[tuple[int, int, Any, Any]] = [(best[self.root][0], 0, (self.root, None), None)]
        order = 0
        while heap:
            size, _, pending, taken = heapq.heappop(heap)
            if pending is None:
                rules = []
                while taken:
                    rule, taken = taken
                    rules.append(rule)
                yield rules[::-1]
                continue
            node, rest = pending
            for way in reversed(self._ways[node]):
                detour = (len(node) == 3) + sum(best[part][0] for part in way) - best[node][0]
                then = rest
                for part in reversed(way):
                    then = part, then
                order -= 1
                so_far = (self._rules[int(way[0][0])], taken) if len(node) == 3 else taken
                heapq.heappush(heap, (size + detour, order, then, so_far))


def build_forest(grammar: Grammar, word: Sequence[str]) -> Forest:
    return Forest(grammar, word)
