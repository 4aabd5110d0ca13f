"""Builds Python source, and remembers where in the spec each line comes from."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import CodeType

from toolkit.spec.actions.blocks import Blocks
from toolkit.spec.actions.python_code import PythonCode
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible

RUNTIME_IMPORT = "import toolkit.runtime as yy"
_WIDTH = 100


class Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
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
        self._line = span.line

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
            number, column = self.document.position(line.offset)
            margin = len(self.document.text[line.offset - column + 1 : line.offset].encode(errors="replace"))
            self._lines.append(text)
            self._origins.append((number, margin - (len(text) - len(text.lstrip()))))

    def imports(self, blocks: Blocks, future: bool) -> None:
        for code in blocks.hoisted:
            if ("__future__" in code.lines[0].text) == future:
                self.user_code(code)

    def blocks(self, blocks: Blocks) -> None:
        for code in blocks.codes:
            self.user_code(code)
            self.line()

    def compile(self) -> CodeType:
        """Tracebacks through the result show the spec's own file and lines."""
        name = self.document.name
        with warnings.catch_warnings(action="ignore"):
            if not self._has_user_code:
                return compile(self.source, f"<generated from {name}>", "exec", dont_inherit=True)
            tree = ast.parse(self.source)
            for node in ast.walk(tree):
                if hasattr(node, "lineno") and hasattr(node, "col_offset"):
                    self._relocate(node)  # type: ignore[arg-type]
            return compile(tree, name, "exec", dont_inherit=True)

    def _relocate(self, node: ast.expr) -> None:
        node.lineno, shift = self._origins[node.lineno - 1]
        node.end_lineno, end_shift = self._origins[(node.end_lineno or 1) - 1]
        if shift is not None and end_shift is not None:
            node.col_offset = max(node.col_offset + shift, 0)
            node.end_col_offset = max((node.end_col_offset or 0) + end_shift, 0)
            if (node.lineno, node.col_offset) <= (node.end_lineno, node.end_col_offset):
                return
        node.end_lineno, node.col_offset, node.end_col_offset = node.lineno, -1, -1


def declare_global(out: Writer, names: Iterable[str]) -> None:
    if names := sorted(names):
        out.line("global " + ", ".join(names))
