"""The tree of a faulty input, as recovery has read it.

A node called `error` holds the tokens that were skipped or replaced. One with no children stands for what was missing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from toolkit.runtime.recovery.repair import Edit, TerminalAt
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree


class Builder(Protocol):
    stray: list[Tree]  # goes in front of the next value

    def read(self, terminal: str, leaf: Tree | Token | None) -> bool: ...

    def retreat(self, steps: int) -> None: ...


def repaired(builder: Builder, end: str, token: Callable[[int], Token], word: TerminalAt, edits: list[Edit]) -> None:
    """Feed the builder all the tokens but the end."""
    at = 0
    for edit in [*edits, None]:
        while (edit is None or at < edit.at) and word(at) != end and builder.read(word(at), token(at)):
            at += 1
        if edit is None:
            break
        skipped = [token(index) for index in range(at, at + edit.skipped)]
        at += edit.skipped
        if edit.inserted:
            builder.read(edit.inserted, Tree("error", skipped))
        else:
            builder.stray += [Tree("error", skipped)] * bool(skipped)
            builder.retreat(edit.popped)
    while word(at) != end:  # recovery stopped before the end
        builder.stray += [] if builder.stray else [Tree("error")]
        builder.stray[-1].children.append(token(at))
        at += 1
