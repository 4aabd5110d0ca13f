"""A scan that tells of every match, and of the rules that lost it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.lexer import Lexer, Source
from toolkit.runtime.scanning.automaton import Automaton, StartState
from toolkit.runtime.scanning.batches import batches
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
    scanner = lexer._open(source)
    # With no regex, blanks are matched one rule at a time like the rest.
    starts = {
        name: ((inside[0], None, None, None), (line_start[0], None, None, None))
        for name, (inside, line_start) in scanner.tables.starts.items()
    }
    scanner.automaton = Automaton(scanner.tables._replace(starts=starts))
    scanner.origins = scanner.automaton.starts[scanner.condition]
    pending: list[Match] = []

    def flush(kind: str | None = None) -> None:
        if pending:
            tell(pending.pop()._replace(kind=kind))

    def observe(origin: StartState, window: str, position: int, rule: int, length: int) -> None:
        flush()
        automaton, start = scanner.automaton, max(scanner.buffer.base + position, 0)
        rejected = position < len(window) and automaton.longest(origin.state, window, position)[:2] != (rule, length)
        span = Span(scanner.buffer.document, start, start + length)
        reaches = automaton.reaches(origin.state, window, position)
        pending.append(Match(scanner.condition, span, window[position : position + length], rule, reaches, rejected))

    scanner.observe = observe
    errors: list[Diagnostic] = []
    try:
        for (kind,), _, (value,), _ in batches(scanner, use_runs=False):
            flush(None if kind in (END, INVALID) else kind)
            if kind == INVALID:
                errors += value.diagnostics
            if len(errors) >= MAX_ERRORS:
                break
    finally:
        flush()
    if errors:
        raise InputError(*errors[:MAX_ERRORS])
