"""`%option indent`: NEWLINE, INDENT and DEDENT, by Python's rules.

    if x:        IF ID ':' NEWLINE
        f(1,     INDENT ID '(' NUM ','
      2)         NUM ')' NEWLINE
    y            DEDENT ID NEWLINE

The native engine does the usual cases itself, in indentation.c, with the scanner's `levels`, `depth`, `line_start`,
`margin_buffer`, `width` and `line_is_open`.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.trees.tokens import END, INVALID
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

LAYOUT_KINDS = NEWLINE, INDENT, DEDENT = "NEWLINE", "INDENT", "DEDENT"
BLANKS = " \t\f\r\n"
BRACKETS = {"(": 1, "[": 1, "{": 1, "${": 1, "#{": 1, ")": -1, "]": -1, "}": -1}
_TAB_STOP = 8
_UNESCAPED_LINE_END = re.compile(r"(?<!\\)(?<!\\\r)\n")

Lexeme = tuple[str, str, Any, int, int]  # a token's kind, text and value, and its two offsets


class Indentation:
    def __init__(self, scanner: Any) -> None:
        self._scanner = scanner
        self._levels: list[tuple[int, int]] = scanner.levels
        self._faulty: set[tuple[int, int, int]] = set()  # margins already reported, with the number of open blocks

    def after_match(self, kind: Any) -> Any:
        """What a match gives in the end, if its action has skipped it or has returned a line end."""
        scanner = self._scanner
        if kind is None and (scanner.more or scanner.condition not in scanner.tables.indented):
            return None
        text = scanner.buffer.text_from(scanner.start)
        if "\n" not in text:
            return kind
        line_ends = _line_ends(text) if kind is None else [text.rindex("\n")]
        if line_ends and not scanner.depth:
            scanner.line_start = scanner.start + line_ends[-1] + 1
            if scanner.line_is_open:
                if kind is None:
                    scanner.piece = "", scanner.start + line_ends[0], scanner.start + line_ends[0]
                    scanner.names["yylval"] = ""
                return NEWLINE
        if kind is not None:
            scanner.note_skipped(*(scanner.piece[1:] if scanner.piece else [scanner.start]))
        return None

    def lay_out(self, token: Lexeme) -> Lexeme:
        """The first of the tokens that are due, now that this one is scanned. The others wait in the queue."""
        scanner, (kind, text, _, start, _) = self._scanner, token
        due: list[Lexeme] = []
        is_at_end = kind == END or (kind != NEWLINE and not text and self._is_in_end_rule())
        if is_at_end:
            if not scanner.depth:  # else the fault is a missing bracket
                due += [_empty(NEWLINE, start)] if scanner.line_is_open else []
                due += [_empty(DEDENT, start) for _ in self._levels[1:]]
            del self._levels[1:]
        elif kind != NEWLINE and not scanner.line_is_open:
            due = self._open_line(start)
        scanner.line_is_open = not is_at_end and kind != NEWLINE
        if text in BRACKETS and kind not in scanner.tables.prose_kinds:
            scanner.depth = max(scanner.depth + BRACKETS[text], 0)
        width, length = self._levels[-1]
        scanner.width = width if width == length else -1
        due.append(token)
        scanner.queue = due[:0:-1]
        return due[0]

    def kinds_due(self) -> tuple[str, ...]:
        """Those that would come ahead of a token at the scanning position."""
        scanner = self._scanner
        if scanner.line_is_open:
            return ()
        margin = self._margin(scanner.buffer.base + scanner.buffer.pos).rpartition("\f")[2]
        width = len(margin.expandtabs(_TAB_STOP))
        if width > self._levels[-1][0]:
            return (INDENT,)
        return (DEDENT,) * (len(self._levels) - 1 - bisect_left(self._levels, (width, 0)))

    def _is_in_end_rule(self) -> bool:
        buffer = self._scanner.buffer
        return bool(buffer.ended and buffer.pos == len(buffer.text) and not self._scanner.names["yytext"])

    def _open_line(self, start: int) -> list[Lexeme]:
        levels, margin = self._levels, self._margin(start).rpartition("\f")[2]
        width, length = level = len(margin.expandtabs(_TAB_STOP)), len(margin)
        due = []
        while len(levels) > 1 and width <= levels[-2][0]:
            levels.pop()
            due.append(_empty(DEDENT, start))
        if level == levels[-1]:
            return due
        if width > levels[-1][0] and length > levels[-1][1]:
            levels.append(level)
            return [_empty(INDENT, start)]
        if (*level, len(levels)) in self._faulty:
            return due
        self._faulty.add((*level, len(levels)))
        return [*due, (INVALID, "", self._error(width, start), start, start)]

    def _margin(self, start: int) -> str:
        scanner, buffer = self._scanner, self._scanner.buffer
        if buffer is not scanner.margin_buffer or scanner.line_start > start:  # an action has changed the input
            scanner.margin_buffer, scanner.line_start = buffer, start + 1 - buffer.document.position(start)[1]
        line: str = buffer.text_from(scanner.line_start)
        while line.startswith(("\\\n", "\\\r\n")):  # in the first column, it leaves the margin to the next line
            line = line.partition("\n")[2]
        return line[: len(line) - len(line.lstrip(" \t\f"))]

    def _error(self, width: int, start: int) -> InputError:
        """The line then stays in the innermost block that is still open."""
        if width < self._levels[-1][0]:
            message = say("this line's indentation matches no open block")
            help = say(
                "it is indented by {width}, and the open blocks by {widths}",
                width=width,
                widths=", ".join(str(each) for each, _ in self._levels),
            )
        else:
            message = say("this line's indentation depends on the width of a tab")
            help = say("indent with tabs only, or with spaces only")
        return InputError(Diagnostic(message, Span(self._scanner.buffer.document, start, start + 1), help))


def _empty(kind: str, offset: int) -> Lexeme:
    return kind, "", "", offset, offset


def _line_ends(skipped: str) -> list[int]:
    """Those that count: not after the backslash of a continuation, nor inside a comment."""
    if not skipped.strip(BLANKS + "\\"):
        return [found.start() for found in _UNESCAPED_LINE_END.finditer(skipped)]
    first, stop = len(skipped) - len(skipped.lstrip(BLANKS)), len(skipped.rstrip(BLANKS))
    return [found.start() for found in re.finditer("\n", skipped) if not first < found.start() < stop]
