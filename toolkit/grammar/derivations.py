"""From a leftmost derivation to its tree, and from a tree to its two derivations."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator

from toolkit.grammar.model import Rule
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree


def tree_of(
    rules: Iterable[Rule], tokens: Iterable[Token], hidden: Container[str] = (), end: str | None = None
) -> Tree:
    """`hidden` nonterminals add no node, and the `end` of input no leaf."""
    next_rule, next_token = iter(rules).__next__, iter(tokens).__next__
    first = next_rule()
    root = Tree(first.head)
    stack = [(root, iter(first.body))]
    while stack:
        parent, symbols = stack[-1]
        symbol = next(symbols, None)
        if symbol is None:
            stack.pop()
        elif not symbol.is_terminal:
            rule = next_rule()
            node = parent
            if symbol.name not in hidden:
                node = Tree(rule.head)
                parent.children.append(node)
            stack.append((node, iter(rule.body)))
        elif symbol.name != end:
            parent.children.append(next_token())
    return root


def forms(tree: Tree, leftmost: bool) -> Iterator[list[str]]:
    """The sentential forms of the tree's leftmost or rightmost derivation."""
    form: list[Tree | Token] = [tree]
    while True:
        yield [item.symbol if isinstance(item, Tree) else item.kind for item in form]
        nodes = [(index, item) for index, item in enumerate(form) if isinstance(item, Tree)]
        if not nodes:
            return
        index, node = nodes[0] if leftmost else nodes[-1]
        form[index : index + 1] = node.children
