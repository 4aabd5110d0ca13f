"""Lets long loops be watched. They print nothing themselves: a command may set a `watcher`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

Counted = TypeVar("Counted")

watcher: Callable[[Iterable[Any], str], Iterable[Any]] | None = None


def tracked(steps: Iterable[Counted], counting: str) -> Iterable[Counted]:
    return watcher(steps, counting) if watcher else steps
