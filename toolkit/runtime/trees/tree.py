"""Syntax trees. Nothing here recurses, so a tree may be as deep as memory allows."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

from toolkit.runtime.engine import extension
from toolkit.runtime.trees.tokens import Extent, Token
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible

_DRAWN_DEPTH = 64  # deeper lines give their depth as a number, or the drawing would grow quadratically


class Shape(NamedTuple):
    """Tokens of the `dropped` kinds are left out. A `collapsed` node that has one child gives way to it."""

    dropped: frozenset[str] = frozenset()
    collapsed: frozenset[str] = frozenset()

    def applied(self, tree: Tree, spared: str | None = None) -> Tree:
        """The nodes of the `spared` symbol keep their children as they are."""
        nodes = [each for each in tree.walk() if isinstance(each, Tree) and each.symbol != spared]
        for node in nodes:
            node.children = [each for each in node.children if isinstance(each, Tree) or each.kind not in self.dropped]
        while self._gives_way(tree) and isinstance(tree.children[0], Tree):  # the root stays a node
            tree = tree.children[0]
        for node in reversed(nodes):
            node.children = [
                each.children[0] if isinstance(each, Tree) and self._gives_way(each) else each for each in node.children
            ]
        return tree

    def _gives_way(self, node: Tree) -> bool:
        return node.symbol in self.collapsed and len(node.children) == 1


class _TreeFields:
    """A parser's node finds its span, and the root its children, in a `_record`, at the index `_at`."""

    __slots__ = ("_at", "_children", "_is_root", "_record", "_span", "symbol")

    def __init__(self, symbol: str, children: Iterable[Tree | Token] = ()) -> None:
        self.symbol = symbol
        self._children: list[Tree | Token] | None = list(children)
        self._record: Any = None
        self._at = 0
        self._span: Extent | None = None
        self._is_root = False  # of a parse; a parser's other nodes may leave it unset

    @property
    def children(self) -> list[Tree | Token]:
        if self._children is None:
            self._children = self._record.build().children
        return self._children

    @children.setter
    def children(self, children: list[Tree | Token]) -> None:
        self._children = children

    def _peek(self) -> list[Tree | Token]:
        """The children, only to be read. The native engine then keeps no list of them."""
        return self.children

    @property
    def _place(self) -> Extent | None:
        """Where the parser found it."""
        return self._record.span(self._at) if self._record else self._span

    @_place.setter
    def _place(self, span: Extent | None) -> None:
        self._span = span

    def walk(self) -> Iterator[Tree | Token]:
        """This node and all below it, each parent before its children, from left to right."""
        stack: list[Any] = [self]
        while stack:
            item = stack.pop()
            yield item
            if isinstance(item, _TreeFields):
                stack += item.children[::-1]


if extension and not TYPE_CHECKING:
    _TreeFields = extension.Tree


class Tree(_TreeFields):
    """A node: the `symbol` that a rule defines, and its `children`, which are trees and tokens."""

    __slots__ = ()
    __match_args__ = ("symbol", "children")

    @property
    def span(self) -> Span | None:
        """From the first token to the last. None for a node built by hand that holds no token."""
        if place := self._place:
            return Span(*place)
        spans = [item.span for item in self.walk() if isinstance(item, Token)]
        return spans[0]._replace(end=spans[-1].end) if spans else None

    @property
    def trailing(self) -> tuple[Span, ...]:
        """All that follows its last token: the skipped matches that end the input, after one span for anything else."""
        tokens = (each for each in self.walk() if isinstance(each, Token) and each.span.start < each.span.end)
        last = max(tokens, key=lambda token: token.span.end, default=None)
        if (span := last.span if last else self.span) is None:
            return ()
        document, start = span.document, span.end if last else 0
        skipped = last._scanned().skipped_before(len(document)) if last and last._place else ()
        end = skipped[0].start if skipped else len(document)
        return (Span(document, start, end), *skipped) if start < end else skipped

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
        return self._bracketed(lambda symbol: f'{{"symbol": {json.dumps(symbol)}, "children": [', Token.to_json, "]}")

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

    def __copy__(self) -> Tree:
        """New nodes, over the same tokens."""
        root = unflatten(list(self._flat_items(lambda token: token)))
        root._is_root = getattr(self, "_is_root", False)
        return root

    def __deepcopy__(self, memo: dict[int, Any]) -> Tree:
        """New nodes and new tokens, in the same document."""
        from copy import deepcopy

        root = memo[id(self)] = self.__copy__()
        for node in [each for each in root.walk() if isinstance(each, Tree)]:
            node.children = [deepcopy(each, memo) if isinstance(each, Token) else each for each in node.children]
        return root

    def __reduce__(self) -> tuple[Any, ...]:
        """A flat list, since pickle recurses. Only the root of a parse takes the whole input along."""
        items, is_root = list(self._flat_items(_token_as_item)), getattr(self, "_is_root", False)
        return Tree, (self.symbol,), {"items": items if is_root else _over_excerpts(items), "is_root": is_root}

    def __setstate__(self, state: dict[str, Any] | list[FlatItem]) -> None:
        if isinstance(state, list):  # format 2
            state = {"items": state, "is_root": False}
        root = unflatten(state["items"])
        self.children, self._place, self._is_root = root.children, root._place, state["is_root"]

    def _flat_items(self, leaf: Callable[[Token], FlatItem]) -> Iterator[FlatItem]:
        for item, _, _, size in self._outline():
            if isinstance(item, Tree):
                place = item._place
                yield item.symbol, size, place and (*place,)
            else:
                yield leaf(item)


# A node is its symbol, its number of children and its extent. A token is itself, or its kind, text, value and extent.
FlatItem = Token | tuple[str, int, Extent | None] | tuple[str, str, Any, Extent | None]


def _token_as_item(token: Token) -> FlatItem:
    """Pickled as an object, it would bring an excerpt of its own."""
    return (token.kind, token.text, token.value, token._extent()) if type(token) is Token else token


def _over_excerpts(items: list[Any]) -> list[FlatItem]:
    """The same items, with each document cut down to the part that they cover."""
    offsets: dict[Document, list[int]] = {}
    for item in items:
        if isinstance(item, tuple) and item[-1]:
            document, *ends = item[-1]
            offsets.setdefault(document, []).extend(ends)
    excerpts = {document: document._excerpt(min(ends), max(ends)) for document, ends in offsets.items()}

    def moved(item: Any) -> Any:
        if not isinstance(item, tuple) or not item[-1]:
            return item
        *fields, (document, start, end) = item
        return *fields, (excerpts[document], start, end)

    return list(map(moved, items))


def unflatten(items: list[FlatItem]) -> Tree:
    """The items come as `walk` gives them."""
    built: list[Any] = []
    for item in reversed(items):
        if isinstance(item, Token):
            built.append(item)
        elif len(item) == 4:
            built.append(Token(*item))
        else:
            symbol, size, extent = item
            built.append(Tree(symbol, [built.pop() for _ in range(size)]))
            built[-1]._place = extent
    root: Tree = built[0]
    return root


def dot_string(*lines: str) -> str:
    escaped = (visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _label(item: Tree | Token, size: int) -> str:
    if isinstance(item, Tree):
        return item.symbol if size else f"{item.symbol} ε"
    return repr(item.text) if item.kind == item.text else f"{item.kind} {item.text!r}"
