"""Runs the generated functions of an LL(1) parser."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.lexer import fresh
from toolkit.runtime.parsing.depth import room_for
from toolkit.runtime.parsing.ll_machine import LlMachine, PredictiveTables
from toolkit.runtime.recovery.replay import Recovery
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, Batch, TokenColumns
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.limits import INPUT_NESTING

# Given the kinds and what to build with, it returns the start symbol's function and one that tells the position.
Functions = Callable[..., tuple[Callable[[], Any], Callable[[], int]]]


class Mismatch(Exception):
    """Raised by generated code when the current token does not fit."""


class Descent:
    reads_on_demand = False
    load_actions: Callable[[], Functions]  # set by whoever leaves `run_actions` out

    def __init__(self, tables: PredictiveTables, build_tree: Functions, run_actions: Functions | None) -> None:
        self.tables, self._build_tree, self.run_actions = tables, build_tree, run_actions

    def record(self, kinds: Any, tokens: TokenColumns, more: Iterator[Batch]) -> list[Any]:
        entries: list[Any] = []
        self._descend(*self._build_tree(kinds, entries), kinds, tokens, more)
        return entries

    def evaluate(self, scanner: Scanner, kinds: Any, tokens: TokenColumns, more: Iterator[Batch]) -> Any:
        self.run_actions = self.run_actions or self.load_actions()
        start, position = fresh(self.run_actions, scanner.names)(kinds, tokens.values, tokens.span)
        # From now on, yyerror() in a grammar's action points at the last token that the parser took.
        scanner.last_parsed = lambda: tokens.token(max(position() - 1, 0)).span if tokens.kinds else None
        return self._descend(start, position, kinds, tokens, more)

    def _descend(
        self,
        start: Callable[[], Any],
        position: Callable[[], int],
        kinds: Any,
        tokens: TokenColumns,
        more: Iterator[Batch],
    ) -> Any:
        tables, most = self.tables, INPUT_NESTING.value
        # Without left recursion, each nonterminal opens at most once for each token.
        depth = most if isinstance(kinds, dict) else min(most, len(kinds) * len(tables.rules))
        too_deep = False
        try:
            with room_for(depth):
                value = start()
            kind = kinds[position()]
            if kind == END or (tables.terminal_of.get(kind) == tables.end and kinds[position() + 1] == END):
                return value
        except Mismatch:
            pass
        except Exception as error:
            too_deep = isinstance(error, RecursionError) and _in_descent(error, most)
            if not too_deep:
                if not isinstance(error, ToolkitError) and not hasattr(error, "__notes__") and position():
                    error.add_note(f"after parsing up to {tokens.token(position() - 1).span}")
                raise
        if too_deep:
            message = f"the input nests too deeply: more than {most:,} rules are open here"
            raise InputError(
                Diagnostic(message, tokens.token(min(position(), len(tokens.kinds) - 1)).span, INPUT_NESTING.help())
            )
        raise Recovery(LlMachine(tables), tokens, more).error()


def _in_descent(error: RecursionError, most: int) -> bool:
    """Whether the parser's own functions, rather than an action's, fill the stack."""
    trace, depth = error.__traceback__, 0
    while trace:
        depth += trace.tb_frame.f_code.co_name.startswith("yyparse")
        trace = trace.tb_next
    return depth > most // 2
