"""Explains a failed parse. The parser itself keeps no track of what it expected, so success costs nothing."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from .errors import Diagnostic
from .text import one_of, quoted
from .tokens import END, TokenTable


class ParserTables(NamedTuple):
    """An LL(1) grammar without EBNF. A terminal is its name, a nonterminal its index; 0 is the start."""

    rules: Sequence[tuple[int, tuple[str | int, ...], tuple[str, ...]]]  # head, body, lookaheads
    first: Sequence[tuple[str, ...]]
    nullable: Sequence[int]
    end: str
    terminal_of: Mapping[str, str]  # kind -> terminal
    labels: Mapping[str, str]  # how messages write each terminal, in the order they list them


def expected_after(tables: ParserTables, kinds: Sequence[str]) -> list[str]:
    """Exactly the terminals that can follow `kinds`: FIRST of the stack once they are all matched."""
    table = {(head, each): body[::-1] for head, body, lookaheads in tables.rules for each in lookaheads}
    stack: list[str | int] = [tables.end, 0]
    for kind in kinds:
        terminal = tables.terminal_of[kind]
        while isinstance(top := stack.pop(), int):
            stack += table[top, terminal]
    found: set[str] = set()
    for symbol in reversed(stack or [tables.end]):
        found.update(tables.first[symbol] if isinstance(symbol, int) else [symbol])
        if symbol not in tables.nullable:
            break
    return [terminal for terminal in tables.labels if terminal in found]


def syntax_error(tables: ParserTables, tokens: TokenTable, index: int) -> Diagnostic:
    expected = expected_after(tables, tokens.kinds[:index])
    return unexpected(tokens, index, {name: tables.labels[name] for name in expected}, tables.terminal_of)


def unexpected(tokens: TokenTable, index: int, expected: Mapping[str, str], known_kinds: Container[str]) -> Diagnostic:
    """`expected` maps each terminal to its label."""
    token = tokens.token(index)
    span, help = token.span, ""
    if token.kind == END:
        found = "end of input"
        if index:  # after the last token, rather than on an empty last line
            span = tokens.token(index - 1).span
            span = span._replace(start=span.end)
    elif token.kind in (token.text, token.text.lower()):
        found = quoted(token.text)
    else:
        found = f"{token.kind} {quoted(token.text)}"
    if token.kind not in known_kinds:
        help = f"the scanner returns the kind {quoted(token.kind)}, which the grammar never uses"
    wanted = one_of(list(expected.values()))
    message = f"unexpected {found}; expected {wanted}" if wanted else f"unexpected {found}"
    return Diagnostic(message, span, help, expected=tuple(expected))
