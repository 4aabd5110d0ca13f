"""Located messages, and the exceptions that carry them."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import display_width, visible

_NEAR = 24  # characters from the caret
_CONTEXT = 80  # characters shown on each side of the caret, when a line is very long


class Diagnostic(NamedTuple):
    """One message. Its `str` is `FILE:LINE:COLUMN: error: message`, the line, a caret and the fix."""

    message: str
    span: Span | None = None
    help: str = ""
    severity: str = "error"
    expected: tuple[str, ...] = ()

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def __str__(self) -> str:
        lines = [f"{self.span or 'toolkit'}: {self.severity}: {self.message}"]
        if self.span:
            lines += _excerpt(self.span)
        label = f"  {help_label()} "
        for index, line in enumerate(self._advice()):
            lines.append((" " * len(label) if index else label) + line)
        return "\n".join(map(visible, lines))

    def _advice(self) -> list[str]:
        return [*self.help.splitlines(), *self._lookalike()]

    def _lookalike(self) -> list[str]:
        """Nobody can see that a blank is a no-break space, so a message near one names it."""
        odd = self._odd_character()
        if odd and (found := lookalike(odd.text)):
            return [say("column {column} holds {what}", column=odd.column, what=found[1])]
        return []

    def _odd_character(self) -> Span | None:
        if not self.span or self.severity == "note":
            return None
        document, start, end = self.span
        line_start = max(start - self.span.column + 1, start - _NEAR, document._origin[0])  # a stream forgets
        for first, stop in ((start, min(end, start + _CONTEXT)), (line_start, start + _NEAR)):
            if found := lookalike(document._between(first, stop).partition("\n")[0]):
                return Span(document, first + found[0], first + found[0] + 1)
        return None


class LoudNote(Diagnostic):
    """A note that the library too must pass on, as it does warnings."""


def help_label() -> str:
    return say("help:")


def in_file_order(diagnostics: Collection[Diagnostic]) -> list[Diagnostic]:
    """Those with no place, then file by file, from top to bottom."""
    names = list(dict.fromkeys(each.span.document.name for each in diagnostics if each.span))

    def place(diagnostic: Diagnostic) -> tuple[int, int]:
        span = diagnostic.span
        return (names.index(span.document.name), span.start) if span else (-1, 0)

    return sorted(diagnostics, key=place)


def _excerpt(span: Span) -> list[str]:
    line_start = span.start - span.column + 1
    line_end = span.start + len(span.document._between(span.start, span.start + _CONTEXT + 1).partition("\n")[0])
    first, last = max(line_start, span.start - _CONTEXT), min(line_end, span.start + _CONTEXT)

    def shown(end: int) -> str:
        return ("..." if first > line_start else "") + visible(span.document._between(first, end).expandtabs())

    indent = display_width(shown(span.start))
    carets = "^" * max(1, display_width(shown(min(span.end, last))) - indent)
    number = f"{span.line:>5}"
    return [
        f"{number} | {shown(last)}{'...' if last < line_end else ''}".rstrip(),
        f"{' ' * len(number)} | {' ' * indent}{carets}",
    ]


class ToolkitError(Exception):
    """The base of every error that the toolkit raises. `diagnostics` holds all its messages."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class FileError(ToolkitError):
    """A file cannot be read or written."""


class SpecError(ToolkitError):
    """A .l or .g file is wrong."""


def spec_error(message: str, span: Span | None, help: str = "") -> SpecError:
    return SpecError(Diagnostic(message, span, help))
