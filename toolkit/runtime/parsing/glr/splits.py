"""What an LR loop does at a cell with several actions: it has them all followed, until one stack is left."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from toolkit.runtime.parsing.glr.ambiguity import explain_ambiguity
from toolkit.runtime.parsing.glr.forest import Fork, best_reading, every_reading, some_reading
from toolkit.runtime.parsing.glr.graph import StackGraph
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.trees.tokens import END, INVALID


def terminal_at(tables: ParserTables, tokens: Window, position: int) -> str:
    """The grammar's own end marker fits nowhere but at the end."""
    kind = tokens.kind(position)
    terminal = tables.terminal_of.get(kind, INVALID)
    is_early_marker = terminal == tables.moves.end and kind != END and tokens.kind(position + 1) != END
    return INVALID if is_early_marker else terminal


class Splits:
    """For one loop. If the scanner starves, the next call goes on from there."""

    def __init__(self, tables: ParserTables, moves: ShiftReduceTables) -> None:
        self._tables, self._moves = tables, moves
        self._graph: StackGraph | None = None

    def choices(self, loop: Loop) -> list[int]:
        """For the next cells with several actions. With none, the loop has been put at an error, and must stop."""
        moves = self._moves
        graph = self._graph = self._graph or StackGraph(moves, partial(_floor_of, loop), loop.height())
        fits = self._read_on(graph, loop.tokens)
        self._graph, root = None, graph.whole()
        if not fits and moves.error:  # `error` rules need some stack to pop
            return some_reading(root, moves.ranks, moves.longest)
        if not fits:
            loop.position = graph.position
            return []
        found = best_reading(root, moves.ranks, moves.longest)
        if isinstance(found, Fork):
            loop.tokens.ambiguity = explain_ambiguity(self._tables, moves, loop.tokens, root, found)
            return []
        return found

    def _read_on(self, graph: StackGraph, tokens: Window) -> bool:
        """Until one stack is left, or the input ends; or up to a token that none takes, which gives False."""
        while graph.read(terminal := terminal_at(self._tables, tokens, graph.position)):
            if graph.is_single() or terminal == self._moves.end:
                return True
        return False


def _floor_of(loop: Loop, height: int) -> tuple[int, int]:
    return loop.state_at(height), loop.first_token(height + 1 - loop.height())


def all_choices(tables: ParserTables, moves: ShiftReduceTables, tokens: Window) -> Iterator[list[int]] | int:
    """Those of each reading of a whole input; or the position of a syntax error."""
    graph = StackGraph(moves, lambda _: (0, 0), 1)
    while graph.read(terminal := terminal_at(tables, tokens, graph.position)):
        if terminal == moves.end:
            return every_reading(graph.whole())
    return graph.position
