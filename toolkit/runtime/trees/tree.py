"""Syntax trees. Nothing here recurses, so a tree may be as deep as memory allows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import zip_longest
from json import dumps
from typing import Any, NamedTuple

from toolkit.runtime.trees.tokens import Token, TokenColumns
from toolkit.text.documents import Span
from toolkit.text.wording import visible

_DRAWN_DEPTH = 64  # deeper lines give their depth as a number, or the drawing would grow quadratically


class Shape(NamedTuple):
    """Tokens of the `dropped` kinds are left out. A `collapsed` node that has one child gives way to it."""

    dropped: frozenset[str] = frozenset()
    collapsed: frozenset[str] = frozenset()

    def kept(self, children: list[Tree | Token]) -> list[Tree | Token]:
        return [each for each in children if isinstance(each, Tree) or each.kind not in self.dropped]

    def lifted(self, item: Tree | Token, is_root: bool = False) -> Tree | Token:
        """The end of the chain that starts at the item. The root stays a node."""
        while isinstance(item, Tree) and item.symbol in self.collapsed:
            children = item._record.unlifted(item._at) if item._record else item.children
            if len(children) != 1 or (is_root and isinstance(children[0], Token)):
                break
            item = children[0]
        return item

    def root(self, tree: Tree) -> Tree:
        root = self.lifted(tree, is_root=True)
        assert isinstance(root, Tree)
        return root

    def applied(self, tree: Tree) -> Tree:
        """For a tree that was built node by node."""
        for node in reversed([each for each in tree.walk() if isinstance(each, Tree) and each.symbol != "error"]):
            node.children = [self.lifted(each) for each in self.kept(node.children)]
        return self.root(tree)


class NodeRecord:
    """What a parser leaves behind: four list entries for each node, children before their parent.

    They are the node's symbol, its first token, the token after its last, and where the entries of its
    descendants begin. A token that no child node covers is a leaf, so tokens cost the parser nothing.
    """

    def __init__(self, entries: list[Any], tokens: TokenColumns, shape: Shape) -> None:
        self.shape = shape
        self.entries = entries
        self.tokens = tokens

    def node(self, at: int) -> Tree:
        node = Tree.__new__(Tree)
        node.symbol, node._children, node._record, node._at = self.entries[at], None, self, at
        return node

    def children(self, at: int) -> list[Tree | Token]:
        found = self.unlifted(at)
        return list(map(self.shape.lifted, found)) if self.shape.collapsed else found

    def unlifted(self, at: int) -> list[Tree | Token]:
        entries, token = self.entries, self.tokens.token
        _, first, last, descendants = entries[at : at + 4]
        found: list[Tree | Token] = []
        while at > descendants:
            at -= 4
            found += map(token, range(last - 1, entries[at + 2] - 1, -1))
            found.append(self.node(at))
            last, at = entries[at + 1], entries[at + 3]
        found += map(token, range(last - 1, first - 1, -1))
        found.reverse()
        return self.shape.kept(found) if self.shape.dropped else found

    def span(self, at: int) -> Span:
        return self.tokens.span(self.entries[at + 1], self.entries[at + 2])


class Tree:
    """A node: the `symbol` that a rule defines, and its `children`, which are trees and tokens."""

    __slots__ = ("_at", "_children", "_record", "_span", "symbol")
    __match_args__ = ("symbol", "children")

    def __init__(self, symbol: str, children: Iterable[Tree | Token] = ()) -> None:
        self.symbol = symbol
        self._children: list[Tree | Token] | None = list(children)
        self._record: NodeRecord | None = None
        self._at = 0
        self._span: Span | None = None  # known, with no record, after unpickling

    @property
    def children(self) -> list[Tree | Token]:
        if self._children is None:
            self._children = self._peek()
        return self._children

    @children.setter
    def children(self, children: list[Tree | Token]) -> None:
        self._children = children

    def _peek(self) -> list[Tree | Token]:
        """The children, without keeping them: printing a large tree then takes no memory."""
        if self._children is None and self._record:
            return self._record.children(self._at)
        return self._children or []

    @property
    def span(self) -> Span | None:
        """From the first token to the last. None for a node built by hand that holds no token."""
        if self._record:
            return self._record.span(self._at)
        if self._span:
            return self._span
        spans = [item.span for item in self.walk() if isinstance(item, Token)]
        return spans[0]._replace(end=spans[-1].end) if spans else None

    def walk(self) -> Iterator[Tree | Token]:
        """This node and all below it, each parent before its children, from left to right."""
        stack: list[Tree | Token] = [self]
        while stack:
            item = stack.pop()
            yield item
            if isinstance(item, Tree):
                stack += reversed(item.children)

    def _outline(self) -> Iterator[tuple[Tree | Token, int, bool, int]]:
        """Like `walk`, with each item's depth, whether it is a last child, and its number of children."""
        stack: list[tuple[Tree | Token, int, bool]] = [(self, 0, True)]
        while stack:
            item, depth, last = stack.pop()
            children = item._peek() if isinstance(item, Tree) else ()
            yield item, depth, last, len(children)
            for index, child in enumerate(reversed(children)):
                stack.append((child, depth + 1, index == 0))

    def lines(self) -> Iterator[str]:
        """The tree drawn as text, line by line."""
        margins = [""] * (_DRAWN_DEPTH + 2)
        for item, depth, last, size in self._outline():
            label = _label(item, size)
            if depth > _DRAWN_DEPTH:
                yield f"{margins[-1]}[{depth}] {visible(label)}"
            elif depth:
                margins[depth + 1] = margins[depth] + ("  " if last else "│ ")
                yield f"{margins[depth]}{'└' if last else '├'} {visible(label)}"
            else:
                yield visible(label)

    def pretty(self) -> str:
        """The tree drawn as text."""
        return "\n".join(self.lines())

    def to_json(self) -> str:
        """A node is `{"symbol", "children"}`, a leaf `{"kind", "text", "line", "column"}`."""
        return self._bracketed(lambda symbol: f'{{"symbol": {dumps(symbol)}, "children": [', Token.to_json, "]}")

    def to_dot(self) -> str:
        """The tree as a drawing for Graphviz."""
        return "\n".join(["digraph {", "  ordering=out;", *(f"  {line}" for line in self._dot_lines("n")), "}"])

    def _dot_lines(self, prefix: str) -> Iterator[str]:
        path: list[str] = []
        for index, (item, depth, _, size) in enumerate(self._outline()):
            path[depth:] = [name := f"{prefix}{index}"]
            label, shape = (item.symbol, "plaintext") if isinstance(item, Tree) else (item.text, "box")
            yield f"{name} [label={dot_string(label)}, shape={shape}];"
            if depth:
                yield f"{path[depth - 1]} -> {name};"
            if isinstance(item, Tree) and not size:
                yield f'{name}e [label="ε", shape=plaintext]; {name} -> {name}e;'

    def __repr__(self) -> str:
        return self._bracketed(lambda symbol: f"Tree({symbol!r}, [", repr, "])")

    def _bracketed(self, opening: Callable[[str], str], leaf: Callable[[Token], str], closing: str) -> str:
        parts: list[str] = []
        opened, previous_depth = 0, -1
        for item, depth, _, _ in self._outline():
            if depth <= previous_depth:
                parts.append(closing * (opened - depth) + ", ")
            parts.append(opening(item.symbol) if isinstance(item, Tree) else leaf(item))
            opened = depth + 1 if isinstance(item, Tree) else depth
            previous_depth = depth
        return "".join(parts) + closing * opened

    def _flat(self) -> Iterator[Token | tuple[str, int]]:
        for item, _, _, size in self._outline():
            yield (item.symbol, size) if isinstance(item, Tree) else item

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and all(a == b for a, b in zip_longest(self._flat(), other._flat()))

    def __reduce__(self) -> tuple[Any, ...]:
        """A flat list, since pickle recurses."""
        items: list[FlatItem] = []
        for item, _, _, size in self._outline():
            if isinstance(item, Token):
                items.append(item)
            else:
                items.append((item.symbol, size, item.span if item._record else item._span))
        return Tree, (self.symbol,), items

    def __setstate__(self, items: list[FlatItem]) -> None:
        root = unflatten(items)
        self._children, self._span = root._children, root._span


FlatItem = Token | tuple[str, int, Span | None]  # a node is its symbol, its number of children and its span


def unflatten(items: list[FlatItem]) -> Tree:
    """The items come as `walk` gives them."""
    built: list[Any] = []
    for item in reversed(items):
        if isinstance(item, Token):
            built.append(item)
        else:
            symbol, size, span = item
            built.append(Tree(symbol, [built.pop() for _ in range(size)]))
            built[-1]._span = span
    root: Tree = built[0]
    return root


def dot_string(*lines: str) -> str:
    escaped = (visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _label(item: Tree | Token, size: int) -> str:
    if isinstance(item, Tree):
        return item.symbol if size else f"{item.symbol} ε"
    return repr(item.text) if item.kind == item.text else f"{item.kind} {item.text!r}"
