"""Bounds a search by its work rather than by a clock, so that every machine gives the same answer."""

from __future__ import annotations


class Exhausted(Exception):
    """The search has used up its budget."""


class Budget:
    """What it spends is also spent from the `whole` that it is a part of."""

    def __init__(self, steps: int, whole: Budget | None = None) -> None:
        self._left = steps
        self._whole = whole

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise Exhausted
        if self._whole:
            self._whole.spend(steps)

    def half(self) -> Budget:
        """For one part of the work. If that runs away, the other parts can go on."""
        return Budget(self._left // 2, self)
