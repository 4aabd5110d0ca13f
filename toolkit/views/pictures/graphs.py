"""An automaton or a graph of sets: cut down to what can be read, then laid out by Graphviz."""

from __future__ import annotations

from collections import defaultdict
from itertools import accumulate

from toolkit.grammar.graphs import closure
from toolkit.runtime.trees.tree import dot_string
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.blocks import Graph
from toolkit.views.pictures import canvas, graphviz
from toolkit.views.pictures.canvas import Framing, NoSuchPart, Picture
from toolkit.views.pictures.graphviz import flush_left

_ROOM = 150  # a node or an edge takes one, and a line of a label a quarter
_WIDEST = 2400
_MOST_LINES = 24
_LONGEST_LINE = 64

_STATE = f'color="{canvas.BLUE}", fillcolor="{canvas.PALE_BLUE}"'
_END = f'color="{canvas.GREEN}", fillcolor="{canvas.PALE_GREEN}"'
_LOOKS = {
    "circle": f"shape=circle, margin=0.02, {_STATE}",
    "doublecircle": f"shape=box, peripheries=2, {_END}",
    "ellipse": f"shape=box, {_STATE}",
    "lines": f"shape=box, margin=0.12, {_STATE}",
    "box": f"shape=box, {_END}",
    "plaintext": 'shape=plaintext, fillcolor="none"',
    "point": "shape=point, width=0.08",
}
_MARKS = {"final": f", peripheries=2, {_END}", "conflict": f', color="{canvas.RED}", fillcolor="{canvas.PALE_RED}"'}


def draw_graph(graph: Graph, framing: Framing) -> Picture:
    if framing.part is not None:
        graph = _part(graph, framing.part)
    order = _in_order(graph)
    if framing.whole:
        return _laid_out(graph, order, whole=True)
    kept, picture = _readable(graph, order)
    if len(kept) < len(order):
        part = next(name for name in [*order[len(kept) :], *reversed(kept)] if name.isprintable())
        count, total = _count_drawn(graph, kept), _count_drawn(graph, order)
        words = say("This is {kept} of {total} nodes; dashed ones lead further.", kept=count, total=total)
        words += " " + say("--part {part} starts elsewhere; --whole draws all.", part=part)
    elif _dot(graph, kept, "LR", whole=False) == _dot(graph, kept, "LR", whole=True):
        return picture
    elif graph.parts:
        part = next(iter(graph.parts))
        words = say("Long labels are cut down. --part {part} draws a part; --whole draws all.", part=part)
    else:
        words = say("Long labels are cut down. --whole draws all.")
    return canvas.column([picture, canvas.note(f"{words} {graph.advice}")])


def _count_drawn(graph: Graph, names: list[str]) -> int:
    """The nodes that only mark an entrance do not count."""
    return sum(1 for name in names if graph.nodes[name][1] not in ("plaintext", "point"))


def _part(graph: Graph, part: str) -> Graph:
    if part in graph.parts:
        return graph.parts[part]
    if part in graph.nodes:
        return graph._replace(roots=[part])
    names = graph.parts or [name for name in graph.nodes if name.isprintable()]
    raise NoSuchPart(say("the parts of this picture are {names}", names=canvas.shortened(" ".join(names), 300)))


def _in_order(graph: Graph) -> list[str]:
    """The nodes that the roots lead to, nearest first."""
    targets = defaultdict(list)
    for source, target, _ in graph.edges:
        targets[source].append(target)
    found: dict[str, None] = {}

    def new(name: str) -> list[str]:
        return [each for each in targets[name] if each not in found]

    for root in graph.roots:
        found.update(dict.fromkeys(closure([root], new)))
    return list(found)


def _readable(graph: Graph, order: list[str]) -> tuple[list[str], Picture]:
    """The first nodes, in less and less room until their picture is small enough."""
    room = _ROOM
    while True:
        kept = _fitting(graph, order, room)
        picture = _laid_out(graph, kept, whole=False)
        if _extent(picture) <= _WIDEST or room < _ROOM // 4:
            return kept, picture
        room = room * 2 // 3


def _laid_out(graph: Graph, kept: list[str], whole: bool) -> Picture:
    """From left to right, unless that is too wide and downwards is better."""
    across = graphviz.lay_out(_dot(graph, kept, "LR", whole))
    if across.width <= _WIDEST * 0.7:
        return across
    return min(across, graphviz.lay_out(_dot(graph, kept, "TB", whole)), key=_extent)


def _extent(picture: Picture) -> float:
    return max(picture.width, picture.height * 0.8)


def _fitting(graph: Graph, order: list[str], room: int) -> list[str]:
    """The first nodes that fit in the room. An edge is paid for by the later of its ends."""
    rank = {name: index for index, name in enumerate(order)}
    costs = [1 + min(graph.nodes[name][0].count("\n"), _MOST_LINES) / 4 for name in order]
    for source, target, _ in graph.edges:
        if source in rank:
            costs[max(rank[source], rank[target])] += 1
    return [name for name, total in zip(order, accumulate(costs), strict=True) if total <= room] or order[:1]


def _lines(label: str, whole: bool) -> list[str]:
    lines = label.split("\n")
    if whole:
        return lines
    if len(lines) > _MOST_LINES:
        lines = [*lines[:_MOST_LINES], "…"]
    return [_shortened(line) for line in lines]


def _shortened(line: str) -> str:
    """An LR item keeps its dot."""
    head, arrow, body = line.partition(" → ")
    if len(line) > _LONGEST_LINE and (dot := body.find("•")) > 24:
        line = f"{head}{arrow}…{body[dot - 20 :]}"
    return canvas.shortened(line, _LONGEST_LINE)


def _label(lines: list[str], is_block: bool) -> str:
    return flush_left(*lines) if is_block else dot_string(*lines)


def _dot(graph: Graph, kept: list[str], direction: str, whole: bool) -> str:
    ids = {name: index for index, name in enumerate(kept)}
    dashed = {source for source, target, _ in graph.edges if target not in ids}
    # Graphviz knows the widths of Courier even where it has no fonts, and they are those of ours.
    font = f'fontname="Courier", fontcolor="{canvas.INK}"'
    parts = [
        f'rankdir={direction}; bgcolor="transparent"; nodesep=0.3; ranksep=0.3',
        f"node [{font}, fontsize=15, width=0.45, height=0.35]",
        f'edge [{font}, fontsize=14, color="{canvas.LINE}", arrowsize=0.7]',
    ]
    indices = {name: str(index) for index, name in enumerate(graph.nodes)}

    def tag(*names: str) -> str:
        return f', id="tag_{"_".join(indices[name] for name in names)}"' if graph.is_tagged else ""

    for name, number in ids.items():
        label, shape = graph.nodes[name]
        lines = _lines(visible(label) if shape == "box" else label, whole)  # a terminal may hold a line end
        look = _LOOKS[shape] + _MARKS.get(graph.marks.get(name, ""), "")
        style = "filled,rounded,dashed" if name in dashed else "filled,rounded"
        parts.append(f'{number} [label={_label(lines, shape == "lines")}, style="{style}", {look}{tag(name)}]')
    for source, target, label in graph.edges:
        if source in ids and target in ids:
            lines = [f" {line} " for line in _lines(label, whole)]
            parts.append(f"{ids[source]} -> {ids[target]} [label={_label(lines, len(lines) > 1)}{tag(source, target)}]")
    return "digraph {\n" + "\n".join(parts) + "\n}"
