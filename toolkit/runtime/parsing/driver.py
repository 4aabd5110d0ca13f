"""What an engine offers a `Parser`."""

from __future__ import annotations

from typing import Any

from toolkit.runtime.namespace import GeneratedCode, Names, bound_to
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tree import Tree


class Driver:
    """It serves one grammar, for any number of inputs."""

    def __init__(self, tables: ParserTables, code: GeneratedCode) -> None:
        self.tables, self.code = tables, code

    def open_window(self, scanner: Scanner, forgets: bool) -> Window:
        raise NotImplementedError

    def tree_loop(self, tokens: Any) -> Loop:
        raise NotImplementedError

    def tree(self, loop: Any) -> Tree:
        """Of a tree loop that has reached the end."""
        raise NotImplementedError

    def value_loop(self, tokens: Any, names: Names) -> Loop:
        raise NotImplementedError

    def pausing_loop(self, tokens: Any, names: Names) -> Loop:
        """A value loop that can be advanced again after its scanner has starved."""
        return self.value_loop(tokens, names)

    def reducers(self, loop: Loop, names: Names) -> list[Any]:
        """For each reduction, a function that reads the loop's values; or None, or for the native engine a constant."""
        functions: list[Any] = bound_to(names, self.code["yyreducers"])(loop.values, loop.span)
        return functions
