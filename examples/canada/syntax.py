"""Pass 1: from a source file to its abstract tree.

The grammar's tree has a node for every level of precedence and a leaf for every sign. This pass keeps what means
something, and makes operators lean left. Each method's comment shows the children of the node that it makes.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import toolkit
from toolkit import Diagnostic, Document, Token, Tree

from .slips import explained
from .wording import say

LARGEST_INTEGER = 2**31  # so that -2147483648 can be written

Parts = list[Any]  # a node's tokens, and what has been made of its child nodes


def _spec(name: str) -> Path:
    """A copy made by `toolkit examples` has its own specs beside it."""
    local = Path(__file__).with_name(name)
    return local if local.exists() else toolkit.shipped(f"specs/{name}")


@cache
def parser() -> toolkit.Parser:
    return toolkit.load_parser(_spec("canada.g"), lexer=_spec("canada.l"))


def parse(source: Document, errors: list[Diagnostic], own_parser: toolkit.Parser | None = None) -> Tree:
    """Syntax errors raise InputError. The two faults that leave a sound tree are added to `errors`."""
    read = (own_parser or parser()).parse
    try:
        concrete = read(source)
    except toolkit.InputError as error:
        raise explained(error, source, read) from None
    tree: Tree = _Abstraction(errors).visit(concrete)
    return tree


def stop_on(errors: list[Diagnostic]) -> None:
    if errors:
        raise toolkit.InputError(*sorted(errors, key=lambda error: (error.line, error.column)))


def tokens(source: Document) -> Iterator[Token]:
    try:
        yield from parser().lexer.tokens(source)
    except toolkit.InputError as error:
        raise explained(error, source, lambda mended: list(parser().lexer.tokens(mended))) from None


def _is(part: Any, kind: str) -> bool:
    return isinstance(part, Token) and part.kind == kind


def _is_largest_integer(node: Any) -> bool:
    """It fits in 32 bits only with its minus, which must therefore stay on it."""
    return bool(node.symbol == "literal" and node.children[0].text.lstrip("0") == str(LARGEST_INTEGER))


def _nodes(parts: Parts) -> list[Tree]:
    return [part for part in parts if isinstance(part, Tree)]


def _names(parts: Parts) -> Tree:
    return Tree("names", (part for part in parts if _is(part, "IDENT")))


def _with_fields(expression: Tree, parts: Parts) -> Tree:
    for field in (each for each in _nodes(parts) if each.symbol == "selector"):
        expression = Tree("field", [expression, *field.children])  # record, name
    return expression


class _Abstraction(toolkit.Visitor[Tree]):
    def __init__(self, errors: list[Diagnostic]) -> None:
        self._errors = errors

    # Declarations

    def visit_fichier(self, node: Tree, parts: Parts) -> Tree:
        return self._subprogram("procedure", parts[7], [], parts[-1])

    def visit_body(self, node: Tree, parts: Parts) -> tuple[Tree, Tree, Token | None]:
        begin = next(index for index, part in enumerate(parts) if _is(part, "begin"))
        closing = parts[-2] if _is(parts[-2], "IDENT") else None
        return Tree("declarations", parts[:begin]), Tree("block", _nodes(parts[begin:])), closing

    def _subprogram(self, kind: str, name: Token, header: list[Tree], body: tuple[Tree, Tree, Token | None]) -> Tree:
        declarations, block, closing = body
        if closing and closing.text.lower() != name.text.lower():
            help = say("write 'end {name};' or just 'end;'", name=name.text)
            self._errors.append(
                Diagnostic(
                    say("this 'end' closes {name}, not {other}", name=name.text, other=closing.text), closing.span, help
                )
            )
        if not header or header[0].symbol != "parameters":
            header = [Tree("parameters"), *header]
        return Tree(kind, [name, *header, declarations, block])  # a function has its type after its parameters

    def visit_decl(self, node: Tree, parts: Parts) -> Tree:
        if parts[0].kind == "IDENT":
            return Tree("variables", [_names(parts), *_nodes(parts)])  # names, type, value if any
        if parts[0].kind != "type":
            return self._subprogram(parts[0].kind, parts[1], _nodes(parts), parts[-1])
        if len(parts) == 3:
            return Tree("announced_type", [parts[1]])
        return Tree(parts[3].symbol, [parts[1], *parts[3].children])

    def visit_definition(self, node: Tree, parts: Parts) -> Tree:
        return Tree("access_type", parts[1:]) if parts[0].kind == "access" else Tree("record_type", _nodes(parts))

    def visit_champs(self, node: Tree, parts: Parts) -> Tree:
        return Tree("fields", [_names(parts), *_nodes(parts)])

    def visit_type(self, node: Tree, parts: Parts) -> Tree:
        return Tree("type" if len(parts) == 1 else "access", parts[-1:])

    def visit_params(self, node: Tree, parts: Parts) -> Tree:
        return Tree("parameters", _nodes(parts))

    def visit_param(self, node: Tree, parts: Parts) -> Tree:
        return Tree("in_out" if _is(parts[-2], "out") else "in", [_names(parts), parts[-1]])

    # Instructions

    def visit_instr(self, node: Tree, parts: Parts) -> Tree:
        first = parts[0]
        if isinstance(first, Tree):
            return Tree("assign", [_with_fields(first, parts[1:-1]), parts[-1]])  # target, value
        if first.kind == "IDENT":
            return self._after_name(first, parts[1])
        if first.kind == "if":
            return self._if(parts)
        nodes = _nodes(parts)
        if first.kind == "for":
            kind = "for_reverse" if _is(parts[3], "reverse") else "for"
            return Tree(kind, [parts[1], nodes[0], nodes[1], Tree("block", nodes[2:])])  # name, low, high, block
        if first.kind == "while":
            return Tree("while", [nodes[0], Tree("block", nodes[1:])])
        return Tree("return", [first, *nodes]) if first.kind == "return" else Tree("block", nodes)

    def _after_name(self, name: Token, parts: Parts) -> Tree:
        arguments = parts[0].children if isinstance(parts[0], Tree) and parts[0].symbol == "arguments" else []
        if _is(parts[-1], ";"):
            return Tree("procedure_call", [name, *arguments])
        start = Tree("call", [name, *arguments]) if arguments else Tree("name", [name])
        return Tree("assign", [_with_fields(start, parts[:-1]), parts[-1]])

    def visit_after_name(self, node: Tree, parts: Parts) -> Parts:
        return parts

    def visit_assignment(self, node: Tree, parts: Parts) -> Any:
        return parts[1]

    def _if(self, parts: Parts) -> Tree:
        groups: list[tuple[str, list[Tree]]] = []
        for part in parts[:-3]:
            if isinstance(part, Tree):
                groups[-1][1].append(part)
            elif part.kind != "then":
                groups.append((part.kind, []))
        branches = (
            Tree("block", nodes) if word == "else" else Tree("branch", [nodes[0], Tree("block", nodes[1:])])
            for word, nodes in groups
        )
        return Tree("if", branches)  # branches, then a block if there is an else

    # Expressions

    def _chain(self, node: Tree, parts: Parts) -> Tree:
        left: Tree = parts[0]
        signs: list[Token] = []
        for part in parts[1:]:
            if isinstance(part, Token):
                signs.append(part)
                continue
            if _is(signs[-1], "not"):  # as in a = not b
                part = Tree("unary", [signs.pop(), part])
            kind = "binary" if len(signs) == 1 else "short_circuit"  # `and then` and `or else` are two words
            left = Tree(kind, [left, signs[0], part])
            signs = []
        return left

    visit_expr = visit_conjunction = visit_equality = visit_comparison = visit_sum = _chain

    def visit_product(self, node: Tree, parts: Parts) -> Tree:
        """As in Ada, a minus that opens a product covers it all: - a / b is -(a / b), and (- a) / b is not."""
        factor: Any = node.children[0]  # as it was written, with its parentheses
        first, signs = parts[0], []
        while _is(factor.children[0], "-") and not _is_largest_integer(first.children[1]):
            sign, first = first.children
            signs.append(sign)
            factor = factor.children[1]
        product = self._chain(node, [first, *parts[1:]])
        for sign in reversed(signs):
            product = Tree("unary", [sign, product])
        return product

    def visit_negation(self, node: Tree, parts: Parts) -> Any:
        return Tree("unary", parts) if len(parts) > 1 else parts[0]  # operator, operand

    def visit_factor(self, node: Tree, parts: Parts) -> Tree:
        first, *rest = parts
        if _is(first, "-"):
            return Tree("unary", parts)
        if _is(first, "IDENT"):
            is_call = rest and rest[0].symbol == "arguments"
            first = Tree("call", [first, *rest[0].children]) if is_call else Tree("name", [first])
        return _with_fields(first, rest)

    def visit_atom(self, node: Tree, parts: Parts) -> Any:
        first = parts[0]
        if first.kind == "(":  # they only matter around a variable, which they make a mere value
            return Tree("parenthesised", [parts[1]]) if parts[1].symbol in ("name", "field") else parts[1]
        if first.kind == "new":
            return Tree("new", parts[1:])
        if first.kind == "character'val":
            return Tree("character_val", [first, parts[2]])
        digits = first.text.lstrip("0")
        if first.kind == "ENTIER" and (len(digits) > 10 or int(digits or 0) > LARGEST_INTEGER):
            help = say("the largest is {largest}", largest=LARGEST_INTEGER)
            self._errors.append(Diagnostic(say("this integer is too large"), first.span, help))
        return Tree("literal", parts)

    def visit_arguments(self, node: Tree, parts: Parts) -> Tree:
        return Tree("arguments", _nodes(parts))

    def visit_field(self, node: Tree, parts: Parts) -> Tree:
        return Tree("selector", parts[1:])
