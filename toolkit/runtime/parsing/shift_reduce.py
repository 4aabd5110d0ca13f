"""Sets the LR loop up for one input."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from toolkit.runtime.namespace import GeneratedCode, bound_to
from toolkit.runtime.parsing.error_rules import YaccRun
from toolkit.runtime.parsing.lr_loop import LrLoop
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import INVALID, TokenColumns


class ShiftReduce:
    """Given the stack of values and a way to locate its slots, `yyreducers` returns each rule's function, or None."""

    def __init__(self, tables: ParserTables, moves: ShiftReduceTables, code: GeneratedCode) -> None:
        self._tables, self._moves, self._code = tables, moves, code
        self.reads_on_demand = bool(moves.error)

    def record(self, kinds: Any, tokens: TokenColumns) -> list[Any]:
        loop = self._loop(kinds, tokens, keeps_starts=True)
        if not loop.advance([(head, size, _above(size), None, label) for head, size, label in self._moves.rules]):
            raise Mismatch
        if self._moves.root:
            loop.entries += self._moves.root, 0, loop.position, 0
        return loop.entries

    def evaluate(self, scanner: Scanner, kinds: Any, tokens: TokenColumns) -> Any:
        loop = self._loop(kinds, tokens, keeps_starts=self._tables.locate)
        reducers = bound_to(scanner.names, self._code["yyreducers"])(loop.values, loop.span)
        rules = zip(self._moves.rules, reducers, strict=True)
        reductions = [(head, size, _above(size), reducer, None) for (head, size, _), reducer in rules]
        return YaccRun(loop, self._tables, scanner).value(reductions)

    def _loop(self, kinds: Any, tokens: TokenColumns, keeps_starts: bool) -> LrLoop:
        return LrLoop(self._moves, self._rows, self._tables.terminal_of, kinds, tokens, keeps_starts)

    @cached_property
    def _rows(self) -> list[dict[str, int]]:
        kinds_of: dict[str, list[str]] = {}
        for kind, terminal in self._tables.terminal_of.items():
            kinds_of.setdefault(terminal, []).append(kind)
        rows = []
        for actions in self._moves.actions:
            row = {}
            for terminal, action in actions.items():
                shifts_end = terminal == self._moves.end and action > 0
                row.update(dict.fromkeys(kinds_of.get(terminal, ()), 0 if shifts_end else action))
            if actions and not row:  # it must still look ahead
                row[INVALID] = 0
            rows.append(row)
        return rows


def _above(size: int) -> slice:
    return slice(1 - size, None)
