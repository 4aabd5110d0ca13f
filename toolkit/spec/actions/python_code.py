"""A spec's Python, dedented and parsed, with every line still tied to its place in the file."""

from __future__ import annotations

import ast
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from toolkit.text.documents import Document, Span

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
Replacement = tuple[ast.stmt | ast.expr, str]  # a node, and the text to put in its place


class CodeLine(NamedTuple):
    """`offset` is where its first character that is not a blank stands in the spec."""

    text: str
    offset: int
    in_string: bool = False  # it continues a string, so its indentation is data


@dataclass(frozen=True)
class PythonCode:
    span: Span
    lines: tuple[CodeLine, ...]

    @staticmethod
    def of(module: Document) -> PythonCode:
        """A whole file of Python, whose places are not needed."""
        return PythonCode(Span(module, 0, len(module)), tuple(CodeLine(text, 0) for text in module.text.split("\n")))

    @cached_property
    def tree(self) -> ast.Module:
        return ast.parse("\n".join(line.text for line in self.lines) + "\n", f"<the code at {self.span}>")

    @cached_property
    def bound(self) -> frozenset[str]:
        """The names that it assigns, defines or imports at its own level."""
        return frozenset(bound_names(self.tree.body))

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that it mentions, at any level."""
        return self.bound | {node.id for node in ast.walk(self.tree) if isinstance(node, ast.Name)}

    def locate(self, line_number: int, column: int) -> Span:
        line = self.lines[min(max(line_number, 1), len(self.lines)) - 1]
        indent = len(line.text) - len(line.text.lstrip())
        start = min(line.offset + max(min(column, len(line.text)) - indent, 0), self.span.end)
        return Span(self.span.document, start, start + 1)

    def span_of(self, node: ast.stmt | ast.expr | ast.keyword) -> Span:
        return self.locate(node.lineno, self._column(node.lineno, node.col_offset))

    def edited(self, edits: Iterable[Replacement]) -> PythonCode:
        """With each node's text replaced. The nodes do not overlap."""
        lines = list(self.lines)
        for node, text in sorted(edits, key=lambda edit: (edit[0].lineno, edit[0].col_offset), reverse=True):
            first, last = node.lineno, node.end_lineno or node.lineno
            before = lines[first - 1].text[: self._column(first, node.col_offset)]
            after = lines[last - 1].text[self._column(last, node.end_col_offset or 0) :]
            new = (before + text + after).split("\n")
            lines[first - 1 : last] = [lines[first - 1]._replace(text=each) for each in new]
        return self if tuple(lines) == self.lines else replace(self, lines=tuple(lines))

    def _column(self, line_number: int, byte_offset: int) -> int:
        return len(self.lines[line_number - 1].text.encode()[:byte_offset].decode())


def own_nodes(statements: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """The nodes of some statements, without the insides of the functions, classes and comprehensions."""
    pending = list(statements)
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, _COMPREHENSIONS):
            pending += (each.target for each in ast.walk(node) if isinstance(each, ast.NamedExpr))
        elif not isinstance(node, _SCOPES):
            pending += ast.iter_child_nodes(node)


def bound_names(statements: Iterable[ast.AST]) -> Iterator[str]:
    for node in own_nodes(statements):
        if isinstance(node, ast.Name):
            if not isinstance(node.ctx, ast.Load):
                yield node.id
        elif isinstance(node, ast.alias):
            if node.name != "*":
                yield node.asname or node.name.partition(".")[0]
        elif isinstance(name := getattr(node, "name", None) or getattr(node, "rest", None), str):
            yield name  # def, class, except ... as, and the captures of match


def with_quoted_annotations(code: PythonCode) -> PythonCode:
    """What `from __future__ import annotations` does, for code that has no module of its own."""
    annotations = (getattr(node, field, None) for node in ast.walk(code.tree) for field in ("annotation", "returns"))
    return code.edited((each, _quoted(each)) for each in annotations if each)


def _quoted(annotation: ast.expr) -> str:
    """A dataclass would look its own marks up in that module, so they stay outside the quotes."""
    head = annotation.value if isinstance(annotation, ast.Subscript) else annotation
    if ast.unparse(head).rpartition(".")[2] not in ("ClassVar", "InitVar", "KW_ONLY"):
        return repr(ast.unparse(annotation))
    if isinstance(annotation, ast.Subscript):
        return f"{ast.unparse(head)}[{ast.unparse(annotation.slice)!r}]"
    return ast.unparse(head)


def mark_unquotings(code: PythonCode) -> Iterator[Replacement]:
    """For the same reason, `"ClassVar[int]"` becomes `ClassVar["int"]`, or a dataclass would take it for a field."""
    for node in ast.walk(code.tree):
        match node:
            case ast.AnnAssign(annotation=ast.Constant(str(text))):
                with suppress(SyntaxError, ValueError):
                    quoted = _quoted(ast.parse(text, mode="eval").body)
                    if quoted[0] not in "'\"":
                        yield node.annotation, quoted


def without_annotations(code: PythonCode, names: Container[str]) -> PythonCode:
    return code.edited(annotation_removals(code.tree.body, names))


def annotation_removals(statements: list[ast.stmt], names: Container[str]) -> Iterator[Replacement]:
    """Python refuses to annotate a name that is declared global."""
    for node in own_nodes(statements):
        if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name) and node.target.id in names:
            yield node, f"{node.target.id} = {ast.unparse(node.value)}" if node.value else "pass"
