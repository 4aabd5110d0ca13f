"""Character classes: the automata move on these, not on a million code points."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field

from toolkit.lexing.charset import CharSet


@dataclass(frozen=True, eq=False)
class Alphabet:
    """The code points are cut into intervals, and each interval is in one class."""

    cuts: list[int]  # where each interval starts
    class_of_interval: list[int]
    classes_of: dict[CharSet, list[int]]  # for each set that the patterns use
    ranges: list[list[tuple[int, int]]]  # of each class
    _unions: dict[tuple[int, ...], CharSet] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.ranges)

    def class_of(self, code: int) -> int:
        return self.class_of_interval[bisect_right(self.cuts, code) - 1]

    def chars(self, classes: Iterable[int]) -> CharSet:
        key = tuple(classes)
        if key not in self._unions:
            self._unions[key] = CharSet.from_ranges(each for number in key for each in self.ranges[number])
        return self._unions[key]


def build_alphabet(sets: Iterable[CharSet], universe: CharSet) -> Alphabet:
    """The coarsest partition of `universe` in which each of `sets` is a union of classes.

    With `[a-z]` and `i`, the classes are `[a-hj-z]`, `i` and all the rest.
    """
    distinct = list(dict.fromkeys(sets))
    _, highest = universe.ranges[-1]
    edges = {edge for chars in distinct for low, high in chars.ranges for edge in (low, high + 1)}
    cuts = sorted(edge for edge in edges | {0} if edge <= highest)
    covered = {chars: _intervals(chars, cuts) for chars in distinct}
    class_of_interval = _classes(list(covered.values()), len(cuts))
    classes_of = {chars: sorted({class_of_interval[each] for each in covered[chars]}) for chars in distinct}
    ranges: list[list[tuple[int, int]]] = [[] for _ in set(class_of_interval)]
    for low, end, number in zip(cuts, [*cuts[1:], highest + 1], class_of_interval, strict=True):
        ranges[number].append((low, end - 1))
    return Alphabet(cuts, class_of_interval, classes_of, ranges)


def _intervals(chars: CharSet, cuts: list[int]) -> list[int]:
    return [each for low, high in chars.ranges for each in range(bisect_left(cuts, low), bisect_left(cuts, high + 1))]


def _classes(sets: list[list[int]], interval_count: int) -> list[int]:
    """Two intervals are in one class if the same sets hold them."""
    holders: list[list[int]] = [[] for _ in range(interval_count)]
    for number, intervals in enumerate(sets):
        for interval in intervals:
            holders[interval].append(number)
    numbers: dict[tuple[int, ...], int] = {}
    return [numbers.setdefault(tuple(each), len(numbers)) for each in holders]
