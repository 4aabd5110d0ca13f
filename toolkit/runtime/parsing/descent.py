"""The fast LL(1) parser: it calls the functions that were generated for the grammar, one for each nonterminal."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.namespace import GeneratedCode, bound_to
from toolkit.runtime.parsing.depth import room_for
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, TokenColumns
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.limits import INPUT_NESTING


class Descent:
    """`yybuild_tree` and `yyrun_actions` each return the start symbol's function, and one that tells the position."""

    reads_on_demand = False

    def __init__(self, tables: ParserTables, code: GeneratedCode) -> None:
        self._tables = tables
        self._code = code

    def record(self, kinds: Any, tokens: TokenColumns) -> list[Any]:
        entries: list[Any] = []
        start, position = self._code["yybuild_tree"](kinds, entries, Mismatch)
        self._descend(start, position, kinds, tokens)
        return entries

    def evaluate(self, scanner: Scanner, kinds: Any, tokens: TokenColumns) -> Any:
        run_actions = bound_to(scanner.names, self._code["yyrun_actions"])
        start, position = run_actions(kinds, tokens.values, tokens.span, Mismatch)
        scanner.last_parsed = lambda: tokens.span_before(position())
        return self._descend(start, position, kinds, tokens)

    def _descend(self, start: Callable[[], Any], position: Callable[[], int], kinds: Any, tokens: TokenColumns) -> Any:
        moves, most = self._tables.moves, INPUT_NESTING.value
        # Without left recursion, each nonterminal opens at most once for each token.
        depth = most if isinstance(kinds, dict) else min(most, len(kinds) * len(moves.rules))
        try:
            with room_for(depth):
                value = start()
        except (Mismatch, ToolkitError):
            raise
        except Exception as error:
            if not (isinstance(error, RecursionError) and _in_descent(error, most)):
                tokens.note_progress(error, position())
                raise
        else:
            kind = kinds[position()]
            if kind == END or (self._tables.terminal_of.get(kind) == moves.end and kinds[position() + 1] == END):
                return value
            raise Mismatch
        message = f"the input nests too deeply: more than {most:,} rules are open here"
        span = tokens.token(min(position(), len(tokens.kinds) - 1)).span
        raise InputError(Diagnostic(message, span, INPUT_NESTING.help()))


def _in_descent(error: RecursionError, most: int) -> bool:
    """Whether the parser's own functions, rather than an action's, fill the stack."""
    trace, depth = error.__traceback__, 0
    while trace:
        if trace.tb_frame.f_code.co_name.lstrip("y").startswith("parse"):
            depth += 1
        trace = trace.tb_next
    return depth > most // 2
