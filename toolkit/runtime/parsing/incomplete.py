"""Whether an error is only that the input stops too soon."""

from __future__ import annotations

from collections.abc import Iterable

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parsing.stepping.machine import expected
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.scanning.unfinished import open_ends
from toolkit.runtime.trees.tokens import END, INVALID, SKIP, Token


def terminals_for(tables: ParserTables, kinds: set[str]) -> Iterable[str]:
    """After no token, or for one of unknown kind, any will do."""
    return tables.labels if SKIP in kinds else [tables.terminal_of[each] for each in kinds & tables.terminal_of.keys()]


def is_incomplete(tables: ParserTables, tokens: Window, first: int, position: int) -> bool:
    """Whether more input could mend the error at a position. The window still has the tokens from `first`."""
    if tokens.scanner.supply and _is_cut_short(tokens.token(position)):
        return True
    for offset, kinds in open_ends(tokens.scanner, tokens.token(position), tables.terminal_of):
        base = tokens.stack_before(first)
        if SKIP in kinds or not base or tokens.span_before(first).end > offset:
            return True
        machine = machine_for(tables.moves, base)
        stack = machine.stacks.base
        for index in range(first, position):
            if tokens.token(index).span.start < offset:
                stack = machine.shift(stack, tables.terminal_of[tokens.kind(index)]) or stack
        if expected(machine, stack, terminals_for(tables, kinds)):
            return True
    return False


def _is_cut_short(supplied: Token) -> bool:
    """Its scanner is out of reach: it is at the end of its text, or its own error says so."""
    if supplied.kind == INVALID:
        return isinstance(supplied.value, InputError) and supplied.value.incomplete
    document, start, _ = supplied.span
    return supplied.kind == END or start >= document._origin[0] + len(document)
