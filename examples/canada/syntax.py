"""From a source file to its tokens and its tree, with the two checks that a grammar cannot make."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import toolkit
from toolkit import Diagnostic, Document, Token, Tree

LARGEST_INTEGER = 2**31  # so that -2147483648 can be written


def _spec(name: str) -> Path:
    """A copy made by `toolkit examples` has its own specs beside it."""
    local = Path(__file__).with_name(name)
    return local if local.exists() else toolkit.shipped(f"specs/{name}")


@cache
def parser() -> toolkit.Parser:
    return toolkit.load_parser(_spec("canada.g"), lexer=_spec("canada.l"))


def parse(source: Document) -> Tree:
    tree = parser().parse(source)
    if errors := sorted(_errors(tree), key=lambda error: (error.line, error.column)):
        raise toolkit.InputError(*errors)
    return tree


def _errors(tree: Tree) -> Iterator[Diagnostic]:
    for item in tree.walk():
        match item:
            case Token("ENTIER", digits):
                digits = digits.lstrip("0") or "0"
                if len(digits) > 10 or int(digits) > LARGEST_INTEGER:
                    yield Diagnostic("this integer is too large", item.span, f"the largest is {LARGEST_INTEGER}")
            case Tree(_, [*header, Tree("body", [*_, Token("IDENT") as closing, _])]):
                name = next(each.text for each in header if isinstance(each, Token) and each.kind == "IDENT")
                if closing.text.lower() != name.lower():
                    message = f"this 'end' closes {name}, not {closing.text}"
                    yield Diagnostic(message, closing.span, f"write 'end {name};' or just 'end;'")
