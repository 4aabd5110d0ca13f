"""Reads the pieces of Python of one spec: translate, dedent, parse, check."""

from __future__ import annotations

import ast
import re
from functools import partial

from toolkit.runtime.parsing.error_rules import YACC_CONTROLS
from toolkit.spec.actions.layout import layouts
from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import PythonCode, Replacement, own_nodes, with_quoted_annotations
from toolkit.spec.actions.translation import Spelling, translate
from toolkit.spec.language import LanguageChoice
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import just_before, offering, with_fixes
from toolkit.text.log import DiagnosticLog

_BARE_CALLS = ("ECHO", "REJECT", *YACC_CONTROLS)


class PythonReader:
    """A `from __future__ import annotations` holds for the pieces that are read from then on."""

    def __init__(self, choice: LanguageChoice, own: OwnNames) -> None:
        self.own = own
        self._choice = choice
        self._postpones_annotations = False

    def read_block(self, span: Span) -> PythonCode:
        code = self._parse(span, None, is_action=False)
        futures = [node for node in code.tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
        if any(each.name == "annotations" for node in futures for each in node.names):
            self._postpones_annotations = True
        return self._finish(code.edited((node, "pass") for node in futures), result="")

    def read_action(self, span: Span, spelling: Spelling | None = None, may_yield: bool = False) -> PythonCode:
        """Only a grammar's action has references, and a result."""
        code = self._parse(span, spelling, is_action=True, may_yield=may_yield)
        return self._finish(code, result=self.own.value(0) if spelling else "")

    def _parse(self, span: Span, spelling: Spelling | None, is_action: bool, may_yield: bool = False) -> PythonCode:
        failures = []
        for lines in layouts(span, translate(span, spelling)):
            code = PythonCode(span, lines)
            try:
                _check(code, is_action, may_yield)
            except SyntaxError as error:
                failures.append((code.locate(error.lineno or 1, (error.offset or 1) - 1), error.msg))
            except (RecursionError, MemoryError, ValueError):
                raise spec_error(say("Python cannot compile this code"), span.part(0, 1)) from None
            else:
                return code
        place, reason = max(failures, key=lambda failure: failure[0].start)  # of the layout that got furthest
        reason = re.sub(r" \(detected at line \d+\)| on line \d+", "", reason)
        help = self._choice.remark()
        if ";" in span.text:  # or else it is no C either
            help = with_fixes(help, partial(self._choice.overruling, span.document))
        raise spec_error(say("error in the Python code: {reason}", reason=reason), place, help)

    def _finish(self, code: PythonCode, result: str) -> PythonCode:
        """`ECHO`, `yyerrok` and the like are statements, as in C. A bare `YYACCEPT` or `return` gives the `result`."""
        edits: list[Replacement] = []
        for node in ast.walk(code.tree):
            match node:
                case ast.Expr(ast.Name("YYACCEPT")):
                    edits.append((node, f"YYACCEPT({result})"))
                case ast.Expr(ast.Name(name)) if name in _BARE_CALLS:
                    edits.append((node, f"{name}()"))
                case ast.Attribute(attr=name) | ast.keyword(arg=str(name)) if self.own.is_reference(name):
                    message = say("a reference such as $1 is a value, and cannot name an attribute or a keyword")
                    raise spec_error(message, code.span_of(node))
        if result:
            exits = (node for node in own_nodes(code.tree.body) if isinstance(node, ast.Return) and not node.value)
            edits += ((node, f"return {result}") for node in exits)
        code = code.edited(edits)
        return with_quoted_annotations(code) if self._postpones_annotations else code


def _check(code: PythonCode, is_action: bool, may_yield: bool) -> None:
    """Compile without running: some mistakes, such as a stray `break`, are beyond the parser."""
    tree = code.tree
    if is_action:
        for node in own_nodes(tree.body):
            if isinstance(node, ast.Yield | ast.YieldFrom) and not may_yield:
                raise SyntaxError(
                    say("only the action of a scanner's rule can yield"), ("", node.lineno, node.col_offset + 1, "")
                )
            if isinstance(node, ast.Yield) and isinstance(node.value, ast.Tuple):
                raise SyntaxError(
                    say("yield takes one kind; its value goes in yylval"), ("", node.lineno, node.col_offset + 1, "")
                )
        tree = ast.parse("def action(): pass")
        tree.body[0].body = code.tree.body or tree.body[0].body  # type: ignore[attr-defined]
    compile(tree, f"<the code at {code.span}>", "exec", dont_inherit=True)


def warn_if_idle(code: PythonCode, help: str, opening: str, log: DiagnosticLog) -> None:
    """`{ NUM }` or `{ $1 + $3 }` computes a value and drops it. The `opening` would keep it."""
    match code.tree.body:
        case [ast.Expr(ast.Constant(constant))] if constant is ... or isinstance(constant, str):
            pass
        case [ast.Expr(value)] if not any(
            isinstance(each, ast.Call | ast.NamedExpr | ast.Yield | ast.YieldFrom) for each in ast.walk(value)
        ):
            if not isinstance(value, ast.Compare):  # there, == may have been meant as =
                help = offering(help, just_before(code.span_of(code.tree.body[0])), opening)
            log.warning(say("this action has no effect"), code.span_of(value), help)
