"""Character classes: the automata move on these, not on a million code points."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from toolkit.lexing.charset import CharSet


class Alphabet:
    """The coarsest partition of `universe` in which each of `sets` is a union of classes.

    With `[a-z]` and `i`, the classes are `[a-hj-z]`, `i` and all the rest.
    """

    def __init__(self, sets: Iterable[CharSet], universe: CharSet) -> None:
        distinct = list(dict.fromkeys(sets))
        limit = universe.ranges[-1][1] + 1
        edges = {edge for chars in distinct for low, high in chars.ranges for edge in (low, high + 1)}
        self.cuts = sorted(edge for edge in edges | {0} if edge < limit)

        def intervals(chars: CharSet) -> list[int]:
            return [
                interval
                for low, high in chars.ranges
                for interval in range(bisect_left(self.cuts, low), bisect_left(self.cuts, high + 1))
            ]

        covered = {chars: intervals(chars) for chars in distinct}
        owners: list[list[int]] = [[] for _ in self.cuts]
        for number, chars in enumerate(distinct):
            for interval in covered[chars]:
                owners[interval].append(number)
        numbers: dict[tuple[int, ...], int] = {}
        self.class_of_interval = [numbers.setdefault(tuple(owner), len(numbers)) for owner in owners]
        self.classes_of = {
            chars: sorted({self.class_of_interval[interval] for interval in covered[chars]}) for chars in distinct
        }
        self._unions: dict[tuple[int, ...], CharSet] = {}
        self._ranges: list[list[tuple[int, int]]] = [[] for _ in numbers]
        for low, end, number in zip(self.cuts, [*self.cuts[1:], limit], self.class_of_interval, strict=True):
            self._ranges[number].append((low, end - 1))

    def __len__(self) -> int:
        return len(self._ranges)

    def class_of(self, code: int) -> int:
        return self.class_of_interval[bisect_right(self.cuts, code) - 1]

    def chars(self, classes: Iterable[int]) -> CharSet:
        key = tuple(classes)
        if key not in self._unions:
            self._unions[key] = CharSet.from_ranges(each for number in key for each in self._ranges[number])
        return self._unions[key]
