"""The Python engine's trees: a flat record, which becomes objects when the root's children are first asked for."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any, Protocol

from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Shape, Tree
from toolkit.text.documents import Span


class ParsedTokens(Protocol):
    def every_token(self) -> Sequence[Token]: ...

    def span(self, first: int, stop: int) -> Span: ...


class NodeRecord:
    """Four list entries for each node, children before their parent.

    They are the node's symbol, its first token, the token after its last, and where the entries of its
    descendants begin. A token that no child node covers is a leaf, so tokens cost the parser nothing.
    """

    def __init__(self, entries: list[Any], tokens: ParsedTokens, shape: Shape) -> None:
        self._entries, self._tokens, self._shape = entries, tokens, shape

    def root(self) -> Tree:
        if self._entries[-4] in self._shape.collapsed:  # only its children can tell which node is the root
            root = self.build()
        else:
            root = object.__new__(Tree)
            root.symbol, root._children, root._record, root._at = self._entries[-4], None, self, len(self._entries) - 4
        root._is_root = True
        return root

    def build(self) -> Tree:
        tokens, shape, new = self._tokens.every_token(), self._shape, object.__new__
        orphans: list[Any] = []  # the nodes and tokens that have no parent yet
        taken = 0  # tokens
        shrinkage = []  # as each node's turn came: how many more tokens had been taken than there were orphans
        columns = iter(self._entries)
        for at, symbol, first, stop, descendants in zip(count(0, 4), columns, columns, columns, columns):
            shrinkage.append(taken - len(orphans))
            orphans += tokens[taken:stop]
            taken, start = stop, first - shrinkage[descendants // 4]
            node = new(Tree)
            node.symbol, node._children, node._record, node._at = symbol, orphans[start:], self, at
            orphans[start:] = (node,)
        root: Tree = orphans[0]
        return root if shape == Shape() else shape.applied(root)

    def span(self, at: int) -> Span:
        first, stop = self._entries[at + 1 : at + 3]
        return self._tokens.span(first, stop)
