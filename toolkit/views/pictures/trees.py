"""A syntax tree, laid out as Reingold and Tilford do: subtrees slide together until their outlines touch."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.views.pictures import canvas
from toolkit.views.pictures.canvas import Framing, NoSuchPart, Picture
from toolkit.views.wording import telling_kind

_MOST_LEAVES = 44
_MOST_LEVELS = 28
_FEWEST_SHOWN = 21  # of a node's children, if not all: with less room than this, it is folded
_GAP = 12

Outline = list[tuple[float, float]]  # the left and right edges of a subtree at each level, from its root's middle


@dataclass
class _Box:
    """What is drawn for a node. A `folded` one has its text as a caption, and a `token` its kind."""

    role: Literal["node", "folded", "token", "sign"]
    label: str
    caption: str = ""
    level: int = 0
    children: list[_Box] = field(default_factory=list)
    x: float = 0  # from its parent at first, then from the left edge

    @property
    def width(self) -> float:
        padding = 14 if self.role == "token" else 0
        return max(canvas.text_width(self.label) + padding, canvas.text_width(self.caption, 11), 16)

    @property
    def depth(self) -> int:
        """How far it reaches below the middle of its label."""
        if self.role == "folded":
            return 46
        return 29 if self.caption else 13


def draw_tree(tree: Tree, framing: Framing) -> Picture:
    nodes, left_out = _nodes(tree if framing.part is None else _part(tree, framing.part), framing.whole)
    outline = _place(nodes)
    nodes[0].x = -min(left for left, _ in outline) + 1
    for node in nodes:
        for child in node.children:
            child.x += node.x
    heights = _heights(nodes)
    body = "".join(shape for node in nodes for shape in _shapes(node, heights))
    height = max(heights[node.level] + node.depth for node in nodes)
    picture = Picture(nodes[0].x + max(right for _, right in outline) + 1, height, body)
    if not left_out:
        return picture
    words = say("The tree is cut down. --part {part} draws a subtree; --whole draws all.", part=_name(tree, left_out))
    return canvas.column([picture, canvas.note(words)])


def _named(tree: Tree) -> Iterator[tuple[Tree, str]]:
    """Each node in preorder, as SYMBOL#N: the Nth with that symbol."""
    counts: Counter[str] = Counter()
    for node in tree.walk():
        if isinstance(node, Tree):
            counts[node.symbol] += 1
            yield node, f"{node.symbol}#{counts[node.symbol]}"


def _name(tree: Tree, node: Tree) -> str:
    if (span := node.span) and _part(tree, by_line := f"{node.symbol}:{span.line}") is node:
        return by_line
    return next(name for each, name in _named(tree) if each is node)


def _part(tree: Tree, part: str) -> Tree:
    """The first node that fits SYMBOL, SYMBOL#N, SYMBOL:LINE or LINE."""
    symbols: dict[str, None] = {}
    for node, name in _named(tree):
        symbols[node.symbol] = None
        has_line = part.isdigit() or part.startswith(f"{node.symbol}:")
        line = span.line if has_line and (span := node.span) else None
        if part in (node.symbol, name) or (line and part in (f"{node.symbol}:{line}", str(line))):
            return node
    raise NoSuchPart(
        say("write SYMBOL, SYMBOL#N, LINE or SYMBOL:LINE; the symbols are {names}", names=" ".join(symbols))
    )


def _nodes(tree: Tree, whole: bool) -> tuple[list[_Box], Tree | None]:
    """Level by level, for as long as they fit; and the first subtree that did not."""
    nodes = [_Box("node", tree.symbol)]
    pending = [(nodes[0], tree)]
    leaves = 1
    left_out = None
    for node, item in pending:
        if whole:
            room = len(item.children)
        elif node.level < _MOST_LEVELS:
            room = _MOST_LEAVES - leaves + 1
        else:
            room = 0
        shown, hidden = item.children[:room], item.children[room:]
        if hidden and room < _FEWEST_SHOWN:
            left_out = left_out or item
            _fold(node, item)
            continue
        for child in shown:
            if isinstance(child, Token):
                label = child.text if whole else canvas.shortened(child.text, 24)
                node.children.append(_Box("token", label, telling_kind(child)))
            else:
                node.children.append(_Box("node", child.symbol))
                pending.append((node.children[-1], child))
        if hidden:
            left_out = left_out or next((each for each in hidden if isinstance(each, Tree)), item)
            node.children.append(_Box("sign", "…"))
        if shown:
            leaves += len(shown) - 1
        else:
            node.children.append(_Box("sign", "ε"))
        for each in node.children:
            each.level = node.level + 1
        nodes += node.children
    return nodes, left_out


def _fold(node: _Box, subtree: Tree) -> None:
    text = subtree.span.text[:99] if subtree.span else ""
    node.role = "folded"
    node.caption = canvas.shortened(" ".join(text.split()), 14)


def _place(nodes: list[_Box]) -> Outline:
    """Sets each node's x from its parent, children first. Gives the outline of the whole tree."""
    outlines: dict[int, Outline] = {}
    for node in reversed(nodes):
        below: Outline = []  # of the children placed so far, from the first one's middle
        for child in node.children:
            outline = outlines.pop(id(child))
            child.x = max(
                (right - left + _GAP for (_, right), (left, _) in zip(below, outline, strict=False)), default=0
            )
            for level, (left, right) in enumerate(outline):
                if level < len(below):
                    below[level] = below[level][0], right + child.x
                else:
                    below.append((left + child.x, right + child.x))
        middle = node.children[-1].x / 2 if node.children else 0
        for child in node.children:
            child.x -= middle
        levels = 2 if node.role == "folded" else 1
        own = [(-node.width / 2, node.width / 2)] * levels
        outlines[id(node)] = own + [(left - middle, right - middle) for left, right in below]
    return outlines[id(nodes[0])]


def _heights(nodes: list[_Box]) -> list[int]:
    """The middle of each level. A wide fan gets more room, or its edges would cross its neighbours."""
    heights = [13]
    for _, group in groupby(nodes, lambda node: node.level):
        level = list(group)
        fan = max((node.children[-1].x - node.x for node in level if node.children), default=0)
        heights.append(heights[-1] + max(node.depth for node in level) + 36 + round(min(fan / 7, 90)))
    return heights


def _shapes(node: _Box, heights: list[int]) -> Iterator[str]:
    x, y = node.x, heights[node.level]
    if node.children:
        yield canvas.path(
            "".join(f"M{x:.1f} {y + 11}L{each.x:.1f} {heights[each.level] - 12}" for each in node.children)
        )
    if node.role == "token":
        width = canvas.text_width(node.label) + 14
        yield canvas.box(x - width / 2, y, width, 6, canvas.GREEN, canvas.PALE_GREEN)
    if node.role == "folded":
        yield canvas.path(f"M{x:.1f} {y + 11}l{node.width / 2:.1f} 18h{-node.width:.1f}z", canvas.PALE_BLUE)
    yield canvas.text(x, y, node.label, _colour(node))
    if node.caption:
        yield canvas.text(x, y + (38 if node.role == "folded" else 21), node.caption, canvas.FAINT, 11)


def _colour(node: _Box) -> str:
    if node.role == "token":
        return canvas.INK
    if node.role == "sign":
        return canvas.FAINT
    return canvas.RED if node.label == "error" else canvas.BLUE
