"""A shared forest, and the readings in it. A reading is told by its choices: its action at each cell that has several.

Nothing here recurses. The first way of a fork is made of older forks, so first ways always come to an end.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence


class Fork:
    """The ways to read the tokens from `start` to `stop`: as a symbol, as the end of a rule, or as a whole stack.

    A symbol has the `state` that it leads to, and the end of a rule has its `rule`. A fork with no way is a leaf.
    """

    __slots__ = ("best", "choice", "rule", "start", "state", "stop", "ways")

    def __init__(self, start: int, stop: int, state: int = 0, rule: int = 0, choice: int = 0) -> None:
        self.start, self.stop, self.state, self.rule, self.choice = start, stop, state, rule, choice
        self.ways: list[Way] = []
        self.best: list[Way] | None = None  # those that the grammar's preferences leave; none on a cycle


Way = tuple[Fork, ...]


def reading_of(root: Fork, picks: Sequence[int] = ()) -> tuple[list[int], list[int]]:
    """`picks` are the ways to take at the first forks that have several; at the others, it is the first.

    Gives the choices, and how many ways each of those others has.
    """
    choices, widths, pending, picked = [], [], [root], 0
    while pending:
        fork = pending.pop()
        if fork.choice:
            choices.append(fork.choice)
        if len(fork.ways) > 1 and picked < len(picks):
            pending += fork.ways[picks[picked]][::-1]
            picked += 1
        elif fork.ways:
            pending += fork.ways[0][::-1]
            if len(fork.ways) > 1:
                widths.append(len(fork.ways))
    return choices, widths


def every_reading(root: Fork) -> Iterator[list[int]]:
    """Those that stray least from the first come first, so each has its turn even if there is no end to them."""

    def strayed(picks: tuple[int, ...], widths: list[int]) -> Iterator[tuple[int, ...]]:
        for kept, width in enumerate(widths):
            for pick in range(1, width):
                yield *picks, *[0] * kept, pick

    waiting: deque[Iterator[tuple[int, ...]]] = deque([iter([()])])
    while waiting:
        for picks in waiting.popleft():
            choices, widths = reading_of(root, picks)
            waiting.append(strayed(picks, widths))
            yield choices


def best_reading(root: Fork, ranks: Sequence[int], longest: Mapping[int, int]) -> list[int] | Fork:
    """The choices of the reading that %dprec and %longest prefer; or else the shortest fork that they leave open."""
    choices, widths = reading_of(root)
    if not widths:
        return choices
    _prefer(root, ranks, longest)
    choices, pending, tied = [], [root], []
    while pending:
        fork = pending.pop()
        if fork.choice:
            choices.append(fork.choice)
        if fork.ways and len(fork.best or ()) != 1:
            tied.append(fork)
        if fork.best:
            pending += fork.best[0][::-1]
    return min(tied, key=lambda each: (len(each.ways) < 2, each.stop - each.start)) if tied else choices


def some_reading(root: Fork, ranks: Sequence[int], longest: Mapping[int, int]) -> list[int]:
    """The best one, or else the first: for an input that is wrong anyway."""
    best = best_reading(root, ranks, longest)
    return reading_of(root)[0] if isinstance(best, Fork) else best


def _prefer(root: Fork, ranks: Sequence[int], longest: Mapping[int, int]) -> None:
    """Gives each fork its `best`, from the leaves up."""
    opened: dict[Fork, list[Way]] = {}
    pending: list[tuple[Fork, bool]] = [(root, False)]
    while pending:
        fork, is_ready = pending.pop()
        if is_ready:
            is_on_cycle = any(each.best is None for way in opened[fork] for each in way)
            fork.best = [] if is_on_cycle else _longest_ways(opened[fork], longest)
        elif fork not in opened:
            opened[fork] = _highest_ways(fork, ranks)
            pending.append((fork, True))
            pending += ((each, False) for way in opened[fork] for each in way if each not in opened)


def _highest_ways(fork: Fork, ranks: Sequence[int]) -> list[Way]:
    """As in bison, a rule with no %dprec neither wins nor loses."""
    if not fork.state or len(fork.ways) < 2:
        return fork.ways
    highest = max(ranks[rest.rule] for (rest,) in fork.ways)
    return [way for way in fork.ways if ranks[way[0].rule] in (0, highest)]


def _longest_ways(ways: list[Way], longest: Mapping[int, int]) -> list[Way]:
    if not longest:
        return ways
    best: list[Way] = []
    for way in ways:
        leads = [_lead(way, rival, longest) for rival in best]
        if min(leads, default=0) >= 0:
            best = [*(rival for rival, lead in zip(best, leads, strict=True) if not lead), way]
    return best


def _lead(one: Way, other: Way, longest: Mapping[int, int]) -> int:
    """At the first symbol of %longest where two ways differ, how much further it goes in the first. 0 for a tie."""
    ours, theirs = list(one[::-1]), list(other[::-1])
    while ours and theirs:
        our, their = ours[-1], theirs[-1]
        our_mark, their_mark = longest.get(our.state), longest.get(their.state)
        if our is their:
            del ours[-1], theirs[-1]
        elif our_mark and their_mark:
            if our_mark != their_mark or our.start != their.start:
                return 0
            if our.stop != their.stop:
                return our.stop - their.stop
            _open_last(ours)
            _open_last(theirs)
        elif their_mark or (not our_mark and our.stop >= their.stop):  # the wider first, as it may hold the other
            _open_last(ours)
        else:
            _open_last(theirs)
    return 0


def _open_last(forks: list[Fork]) -> None:
    if best := forks.pop().best:
        forks += best[0][::-1]
