"""The Python engine: sets its loops up for one input."""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any

from toolkit.runtime.namespace import Names, bound_to
from toolkit.runtime.parsing.descent import Descent
from toolkit.runtime.parsing.driver import Driver
from toolkit.runtime.parsing.ll_loop import LlLoop
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.lr_loop import LrLoop, Reduction
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.python_window import PythonWindow
from toolkit.runtime.parsing.tables import ShiftReduceTables
from toolkit.runtime.parsing.window import NEVER, Window
from toolkit.runtime.scanning.buffer import FORGETS_AFTER
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.record import NodeRecord
from toolkit.runtime.trees.tokens import INVALID
from toolkit.runtime.trees.tree import Shape, Tree


class PythonDriver(Driver):
    def open_window(self, scanner: Scanner, forgets: bool) -> Window:
        tokens = PythonWindow(scanner, self.tables, FORGETS_AFTER if forgets else NEVER)
        if scanner.tables.is_contextual:
            tokens.guide_scanner()
        if scanner.is_repeatable() and not scanner.context:
            tokens.scan_ahead()
        else:
            tokens.scan_on_demand()
        return tokens

    def tree_loop(self, tokens: PythonWindow) -> Loop:
        moves = self.tables.moves
        if isinstance(moves, ShiftReduceTables):
            return self._lr_loop(moves, tokens, is_for_tree=True)
        entries: list[Any] = []
        descent = Descent(self.tables, tokens, partial(LlLoop, self.tables, tokens, entries))
        descent.entries = entries
        starts, descent.own_position = self.code["yybuild_tree"](tokens.kinds, entries, Mismatch, descent.go_deeper)
        descent.start = starts[self.tables.start]
        return descent

    def tree(self, loop: LrLoop | Descent) -> Tree:
        tables = self.tables
        if isinstance(tables.moves, ShiftReduceTables) and tables.moves.root:
            loop.entries += tables.moves.root, 0, loop.position, 0
        shape = Shape(frozenset(tables.dropped), frozenset(tables.collapsed))
        return NodeRecord(loop.entries, loop.tokens, shape).root()

    def value_loop(self, tokens: PythonWindow, names: Names) -> Loop:
        moves = self.tables.moves
        if isinstance(moves, ShiftReduceTables):
            loop = self._lr_loop(moves, tokens, is_for_tree=False)
            loop.reducers = self.reducers(loop, names)
            return loop
        descent = Descent(self.tables, tokens, partial(self._deep_loop, tokens, names))
        functions = bound_to(names, self.code["yyrun_actions"])
        starts, descent.own_position = functions(tokens.kinds, tokens.values, tokens.span, Mismatch, descent.go_deeper)
        descent.start = starts[self.tables.start]
        return descent

    def pausing_loop(self, tokens: PythonWindow, names: Names) -> Loop:
        if isinstance(self.tables.moves, ShiftReduceTables):
            return self.value_loop(tokens, names)
        return self._deep_loop(tokens, names)

    def _deep_loop(self, tokens: PythonWindow, names: Names) -> LlLoop:
        loop = LlLoop(self.tables, tokens, None)
        loop.reducers = self.reducers(loop, names)
        return loop

    @cached_property
    def _reductions(self) -> list[Reduction]:
        moves = self.tables.moves
        assert isinstance(moves, ShiftReduceTables)
        return [(head, size, slice(1 - size, None), label) for head, size, label in moves.rules]

    def _lr_loop(self, moves: ShiftReduceTables, tokens: PythonWindow, is_for_tree: bool) -> LrLoop:
        return LrLoop(self.tables, moves, self._rows, self._reductions, tokens, is_for_tree)

    @cached_property
    def _rows(self) -> list[dict[str, int]]:
        """ACTION by kind of token, less the shifts of the end."""
        moves = self.tables.moves
        assert isinstance(moves, ShiftReduceTables)
        kinds_of: dict[str, list[str]] = {}
        for kind, terminal in self.tables.terminal_of.items():
            kinds_of.setdefault(terminal, []).append(kind)
        rows = []
        for actions in moves.actions:
            row = {}
            for terminal, action in actions.items():
                shifts_end = terminal == moves.end and action > 0
                row.update(dict.fromkeys(kinds_of.get(terminal, ()), 0 if shifts_end else action))
            if actions and not row:  # it must still look ahead
                row[INVALID] = 0
            rows.append(row)
        return rows
