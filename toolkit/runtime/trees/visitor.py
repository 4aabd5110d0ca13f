"""A fold over a tree, with one method for each symbol."""

from __future__ import annotations

from typing import Any, Generic, TypeVar

from toolkit.runtime.trees.tree import Tree

Folded = TypeVar("Folded")


class Visitor(Generic[Folded]):
    """Folds a tree from the leaves up. A `Visitor[int]` gives an `int` for the root.

    For each node, `visit` calls `visit_<symbol>(node, children)`, where `children` holds the tokens as they
    are and the results for the child nodes. In the method's name, a prime is spelt `_prime`.
    """

    def visit(self, tree: Tree) -> Folded:
        stack: list[tuple[Tree, list[Any]]] = [(tree, [])]
        while True:
            node, results = stack[-1]
            if len(results) < len(node.children):
                child = node.children[len(results)]
                if isinstance(child, Tree):
                    stack.append((child, []))
                else:
                    results.append(child)
                continue
            method = getattr(self, "visit_" + node.symbol.replace("'", "_prime"), self.default)
            result: Folded = method(node, results)
            stack.pop()
            if not stack:
                return result
            stack[-1][1].append(result)

    def default(self, node: Tree, children: list[Any]) -> Any:
        """For a node with no method of its own: its only child, or else the list of them."""
        return children[0] if len(children) == 1 else children
