"""The errors of a scan or a parse."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from toolkit.runtime.trees.tree import Tree
from toolkit.text.diagnostics import (
    ToolkitError,
)

MAX_ERRORS = 20  # in one input


class InputError(ToolkitError):
    """The scanner or the parser rejects its input."""

    incomplete = False  # whether more input could have mended it
    _make_tree: Callable[[], Tree] | None = None

    @cached_property
    def tree(self) -> Tree | None:
        """After a parser's recovery, the tree of what it could read, with nodes called `error` for the rest."""
        return self._make_tree() if self._make_tree else None

    def __reduce__(self) -> tuple[Any, ...]:
        public_type = InputError if type(self) is Aborted else type(self)
        return public_type, self.args, {"incomplete": self.incomplete, "tree": self.tree}


class Aborted(InputError):
    """yyparse() gives up, and has nothing to add to what was reported."""
