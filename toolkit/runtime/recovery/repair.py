"""Finds how to go on after a syntax error, with no help from the grammar's author.

Every edit of one token, at the error or shortly before it, is tried at once: the candidates read on side by side,
and the one that lasts longest wins, as in Burke and Fisher's method. If none gets far, and the slips are not just close
together, tokens are skipped up to one that can follow something on the stack.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from toolkit.runtime.parsing.stepping.machine import EMPTY, Machine, Stack, expected

LOOK_BACK = 12  # tokens before the error that an edit may touch
_HORIZON = 1000  # tokens after the error that candidates read, at most
_ENOUGH = 3  # tokens that must fit after an edit
_ENOUGH_AFTER_SKIPPING = 6
_SLIPS_AHEAD = 2  # that a short-lived edit must lead through
_MOST_STOPS = 3
_MOST_POPS_AT_END = 20_000
_MOST_INSERTIONS = 150  # terminals tried at one place
CLOSERS = (";", ",", ")", "]", "}")  # where several insertions do equally well, these are the likely ones

TerminalAt = Callable[[int], str]  # the terminal at an index


class TokenEdit(NamedTuple):
    """At index `at`: drop `skipped` tokens, go `popped` steps down the stack, then read `inserted`."""

    at: int
    skipped: int = 0
    inserted: str | None = None
    popped: int = 0


class Repair(NamedTuple):
    """`stack` is the parser's after the edit. `rivals` did just as well."""

    edit: TokenEdit
    stack: Stack
    rivals: tuple[TokenEdit, ...] = ()


class Repairer:
    """`word` and `line` give the terminal and the line of the token at an index."""

    def __init__(
        self, machine: Machine, terminals: Iterable[str], word: TerminalAt, line: Callable[[int], int]
    ) -> None:
        self._machine, self._terminals, self._word, self._line = machine, terminals, word, line

    def repair(self, error: int, stacks: Sequence[Stack]) -> Repair:
        """`stacks` are those before each of the last few tokens, down to the one at index `error`."""
        return (
            self._longest_lasting(list(self._edits(error, stacks)), error, _ENOUGH)
            or self._up_to_next_slip(error, stacks[-1], _SLIPS_AHEAD)
            or self._by_skipping(error, stacks[-1])
        )

    def _edits(self, error: int, stacks: Sequence[Stack]) -> Iterator[Repair]:
        """The likeliest first: the nearest to the error, and there an insertion, a deletion, a replacement."""
        machine = self._machine
        for back, stack in enumerate(reversed(stacks)):
            at = error - back
            terminals = sorted(set(expected(machine, stack, self._terminals)) - {machine.end, self._word(at)})
            terminals.sort(key=lambda each: CLOSERS.index(each) if each in CLOSERS else len(CLOSERS))
            shifted = [(each, machine.shift(stack, each) or EMPTY) for each in terminals[:_MOST_INSERTIONS]]
            yield from (Repair(TokenEdit(at, 0, each), after) for each, after in shifted)
            if self._word(at) != machine.end:
                yield Repair(TokenEdit(at, 1), stack)
                yield from (Repair(TokenEdit(at, 1, each), after) for each, after in shifted)

    def _longest_lasting(self, candidates: list[Repair], error: int, enough: int) -> Repair | None:
        """None if no candidate reads `enough` tokens past the one at `error`, nor reaches the end."""
        waiting: dict[int, list[int]] = {}  # by the index where they start to read
        for rank, (edit, _, _) in enumerate(candidates):
            waiting.setdefault(edit.at + edit.skipped, []).append(rank)
        alive: dict[Stack, list[int]] = {}  # candidates that have come to the same stack share their future
        at = min(waiting, default=error)
        while waiting or at <= error + enough or (len(alive) > 1 and at < error + _HORIZON):
            for rank in waiting.pop(at, ()):
                alive.setdefault(candidates[rank].stack, []).append(rank)
            following: dict[Stack, list[int]] = {}
            for stack, ranks in alive.items():
                if (after := self._machine.shift(stack, self._word(at))) is not None:
                    following.setdefault(after, []).extend(ranks)
            if not following and not waiting:
                if at <= error + enough:
                    return None
                break
            alive = following
            if EMPTY in alive:
                break
            at += 1
        if not alive:
            return None
        best, *others = sorted(rank for ranks in alive.values() for rank in ranks)
        return candidates[best]._replace(rivals=tuple(candidates[rank].edit for rank in others))

    def _up_to_next_slip(self, error: int, stack: Stack, slips: int) -> Repair | None:
        """An edit that mends the rest of its line, or a few tokens, then meets a slip that can be mended in turn."""
        stops: dict[tuple[int, Stack], list[Repair]] = {}
        for candidate in self._edits(error, [stack]):
            first = at = error + candidate.edit.skipped
            reached = candidate.stack
            while at <= error + _ENOUGH and (after := self._machine.shift(reached, self._word(at))):
                at, reached = at + 1, after
            if at > first and (self._line(at) > self._line(error) or at - first >= _ENOUGH):
                stops.setdefault((at, reached), []).append(candidate)
        for (at, reached), (best, *others) in islice(stops.items(), _MOST_STOPS):
            if (
                not slips
                or self._longest_lasting(list(self._edits(at, [reached])), at, _ENOUGH)
                or self._up_to_next_slip(at, reached, slips - 1)
            ):
                return best._replace(rivals=tuple(each.edit for each in others))
        return None

    def _by_skipping(self, error: int, stack: Stack) -> Repair:
        """Panic mode."""
        machine, at = self._machine, error
        while self._word(at) != machine.end:
            candidates = list(self._resuming(error, at, islice(machine.below(stack), machine.most_pops)))
            if found := self._longest_lasting(candidates, at - 1, _ENOUGH_AFTER_SKIPPING):
                return found
            at += 1
        ending = self._resuming(error, at, islice(machine.below(stack), _MOST_POPS_AT_END))
        return next(ending, Repair(TokenEdit(error, at - error), EMPTY))

    def _resuming(self, error: int, at: int, stacks: Iterable[Stack]) -> Iterator[Repair]:
        """The ways to go on at the token `at`, from one of the stacks."""
        for popped, stack in enumerate(stacks):
            if self._machine.shift(stack, self._word(at)) is not None:
                yield Repair(TokenEdit(error, at - error, popped=popped), stack)
