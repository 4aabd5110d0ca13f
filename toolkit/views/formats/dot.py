"""Renders the trees and graphs of a page for Graphviz, side by side in one drawing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from toolkit.runtime.trees.tree import Tree, dot_string
from toolkit.views.blocks import Block, Graph
from toolkit.views.pictures.graphviz import flush_left


def render_dot(blocks: Iterable[Block]) -> Iterator[str]:
    drawings = [each for each in blocks if isinstance(each, Tree | Graph)]
    yield "digraph {"
    yield "  ordering=out;"
    for number, drawing in enumerate(drawings):
        prefix = f"n{number}_"
        name = f"cluster_{number}" if len(drawings) > 1 else str(number)  # Graphviz frames a cluster
        yield f"  subgraph {name} {{"
        lines = drawing._dot_lines(prefix) if isinstance(drawing, Tree) else _graph_lines(drawing, prefix)
        yield from (f"    {line}" for line in lines)
        yield "  }"
    yield "}"


def _graph_lines(graph: Graph, prefix: str) -> Iterator[str]:
    ids = {name: f"{prefix}{index}" for index, name in enumerate(graph.nodes)}
    yield f"label={dot_string(graph.title)};"
    for name, (label, shape) in graph.nodes.items():
        if shape == "lines":
            text = flush_left(*label.split("\n"))
            yield f"{ids[name]} [label={text}, shape=box];"
        else:
            lines = label.split("\n") if shape == "doublecircle" else [label]
            is_final = shape == "circle" and graph.marks.get(name) == "final"
            yield f"{ids[name]} [label={dot_string(*lines)}, shape={'doublecircle' if is_final else shape}];"
    for source, target, label in graph.edges:
        edge = f"{ids[source]} -> {ids[target]}"
        text = dot_string(*label.split("\n"))
        yield f"{edge} [label={text}];" if label else f"{edge};"
