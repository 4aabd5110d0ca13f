"""A spec's `%{ %}` blocks and last section. They run inside a function, once for each run, yet must behave
as the top level of a module."""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import (
    PythonCode,
    Replacement,
    annotation_removals,
    bound_names,
    mark_unquotings,
    own_nodes,
    without_annotations,
)
from toolkit.spec.actions.python_reader import PythonReader
from toolkit.spec.lexis import is_blank
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.joined import by_file
from toolkit.text.log import DiagnosticLog


@dataclass(frozen=True)
class Blocks:
    codes: tuple[PythonCode, ...] = ()
    parameters: tuple[str, ...] = ()  # the globals that each run is given

    @cached_property
    def bound(self) -> frozenset[str]:
        return self.defined.union(self.parameters)

    @cached_property
    def defined(self) -> frozenset[str]:
        """The globals that they set, at their top level or in a function."""
        inner = (node for code in self.codes for node in ast.walk(code.tree) if isinstance(node, ast.Global))
        declared = {name for node in inner for name in node.names}
        return frozenset(declared.union(*(code.bound for code in self.codes)))


def read_blocks(spans: Iterable[Span | None], reader: PythonReader, log: DiagnosticLog) -> Blocks:
    """Faulty ones are reported and left out."""
    codes = []
    for span in (part for whole in spans if whole for part in by_file(whole)):
        if not is_blank(span):
            with log.collecting():
                code = reader.read_block(span)
                code = _with_main(code.edited(_star_imports(code, reader.own)))
                code = code.edited(_top_level_calls(code, log))
                code = code.edited(mark_unquotings(code))
                codes.append(_with_assignable_globals(without_annotations(code, code.bound)))
    return Blocks(tuple(codes))


def _star_imports(code: PythonCode, own: OwnNames) -> Iterator[Replacement]:
    """Python refuses them in a function."""
    for node in own_nodes(code.tree.body):
        match node:
            case ast.ImportFrom(module, [ast.alias("*")], level):
                yield node, f"{own.prefix}import_all({'.' * level + (module or '')!r})"


def _top_level_calls(code: PythonCode, log: DiagnosticLog) -> Iterator[Replacement]:
    for node in own_nodes(code.tree.body):
        match node:
            case ast.Expr(ast.Call(ast.Name("main"))):
                yield node, "pass"  # `toolkit run` makes that call, and other commands must not
            case ast.Call(ast.Name("yylex" | "yyparse" as name)):
                help = say("move it into `def main():`, which `toolkit run` calls")
                log.error(say("{name}() cannot be called while the spec loads", name=name), code.span_of(node), help)


def _with_main(code: PythonCode) -> PythonCode:
    """In a spec with no main(), `if __name__ == "__main__":` stands for it."""
    for index, node in enumerate(code.tree.body):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'" and not node.orelse:
            if "main" in code.bound:
                return code.edited([(node, "pass")])
            names = sorted(set(bound_names(node.body)))
            code = code.edited(annotation_removals(node.body, names))
            guard = code.tree.body[index]
            assert isinstance(guard, ast.If)
            return code.edited([(_header(code, guard), "def main()"), *_prefixed(code, guard.body[0], names)])
    return code


def _header(code: PythonCode, guard: ast.If) -> ast.stmt:
    """The part of the statement before its colon."""
    header = copy.copy(guard)
    header.end_lineno = guard.test.end_lineno or guard.lineno
    while not (colon := re.match(rb"[^:#]*(?=:)", code.lines[header.end_lineno - 1].text.encode())):
        header.end_lineno += 1
    header.end_col_offset = colon.end()
    return header


def _with_assignable_globals(code: PythonCode) -> PythonCode:
    """So that `yyin = open(name)` in main() or yywrap() means what it does in C."""
    code = code.edited(each for body, names in _assigning(code) for each in annotation_removals(body, names))
    return code.edited(each for body, names in _assigning(code) for each in _prefixed(code, body[0], names))


def _assigning(code: PythonCode) -> Iterator[tuple[list[ast.stmt], list[str]]]:
    """The body of each function, with those of flex's variables that it assigns."""
    for node in ast.walk(code.tree):
        if isinstance(node, ast.FunctionDef):
            parameters = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
            yield node.body, sorted((ASSIGNABLE & set(bound_names(node.body))) - parameters)


def _prefixed(code: PythonCode, statement: ast.stmt, names: list[str]) -> Iterator[Replacement]:
    """The edit that declares `names` global before the first statement of a body."""
    if names:
        point = copy.copy(statement)
        point.lineno = min(each.lineno for each in [statement, *getattr(statement, "decorator_list", [])])
        point.end_lineno, point.end_col_offset = point.lineno, point.col_offset
        margin = code.lines[point.lineno - 1].text[: point.col_offset]
        yield point, f"global {', '.join(names)}" + ("; " if margin.strip() else "\n" + margin)
