"""The kinds among which a Python expression chooses, where the scanner's code spells them all."""

from __future__ import annotations

import ast
import re

from toolkit.runtime.trees.tokens import WHOLE_TEXT


def expression_at(text: str) -> ast.expr | None:
    """The one that starts a text, up to the end of its statement."""
    for end in re.finditer(r"[;}\n]|$", text):
        try:
            return ast.parse(text[: end.start()].strip(), mode="eval").body
        except (SyntaxError, ValueError):
            continue
    return None


def choices(value: ast.expr | None, code: str, others: str) -> set[str | None]:
    """WHOLE_TEXT is the match in either case, and None any kind. The `others` code shares the names of `code`."""
    parts: list[ast.expr | None]
    match value:
        case ast.Constant(None):
            return set()
        case ast.Constant(str(kind)) if kind:
            return {kind}
        case ast.Name("yytext") | ast.Call(ast.Attribute(ast.Name("yytext"), "upper" | "lower")):
            return {WHOLE_TEXT}
        case ast.Name(name) if name.isupper() and not may_be_set(name, f"{code}\n{others}"):
            return {name}
        case ast.IfExp(_, first, second):
            parts = [first, second]
        case ast.Subscript(ast.Name(table)):
            parts = _values_of(table, code, others)
        case ast.Call(ast.Attribute(ast.Name(table), "get"), [_, *default], []):
            parts = [*_values_of(table, code, others), *default]
        case _:
            return {None}
    return {kind for part in parts for kind in choices(part, code, others)}


def may_be_set(name: str, code: str) -> bool:
    return bool(re.search(rf"\b{name}\b[\w ,:]*=(?!=)|\bimport\b(?: *\*|(?:.*| *\([^)]*)\b{name}\b)", code))


def _values_of(table: str, code: str, others: str) -> list[ast.expr | None]:
    """Those of a dictionary that is written out once, and then only read."""
    unread = re.sub(rf"\b(?:(?:in|return|yield) +{table}\b(?!\.(?!get))|{table}\.get\()", "", code)
    written = re.search(rf"\b{table} *= *", code)
    if written and len(re.findall(rf"\b{table}\b", f"{unread}\n{others}")) == 1:
        value = expression_at(code[written.end() :])
        if isinstance(value, ast.Dict) and None not in value.keys:
            return [*value.values]
    return [None]
