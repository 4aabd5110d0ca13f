"""A spec's `%{ %}` blocks and last section. They run inside a function, once for each run, yet must behave
as the top level of a module."""

from __future__ import annotations

import ast
import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import PythonCode, Replacement, bound_names, own_nodes, without_annotations
from toolkit.spec.actions.python_reader import PythonReader
from toolkit.spec.lexis import is_blank
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog


@dataclass(frozen=True)
class Blocks:
    codes: tuple[PythonCode, ...] = ()

    @cached_property
    def bound(self) -> frozenset[str]:
        """The globals that they set, at their top level or in a function."""
        inner = (node for code in self.codes for node in ast.walk(code.tree) if isinstance(node, ast.Global))
        declared = {name for node in inner for name in node.names}
        return frozenset(declared.union(*(code.bound for code in self.codes)))


def read_blocks(spans: Iterable[Span | None], reader: PythonReader, log: DiagnosticLog) -> Blocks:
    """Faulty ones are reported and left out."""
    codes = []
    for span in spans:
        if span and not is_blank(span):
            with log.collecting():
                code = _with_main(reader.read_block(span))
                code = code.edited(_top_level_edits(code, reader.own, log))
                code = without_annotations(code, code.bound)
                codes.append(code.edited(_global_declarations(code)))
    return Blocks(tuple(codes))


def _top_level_edits(code: PythonCode, own: OwnNames, log: DiagnosticLog) -> Iterator[Replacement]:
    for node in own_nodes(code.tree.body):
        match node:
            case ast.ImportFrom(module, [ast.alias("*")], level):  # Python refuses it in a function
                yield node, f"{own.prefix}import_all({'.' * level + (module or '')!r})"
            case ast.Expr(ast.Call(ast.Name("main"))):
                yield node, "pass"  # `toolkit run` makes that call, and other commands must not
            case ast.Call(ast.Name("yylex" | "yyparse" as name)):
                help = "move it into `def main():`, which `toolkit run` calls"
                log.error(f"{name}() cannot be called while the spec loads", code.span_of(node), help)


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
