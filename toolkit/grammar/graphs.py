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
    found, unplaced = [], set(graph)
    for root in reversed(_postorder(predecessors)):
        if root in unplaced:
            component = closure([root], lambda node: (each for each in graph[node] if each in unplaced))
            unplaced.difference_update(component)
            found.append(component)
    return found


def _postorder(graph: Mapping[Vertex, Iterable[Vertex]]) -> list[Vertex]:
    """In the order that a depth-first search finishes with them."""
    finished, seen = [], set()
    for root in graph:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(graph[root]))]
        while stack:
            node, successors = stack[-1]
            unseen = next((each for each in successors if each not in seen), None)
            if unseen is None:
                finished.append(node)
                stack.pop()
            else:
                seen.add(unseen)
                stack.append((unseen, iter(graph[unseen])))
    return finished


def cycles(graph: Mapping[Vertex, Collection[Vertex]]) -> list[list[Vertex]]:
    """The components in which one can go round."""
    return [group for group in components(graph) if len(group) > 1 or group[0] in graph[group[0]]]


def cheapest(ways: Mapping[Vertex, Sequence[tuple[int, Sequence[Vertex]]]]) -> dict[Vertex, tuple[int, int]]:
    """Knuth's extension of Dijkstra's algorithm. A way to make a node has its own cost, plus that of its parts.

    Gives each node that can be made its least cost, and the index of a way to it that never goes round.
    """
    flat = [(node, index, own, parts) for node in ways for index, (own, parts) in enumerate(ways[node])]
    makes = [node for node, _, _, _ in flat]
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
                if not missing[user] and makes[user] not in best:
                    heapq.heappush(ready, (costs[user], user))
    return best
