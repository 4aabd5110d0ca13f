"""Renders the trees and graphs of a page for Graphviz, side by side in one drawing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from toolkit.runtime.text import visible
from toolkit.runtime.tree import Tree
from toolkit.views.blocks import Block, Graph


def render_dot(blocks: Iterable[Block]) -> Iterator[str]:
    graphs = [_of_tree(each) if isinstance(each, Tree) else each for each in blocks if isinstance(each, Tree | Graph)]
    yield "digraph {"
    yield "  ordering=out;"
    for number, graph in enumerate(graphs):
        ids = {name: f"n{number}_{index}" for index, name in enumerate(graph.nodes)}
        yield f"  subgraph {'cluster_' * (len(graphs) > 1)}{number} {{"
        yield f"    label={_string(graph.title)};"
        for name, (label, shape) in graph.nodes.items():
            yield f"    {ids[name]} [label={_string(label)}, shape={shape}];"
        for source, target, label in graph.edges:
            lines = _string(*label.split("\n"))
            yield f"    {ids[source]} -> {ids[target]}{f' [label={lines}]' * bool(label)};"
        yield "  }"
    yield "}"


def _string(*lines: str) -> str:
    escaped = (visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _of_tree(tree: Tree) -> Graph:
    nodes: dict[str, tuple[str, str]] = {}
    edges, path = [], list[str]()
    for index, (item, depth, _, size) in enumerate(tree._outline()):
        path[depth:] = [name := str(index)]
        nodes[name] = (item.symbol, "plaintext") if isinstance(item, Tree) else (item.text, "box")
        edges += [(path[depth - 1], name, "")] * (depth > 0)
        if isinstance(item, Tree) and not size:
            nodes[name + "ε"] = "ε", "plaintext"
            edges.append((name, name + "ε", ""))
    return Graph("", nodes, edges)
