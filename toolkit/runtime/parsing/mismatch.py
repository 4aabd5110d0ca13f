"""A token that does not fit."""

from __future__ import annotations

from collections.abc import Container, Mapping

from toolkit.runtime.trees.tokens import END, Token
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.wording import one_of, quoted


class Mismatch(Exception):
    """How a fast parser stops. It keeps no track of what it expected: recovery works that out."""


def end_of(token: Token) -> Span:
    return token.span._replace(start=token.span.end)


def unexpected(
    token: Token, previous: Token | None, expected: Mapping[str, str], known_kinds: Container[str]
) -> Diagnostic:
    """`expected` maps each terminal to its label."""
    span, help = token.span, ""
    if token.kind == END:
        found = "end of input"
        span = end_of(previous) if previous else span  # rather than on an empty last line
    elif token.kind in (token.text, token.text.lower()):
        found = quoted(token.text)
    else:
        found = f"{token.kind} {quoted(token.text)}"
    if token.kind not in known_kinds:
        help = f"the scanner returns the kind {quoted(token.kind)}, which the grammar never uses"
    wanted = one_of(list(expected.values()))
    message = f"unexpected {found}; expected {wanted}" if wanted else f"unexpected {found}"
    return Diagnostic(message, span, help, expected=tuple(expected))
