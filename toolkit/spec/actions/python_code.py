"""A spec's Python, dedented and parsed, with every line still tied to its place in the file."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from toolkit.spec.actions.references import REFERENCE
from toolkit.spec.language import LanguageChoice
from toolkit.spec.lexis import pieces
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class CodeLine(NamedTuple):
    """`offset` is where its first character that is not a blank stands in the spec."""

    text: str
    offset: int
    in_string: bool = False  # it continues a string, so its indentation is data


@dataclass(frozen=True)
class PythonCode:
    span: Span
    lines: tuple[CodeLine, ...]

    @cached_property
    def tree(self) -> ast.Module:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse("\n".join(line.text for line in self.lines) + "\n")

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

    def span_of(self, node: ast.stmt | ast.expr) -> Span:
        return self.locate(node.lineno, self._column(node.lineno, node.col_offset))

    def edited(self, edits: Iterable[tuple[ast.stmt | ast.expr, str]]) -> PythonCode:
        """With each node's text replaced. The nodes do not overlap."""
        lines = list(self.lines)
        for node, text in sorted(edits, key=lambda edit: (edit[0].lineno, edit[0].col_offset), reverse=True):
            first, last = node.lineno, node.end_lineno or node.lineno
            before = lines[first - 1].text[: self._column(first, node.col_offset)]
            after = lines[last - 1].text[self._column(last, node.end_col_offset or 0) :]
            new = (before + text + after).split("\n")
            lines[first - 1 : last] = [lines[first - 1]._replace(text=each) for each in new]
        return replace(self, lines=tuple(lines))

    def _column(self, line_number: int, byte_offset: int) -> int:
        return len(self.lines[line_number - 1].text.encode()[:byte_offset].decode())


def read_python(
    span: Span, choice: LanguageChoice, is_action: bool, spelling: Callable[[Span], str] | None = None
) -> PythonCode:
    """`spelling` gives the Python name of each reference such as `$1`."""
    errors = []
    for lines in _layouts(span, _as_python(span, spelling)):
        code = PythonCode(span, lines)
        try:
            _check(code, is_action)
            return code
        except SyntaxError as error:
            errors.append(_syntax_error(code, error, choice))
        except (RecursionError, MemoryError, ValueError):
            raise spec_error("Python cannot compile this code", span.part(0, 1)) from None
    raise max(errors, key=lambda error: error.diagnostics[0].span[1:])  # type: ignore[index]


def _check(code: PythonCode, is_action: bool) -> None:
    """Compile without running: some mistakes, such as a stray `break`, are beyond the parser."""
    tree = code.tree
    if is_action:
        tree = ast.parse("def action(): pass")
        tree.body[0].body = code.tree.body or tree.body[0].body  # type: ignore[attr-defined]
        for node in own_nodes(code.tree.body):
            if isinstance(node, ast.Yield | ast.YieldFrom):
                raise SyntaxError("an action cannot yield", ("", node.lineno, node.col_offset + 1, ""))
    with warnings.catch_warnings(action="ignore"):
        compile(tree, "<spec>", "exec", dont_inherit=True)


def _syntax_error(code: PythonCode, error: SyntaxError, choice: LanguageChoice) -> SpecError:
    span = code.locate(error.lineno or 1, (error.offset or 1) - 1)
    message = re.sub(r" \(detected at line \d+\)| on line \d+", "", error.msg)
    return spec_error(f"error in the Python code: {message}", span, choice.remark())


def _as_python(span: Span, spelling: Callable[[Span], str] | None) -> str:
    """The code without its C comments, and with `BEGIN X` and `$n` spelt as Python can read them."""
    text = span.text

    def spelt(reference: re.Match[str]) -> str:
        return spelling(span.part(*reference.span())) if spelling else reference[0]

    parts: list[str] = []
    position, depth, previous = 0, 0, ";"
    for piece in pieces(text, "python"):
        if piece.start() < position:
            continue
        new, end = piece[0], piece.end()
        if new.startswith("/*"):
            end += len(text[end:]) - len(text[end:].lstrip(" \t"))
            new = "\n" * new.count("\n")
        elif text.startswith("//", piece.start()) and not depth and previous in ";\n":
            new, end = "", piece.start() + len(text[piece.start() :].partition("\n")[0])
        elif new == "BEGIN" and (name := re.compile(r"[ \t]+(\w+)").match(text, end)):
            new, end = f"BEGIN({name[1]})", name.end()
        elif spelling and (reference := REFERENCE.match(text, piece.start())):
            new, end = spelt(reference), reference.end()
        elif spelling and piece.lastgroup == "string" and re.match(r"[rR]?[fF]", new):
            fields = re.compile(r"\{\{|\{[^{}]*").finditer(text, *piece.span())
            for each in reversed([each for field in fields for each in REFERENCE.finditer(text, *field.span())]):
                new = new[: each.start() - piece.start()] + spelt(each) + new[each.end() - piece.start() :]
        parts += text[position : piece.start()], new
        position = end
        if new.strip(" "):
            depth, previous = depth + (new in "([{") - (new in ")]}"), new
    return "".join(parts) + text[position:]


def _layouts(span: Span, text: str) -> Iterator[tuple[CodeLine, ...]]:
    """The ways to dedent code that may start after a brace, in the middle of a line."""
    inside_strings = {
        text.count("\n", 0, piece.start()) + step
        for piece in pieces(text, "python")
        if piece.lastgroup == "string" and "\n" in piece[0]
        for step in range(1, piece[0].count("\n") + 1)
    }
    lines, offset = [], span.start
    for index, (line, original) in enumerate(zip(text.split("\n"), span.text.split("\n"), strict=True)):
        indent = len(original) - len(original.lstrip())
        if index not in inside_strings:
            line = line[: len(line) - len(line.lstrip())].expandtabs() + line.lstrip()
        lines.append(CodeLine(line, offset + indent, index in inside_strings))
        offset += len(original) + 1
    first, *others = lines
    first = first._replace(text=first.text.lstrip())
    if not first.text or first.text.startswith("#"):
        yield _trimmed([first, *_dedented(others)])
        return
    before = span.document.text[span.start - span.column + 1 : first.offset]
    aligned = first._replace(text=" " * len(before.expandtabs()) + first.text)
    yield _trimmed(_dedented([aligned, *others]))
    yield _trimmed([first, *_dedented(others, min)])
    yield _trimmed([first, *_dedented(others)])
    if _dedented(others) == _dedented(others, min):  # the first line opens a block, which holds all the others
        body = _dedented(others)
        yield _trimmed([first, *(line if line.in_string else line._replace(text="    " + line.text) for line in body)])


def _dedented(lines: list[CodeLine], pick: Callable[[list[int]], int] = itemgetter(0)) -> list[CodeLine]:
    """Moved left by the indentation of one of the statements: by default, the first."""
    code = (line.text for line in lines if not line.in_string and line.text.strip()[:1] not in ("", "#", ")", "]", "}"))
    margin = pick([len(text) - len(text.lstrip()) for text in code] or [0])

    def moved(line: CodeLine) -> CodeLine:
        indent = len(line.text) - len(line.text.lstrip())
        # A line left of the margin keeps one blank, so that Python objects unless it is inside brackets.
        return line._replace(text=line.text[margin:] if indent >= margin else " " * bool(indent) + line.text.lstrip())

    return [line if line.in_string else moved(line) for line in lines]


def _trimmed(lines: list[CodeLine]) -> tuple[CodeLine, ...]:
    filled = [index for index, line in enumerate(lines) if line.text.strip()]
    return tuple(lines[filled[0] : filled[-1] + 1] if filled else lines[:1])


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


def warn_if_idle(code: PythonCode, fix: str, log: DiagnosticLog) -> None:
    """`{ NUM }` or `{ $1 + $3 }` computes a value and drops it."""
    match code.tree.body:
        case [ast.Expr(value)] if not any(isinstance(each, ast.Call | ast.NamedExpr) for each in ast.walk(value)):
            if not (isinstance(value, ast.Constant) and (value.value is ... or isinstance(value.value, str))):
                log.warning("this action has no effect", code.span_of(value), fix)
