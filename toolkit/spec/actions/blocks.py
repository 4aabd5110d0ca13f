"""A spec's `%{ %}` blocks and last section. They run inside a function, once for each run, yet must behave
as the top level of a module."""

from __future__ import annotations

import ast
import copy
from collections.abc import Iterable, Iterator
from dataclasses import replace

from toolkit.runtime.parsing.shift_reduce import CONTROLS
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.python_code import PythonCode, bound_names, own_nodes, read_python
from toolkit.spec.language import LanguageChoice
from toolkit.spec.lexis import is_blank
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

Replacement = tuple[ast.stmt | ast.expr, str]


class Blocks:
    def __init__(self) -> None:
        self.hoisted: list[PythonCode] = []  # the imports that Python allows only at a module's top level
        self.codes: list[PythonCode] = []
        self.bound: frozenset[str] = frozenset()

    def read(self, spans: Iterable[Span | None], choice: LanguageChoice, log: DiagnosticLog) -> None:
        for span in spans:
            if span and not is_blank(span):
                with log.collecting():
                    self.codes.append(self._adapted(read_python(span, choice, is_action=False), log))
        inner = (node for code in self.codes for node in ast.walk(code.tree) if isinstance(node, ast.Global))
        declared = {name for node in inner for name in node.names}
        self.bound = frozenset(declared.union(*(code.bound for code in self.codes)))

    def _adapted(self, code: PythonCode, log: DiagnosticLog) -> PythonCode:
        code = _with_main(code)
        edits: list[Replacement] = []
        for node in own_nodes(code.tree.body):
            match node:
                case ast.ImportFrom(module="__future__") | ast.ImportFrom(names=[ast.alias("*")]):
                    line = code.lines[node.lineno - 1]._replace(text=ast.unparse(node))
                    self.hoisted.append(replace(code, lines=(line,)))
                    edits.append((node, "pass"))
                case ast.Expr(ast.Call(ast.Name("main"))):
                    edits.append((node, "pass"))  # `toolkit run` makes that call, and other commands must not
                case ast.Call(ast.Name("yylex" | "yyparse" as name)):
                    help = "move it into `def main():`, which `toolkit run` calls"
                    log.error(f"{name}() cannot be called while the spec loads", code.span_of(node), help)
        code = without_annotations(with_calls(code.edited(edits)), code.bound)
        return code.edited(_global_declarations(code))


def with_calls(code: PythonCode, result: str = "") -> PythonCode:
    """`ECHO`, `yyerrok` and the like are statements, as in C. A bare `YYACCEPT` gives `result`, the name of `$$`."""
    statements = (node for node in ast.walk(code.tree) if isinstance(node, ast.Expr))
    return code.edited(
        (node, f"{node.value.id}({result * (node.value.id == 'YYACCEPT')})")
        for node in statements
        if isinstance(node.value, ast.Name) and node.value.id in ("ECHO", "REJECT", *CONTROLS)
    )


def without_annotations(code: PythonCode, names: Iterable[str]) -> PythonCode:
    """Python refuses to annotate a name that is declared global."""
    edits: list[Replacement] = []
    for node in own_nodes(code.tree.body):
        if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name) and node.target.id in names:
            edits.append((node, f"{node.target.id} = {ast.unparse(node.value)}" if node.value else "pass"))
    return code.edited(edits)


def _with_main(code: PythonCode) -> PythonCode:
    """In a spec with no main(), `if __name__ == "__main__":` stands for it."""
    for node in code.tree.body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'" and not node.orelse:
            if "main" in code.bound:
                return code.edited([(node, "pass")])
            header = copy.copy(node.test)
            header.col_offset = 0
            names = sorted(set(bound_names(node.body)))
            return code.edited([(header, "def main()"), *_prefixed(code, node.body[0], names)])
    return code


def _global_declarations(code: PythonCode) -> Iterator[Replacement]:
    """So that `yyin = open(name)` in main() or yywrap() means what it does in C."""
    for node in ast.walk(code.tree):
        if isinstance(node, ast.FunctionDef):
            parameters = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
            names = (ASSIGNABLE & set(bound_names(node.body))) - parameters
            yield from _prefixed(code, node.body[0], sorted(names))


def _prefixed(code: PythonCode, statement: ast.stmt, names: list[str]) -> Iterator[Replacement]:
    """The edit that declares `names` global before the first statement of a body."""
    if names:
        point = copy.copy(statement)
        point.lineno = min(each.lineno for each in [statement, *getattr(statement, "decorator_list", [])])
        point.end_lineno, point.end_col_offset = point.lineno, point.col_offset
        margin = code.lines[point.lineno - 1].text[: point.col_offset]
        yield point, f"global {', '.join(names)}" + ("; " if margin.strip() else "\n" + margin)
