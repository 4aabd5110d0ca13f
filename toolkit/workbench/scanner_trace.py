"""A scan that tells of every match, and of the rules that lost it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.lexer import Lexer, Source
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span


class Match(NamedTuple):
    condition: str
    span: Span
    text: str
    rule: int
    reaches: dict[int, int]  # the length that each rule matches here, with its trailing context
    rejected: bool  # a better match came first, and its action called REJECT
    kind: str | None = None  # of the token that the action returned


def trace(lexer: Lexer, source: Source, tell: Callable[[Match], None]) -> None:
    """`tell` hears of each match after its action. The lexer's DFA must have kept its losing rules."""
    # With no regex, blanks are matched one rule at a time like the rest. Only Python's scanner can be observed.
    starts = {
        name: ((inside[0], None, None, inside[3]), (line_start[0], None, None, line_start[3]))
        for name, (inside, line_start) in lexer._tables.starts.items()
    }
    scanner = Lexer(lexer._tables._replace(starts=starts), lexer._code, Scanner)._open(source)
    pending: list[Match] = []

    def flush(kind: str | None = None) -> None:
        if pending:
            tell(pending.pop()._replace(kind=kind))

    def observe(origin: int, window: str, position: int, rule: int, length: int) -> None:
        flush()
        automaton, start = scanner.automaton, max(scanner.buffer.base + position, 0)
        rejected = position < len(window) and automaton.longest(origin, window, position)[:2] != (rule, length)
        span = Span(scanner.buffer.document, start, start + length)
        reaches = automaton.reaches(origin, window, position)
        pending.append(Match(scanner.condition, span, window[position : position + length], rule, reaches, rejected))

    scanner.observe = observe
    errors: list[Diagnostic] = []
    try:
        for (token,) in scanner.groups():
            flush(None if token.kind in (END, INVALID) else token.kind)
            if token.kind == INVALID:
                errors += token.value.diagnostics
            if len(errors) >= MAX_ERRORS:
                break
    finally:
        flush()
    if errors:
        raise InputError(*errors[:MAX_ERRORS])
