"""The ways to dedent code that may start after a brace, in the middle of a line. Python then tells which one fits."""

from __future__ import annotations

from collections.abc import Iterator

from toolkit.spec.actions.python_code import CodeLine
from toolkit.spec.lexis import pieces
from toolkit.text.documents import Span


def layouts(span: Span, text: str) -> Iterator[tuple[CodeLine, ...]]:
    """`text` is the translation of the span, line for line."""
    first, *others = _lines(span, text)
    first = first._replace(text=first.text.lstrip())
    indents = _indents(others)
    if not first.text or first.text.startswith("#"):
        yield _trimmed([first, *_moved_left(others, indents[0])])
        return
    # The first line counts as indented up to its column in the file.
    before = span.document.text[span.start - span.column + 1 : first.offset]
    aligned = [first._replace(text=" " * len(before.expandtabs()) + first.text), *others]
    yield _trimmed(_moved_left(aligned, _indents(aligned)[0]))
    # It stands level with the least indented of the others, or with the next one.
    yield _trimmed([first, *_moved_left(others, min(indents))])
    yield _trimmed([first, *_moved_left(others, indents[0])])
    if indents[0] == min(indents):  # it opens a block, which holds all the others
        body = _moved_left(others, indents[0])
        yield _trimmed([first, *(line if line.in_string else line._replace(text="    " + line.text) for line in body)])


def _lines(span: Span, text: str) -> Iterator[CodeLine]:
    inside_strings: set[int] = set()
    for piece in pieces(text, "python"):
        if piece.kind == "string" and "\n" in piece.text:
            opening = text.count("\n", 0, piece.start)
            inside_strings.update(range(opening + 1, opening + 1 + piece.text.count("\n")))
    offset = span.start
    for index, (line, original) in enumerate(zip(text.split("\n"), span.text.split("\n"), strict=True)):
        if index not in inside_strings:
            line = line[: _indent(line)].expandtabs() + line.lstrip()
        yield CodeLine(line, offset + _indent(original), index in inside_strings)
        offset += len(original) + 1


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _indents(lines: list[CodeLine]) -> list[int]:
    """Of the lines that may start a statement; or just 0."""
    code = (line.text for line in lines if not line.in_string)
    return [_indent(text) for text in code if text.strip()[:1] not in ("", "#", ")", "]", "}")] or [0]


def _moved_left(lines: list[CodeLine], margin: int) -> list[CodeLine]:
    def moved(text: str) -> str:
        if _indent(text) >= margin:
            return text[margin:]
        # A line left of the margin keeps one blank, so that Python objects unless it is inside brackets.
        return " " + text.lstrip() if _indent(text) else text

    return [line if line.in_string else line._replace(text=moved(line.text)) for line in lines]


def _trimmed(lines: list[CodeLine]) -> tuple[CodeLine, ...]:
    filled = [index for index, line in enumerate(lines) if line.text.strip()]
    return tuple(lines[filled[0] : filled[-1] + 1] if filled else lines[:1])
