"""Bounds a search by its work rather than by a clock, so that every machine gives the same answer."""


class Exhausted(Exception):
    """The search has used up its budget."""


class Budget:
    def __init__(self, steps: int) -> None:
        self._left = steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise Exhausted
