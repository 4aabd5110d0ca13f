"""Builds Python source, and remembers where in the spec each line comes from."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from types import CodeType

from toolkit.spec.actions.blocks import Blocks
from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import PythonCode, without_annotations
from toolkit.text.documents import Document, Span
from toolkit.text.joined import files_of, in_its_file, is_included
from toolkit.text.wording import visible

_WIDTH = 100


class Writer:
    """Only functions stand at the top level. The spec's code never sees that level, so their names can be fixed.

    Until the code is compiled, the lines of a spec's nth file are numbered from n times `_stride`.
    """

    def __init__(self, document: Document, own: OwnNames) -> None:
        self.document = document
        self.own = own
        self._lines: list[str] = []
        self._origins: list[tuple[int, int | None]] = []  # a spec's line, and for its own code the column shift
        self._line = 1
        self._indent = ""
        self._has_user_code = False

    @property
    def source(self) -> str:
        return "\n".join(self._lines) + "\n"

    def at(self, span: Span) -> None:
        """The next lines stand for this part of the spec."""
        self._line = self._line_of(in_its_file(span))

    @cached_property
    def _files(self) -> list[Document]:
        return files_of(self.document)

    @cached_property
    def _stride(self) -> int:
        return max(file.text.count("\n") for file in self._files) + 2

    def _line_of(self, span: Span) -> int:
        return span.line + (self._files.index(span.document) * self._stride if span.document in self._files[1:] else 0)

    def line(self, text: str = "") -> None:
        self._lines.append(self._indent + text if text else "")
        self._origins.append((self._line, None))

    def comment(self, text: str) -> None:
        self.line("# " + visible(" ".join(text.split())))

    @contextmanager
    def block(self, header: str, optional: bool = False) -> Iterator[None]:
        """An `optional` block disappears if it stays empty."""
        self.line(header)
        outer, self._indent, size = self._indent, self._indent + "    ", len(self._lines)
        yield
        if optional and len(self._lines) == size:
            del self._lines[-1], self._origins[-1]
        elif all(line.strip()[:1] in ("", "#") for line in self._lines[size:]):
            self.line("pass")
        self._indent = outer

    def listing(self, opening: str, items: Iterable[str], closing: str) -> None:
        """A literal, on as few lines as fit."""
        items = list(items)
        if len(flat := opening + ", ".join(items) + closing) + len(self._indent) <= _WIDTH:
            self.line(flat)
            return
        self.line(opening)
        row = "   "
        for item in items:
            if row.strip() and len(self._indent + row + item) + 2 > _WIDTH:
                self.line(row)
                row = "   "
            row += f" {item},"
        self.line(row)
        self.line(closing)

    def user_code(self, code: PythonCode) -> None:
        self._has_user_code = True
        for line in code.lines:
            text = line.text if line.in_string or not line.text else self._indent + line.text
            place = in_its_file(Span(self.document, line.offset, line.offset))
            margin = len(place.part(1 - place.column, 0).text.encode(errors="replace"))
            self._lines.append(text)
            self._origins.append((self._line_of(place), margin - (len(text) - len(text.lstrip()))))

    @contextmanager
    def top_level(self, function: str, blocks: Blocks) -> Iterator[None]:
        """A function that starts with the blocks, as if they were the top level of a module."""
        with self.block(f"def {function}({self.own.prefix}import_all):"):
            self._declare_global(blocks.bound)
            for code in blocks.codes:
                if is_included(code.span):
                    self._included_block(code, blocks.bound)
                else:
                    self.user_code(code)
                self.line()
            yield

    def _included_block(self, code: PythonCode, bound: frozenset[str]) -> None:
        """It has a function of its own, for tracebacks to name its file."""
        outer, name = self._line, f"{self.own.prefix}block_of_code"
        self.at(code.span)
        with self.block(f"def {name}():"):
            self._declare_global(bound)
            self.user_code(code)
        self._line = outer
        self.line(f"{name}()")

    def action_body(self, codes: Iterable[PythonCode], assigned_globals: frozenset[str]) -> None:
        self._declare_global(assigned_globals)
        for code in codes:
            self.user_code(without_annotations(code, assigned_globals))

    def _declare_global(self, names: frozenset[str]) -> None:
        if names:
            self.line("global " + ", ".join(sorted(names)))

    def compile(self) -> CodeType:
        """Tracebacks through the result show the spec's own file and lines."""
        name = self.document.name
        if not self._has_user_code:
            return compile(self.source, f"<generated from {name}>", "exec", dont_inherit=True)
        tree = ast.parse(self.source)
        for node in ast.walk(tree):
            if hasattr(node, "lineno") and hasattr(node, "col_offset"):
                self._relocate(node)  # type: ignore[arg-type]
        if len(self._files) == 1:
            return compile(tree, name, "exec", dont_inherit=True)
        self._keep_to_one_file(tree)
        return self._in_own_files(compile(tree, name, "exec", dont_inherit=True))

    def _keep_to_one_file(self, tree: ast.Module) -> None:
        """A generated line that stands for a part of another file than its function's takes the function's line."""
        pending: list[tuple[ast.AST, int]] = [(tree, 1)]
        while pending:
            node, line = pending.pop()
            if isinstance(node, ast.FunctionDef):
                line = node.lineno
            elif isinstance(node, ast.stmt | ast.expr) and node.lineno // self._stride != line // self._stride:
                node.lineno, node.end_lineno, node.col_offset, node.end_col_offset = line, line, -1, -1
            pending += ((child, line) for child in ast.iter_child_nodes(node))

    def _in_own_files(self, code: CodeType) -> CodeType:
        """A function's lines are counted from its first, so they all move with it."""
        index, line = divmod(code.co_firstlineno, self._stride)
        constants = tuple(self._in_own_files(each) if isinstance(each, CodeType) else each for each in code.co_consts)
        return code.replace(co_filename=self._files[index].name, co_firstlineno=line, co_consts=constants)

    def _relocate(self, node: ast.expr) -> None:
        node.lineno, shift = self._origins[node.lineno - 1]
        node.end_lineno, end_shift = self._origins[(node.end_lineno or 1) - 1]
        if shift is not None and end_shift is not None:
            node.col_offset = max(node.col_offset + shift, 0)
            node.end_col_offset = max((node.end_col_offset or 0) + end_shift, 0)
            if (node.lineno, node.col_offset) <= (node.end_lineno, node.end_col_offset):
                return
        node.end_lineno, node.col_offset, node.end_col_offset = node.lineno, -1, -1
