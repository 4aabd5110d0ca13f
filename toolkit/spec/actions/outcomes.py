"""What each rule of a scanner may return, as far as reading its action tells."""

from __future__ import annotations

import ast

from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from toolkit.spec.actions.python_code import PythonCode, own_nodes
from toolkit.spec.actions.scanner_actions import ScannerActions

_CHANGE_THE_TEXT = frozenset({"yyless", "yylex"})


def find_outcomes(actions: ScannerActions) -> dict[int, tuple[str, ...]]:
    """Kinds, SKIP, WHOLE_TEXT or FIRST_CHARACTER; none for a rule that fails. One that computes its kind is absent."""
    outcomes: dict[int, tuple[str, ...]] = {rule: (kind,) for rule, kind in actions.kinds.items()}
    helpers_change_text = any(code.names & _CHANGE_THE_TEXT for code in actions.blocks())
    for rule, code in actions.codes.items():
        found = _outcomes_of(code)
        changes_text = helpers_change_text or code.names & _CHANGE_THE_TEXT or "yytext" in code.bound
        if None not in found and not (changes_text and found & {WHOLE_TEXT, FIRST_CHARACTER}):
            outcomes[rule] = tuple(sorted(filter(None, found)))
    return outcomes


def _outcomes_of(code: PythonCode) -> set[str | None]:
    """None stands for a kind that is computed. Of several tokens, only the first counts."""
    body = code.tree.body
    for index, statement in enumerate(body):
        if any(isinstance(node, ast.Yield | ast.YieldFrom) for node in own_nodes([statement])):
            match statement:
                case ast.Expr(ast.Yield(ast.expr() as value)):
                    return _returned(body[:index]) | _kinds_of(value)
            return {None}
    return _returned(body) | (set() if _never_falls_through(body) else {SKIP})


def _returned(body: list[ast.stmt]) -> set[str | None]:
    return {kind for node in own_nodes(body) if isinstance(node, ast.Return) for kind in _kinds_of(node.value)}


def _kinds_of(value: ast.expr | None) -> set[str | None]:
    match value:
        case None | ast.Constant(None):
            return {SKIP}
        case ast.Constant(str(kind)) if kind:
            return {kind}
        case ast.Name("yytext"):
            return {WHOLE_TEXT}
        case ast.Subscript(ast.Name("yytext"), ast.Constant(0)):
            return {FIRST_CHARACTER}
        case ast.IfExp(_, first, second):
            return _kinds_of(first) | _kinds_of(second)
    return {None}


def _never_falls_through(body: list[ast.stmt]) -> bool:
    match body[-1] if body else None:
        case ast.Return() | ast.Raise() | ast.Expr(ast.Call(ast.Name("REJECT" | "yyerror"))):
            return True
        case ast.If(_, first, second):
            return _never_falls_through(first) and _never_falls_through(second)
        case ast.With(body=inner):
            return _never_falls_through(inner)
        case ast.Try(tried, handlers, otherwise):
            return all(map(_never_falls_through, [otherwise or tried, *(each.body for each in handlers)]))
    return False
