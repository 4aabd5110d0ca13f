"""The Python engine's fast LL(1) parser: the functions generated for the grammar, one for each nonterminal."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from toolkit.runtime.parsing.ll_loop import LlLoop, is_at_end
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.python_window import PythonWindow
from toolkit.runtime.parsing.tables import ParserTables

_ROOM = 200  # frames for the functions and the actions that they run


class Descent(Loop):
    """The functions call one another only so deep. Past that, they call `go_deeper`, which needs no recursion."""

    start: Callable[[int], Any]  # the start symbol's function...
    own_position: Callable[[], int]  # ...and how far the functions have got

    def __init__(self, tables: ParserTables, tokens: PythonWindow, make_loop: Callable[[], LlLoop]) -> None:
        self.tokens: PythonWindow = tokens
        self.entries: list[Any] = []
        self._tables, self._make_loop = tables, make_loop
        self._deep: LlLoop | None = None

    @property
    def position(self) -> int:  # type: ignore[override]
        return max(self.own_position(), self._deep.position if self._deep else 0)

    def go_deeper(self, nonterminal: int, position: int, values: list[Any], starts: list[Any]) -> tuple[Any, int]:
        """The nonterminal's value, and the position after it."""
        self._deep = self._deep or self._make_loop()
        return self._deep.parse(nonterminal, position, values, starts), self._deep.position

    def advance(self) -> bool:
        depth = sys.maxsize if _is_near_recursion_limit() else 0  # if so, go straight to the explicit stack
        try:
            self.values = [None, self.start(depth)]
        except Mismatch:
            return False
        return is_at_end(self._tables, self.tokens, self.own_position())


def _is_near_recursion_limit() -> bool:
    try:
        sys._getframe(max(sys.getrecursionlimit() - _ROOM, 0))
    except ValueError:
        return False
    return True
