"""A token that does not fit."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping

from toolkit.runtime.parsing.stepping.machine import Machine, Stack, expected
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.trees.tokens import END, Token
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.wording import one_of, quoted

END_LABEL = to_say("end of input")  # tables hold it as it is, since they outlive a choice of language


class Mismatch(Exception):
    """How a fast parser stops. It keeps no track of what it expected: recovery works that out."""


def spoken_label(label: str) -> str:
    return translated(label) if label == END_LABEL else label


def end_of(token: Token) -> Span:
    return token.span._replace(start=token.span.end)


def unexpected(
    token: Token, previous: Token | None, labels: Mapping[str, str], known_kinds: Container[str]
) -> Diagnostic:
    """`labels` has that of each terminal that could have come."""
    span, help = token.span, ""
    if token.kind == END:
        found = translated(END_LABEL)
        span = end_of(previous) if previous else span  # rather than on an empty last line
    elif not token.text:
        found = token.kind
    elif token.kind in (token.text, token.text.lower()):
        found = quoted(token.text)
    else:
        found = f"{token.kind} {quoted(token.text)}"
    if token.kind not in known_kinds:
        help = say("the scanner returns the kind {kind}, which the grammar never uses", kind=quoted(token.kind))
    wanted = one_of(list(map(spoken_label, labels.values())))
    message = (
        say("unexpected {found}; expected {wanted}", found=found, wanted=wanted)
        if wanted
        else say("unexpected {found}", found=found)
    )
    return Diagnostic(message, span, help, expected=tuple(labels))


def unexpected_at(
    tables: ParserTables, token: Callable[[int], Token], index: int, machine: Machine, stack: Stack
) -> Diagnostic:
    """For the token at an index, which the machine cannot take from this stack."""
    labels = {name: tables.labels[name] for name in expected(machine, stack, tables.labels)}
    return unexpected(token(index), token(index - 1) if index else None, labels, tables.terminal_of)
