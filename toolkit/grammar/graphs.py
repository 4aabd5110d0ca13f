"""Graph searches that several computations share."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def shortest_path(
    origins: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]], goal: Vertex
) -> list[Vertex]:
    """From one of the origins to the goal, both included. Empty if there is no way."""
    before: dict[Vertex, Vertex | None] = dict.fromkeys(origins)
    pending = list(before)
    for node in pending:
        if node == goal:
            path = [node]
            while (previous := before[path[-1]]) is not None:
                path.append(previous)
            return path[::-1]
        for successor in successors(node):
            if successor not in before:
                before[successor] = node
                pending.append(successor)
    return []


def closure(origins: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The origins and all that they lead to, nearest first."""
    found = list(dict.fromkeys(origins))
    seen = set(found)
    for node in found:
        for successor in successors(node):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def components(graph: Mapping[Vertex, Iterable[Vertex]]) -> list[list[Vertex]]:
    """Kosaraju's strongly connected components. Each comes after all those that it leads to."""
    predecessors: dict[Vertex, list[Vertex]] = {node: [] for node in graph}
    for node, successors in graph.items():
        for successor in successors:
            predecessors[successor].append(node)
    finished, seen = [], set()
    for root in graph:
        stack = [] if root in seen else [(root, iter(predecessors[root]))]
        seen.add(root)
        while stack:
            unseen = next((node for node in stack[-1][1] if node not in seen), None)
            if unseen is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(unseen)
                stack.append((unseen, iter(predecessors[unseen])))
    found = []
    for root in reversed(finished):
        if root in seen:
            found.append(closure([root], lambda node: (each for each in graph[node] if each in seen)))
            seen.difference_update(found[-1])
    return found


def cycles(graph: Mapping[Vertex, Collection[Vertex]]) -> list[list[Vertex]]:
    """The components in which one can go round."""
    return [group for group in components(graph) if len(group) > 1 or group[0] in graph[group[0]]]


def cheapest(ways: Mapping[Vertex, Sequence[tuple[int, Sequence[Vertex]]]]) -> dict[Vertex, tuple[int, int]]:
    """Knuth's extension of Dijkstra's algorithm. A way to make a node has its own cost, plus that of its parts.

    Gives each node that can be made its least cost, and the index of a way to it that never goes round.
    """
    flat = [(node, index, own, parts) for node in ways for index, (own, parts) in enumerate(ways[node])]
    missing = [len(parts) for _, _, _, parts in flat]
    costs = [own for _, _, own, _ in flat]
    users: dict[Vertex, list[int]] = defaultdict(list)
    for way, (_, _, _, parts) in enumerate(flat):
        for part in parts:
            users[part].append(way)
    ready = sorted((costs[way], way) for way, count in enumerate(missing) if not count)
    best: dict[Vertex, tuple[int, int]] = {}
    while ready:
        cost, way = heapq.heappop(ready)
        node, index, _, _ = flat[way]
        if node not in best:
            best[node] = cost, index
            for user in users[node]:
                costs[user] += cost
                missing[user] -= 1
                if not missing[user] and flat[user][0] not in best:
                    heapq.heappush(ready, (costs[user], user))
    return best
