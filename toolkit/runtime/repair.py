"""Finds how to go on after a syntax error, with no help from the grammar's author.

Every edit of one token, at the error or shortly before it, is tried at once: the candidates read on side by side,
and the one that lasts longest wins, as in Burke and Fisher's method. If none gets far, tokens are skipped up to one
that can follow something on the stack.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from .machine import EMPTY, Machine, Stack

LOOK_BACK = 12  # tokens before the error that an edit may touch
_HORIZON = 1000  # tokens after the error that candidates read, at most
_ENOUGH = 3  # tokens that must fit after an edit
_ENOUGH_AFTER_SKIPPING = 6
_MOST_INSERTIONS = 150  # terminals tried at one place
_MOST_POPS = 100
CLOSERS = (";", ",", ")", "]", "}")  # where several insertions do equally well, these are the likely ones

Word = Callable[[int], str]  # the terminal at an index


class Edit(NamedTuple):
    """At index `at`: drop `skipped` tokens and `popped` symbols of the stack, then read `inserted`."""

    at: int
    skipped: int = 0
    inserted: str | None = None
    popped: int = 0


class Repair(NamedTuple):
    """`stack` is the parser's after the edit. `rivals` did just as well."""

    edit: Edit
    stack: Stack
    rivals: tuple[Edit, ...] = ()


def repair(machine: Machine, word: Word, error: int, stacks: Sequence[Stack]) -> Repair:
    """`stacks` are those before each of the last few tokens, down to the one at index `error`."""
    candidates = list(_edits(machine, word, error, stacks))
    if found := _longest_lasting(machine, word, candidates, error, _ENOUGH):
        return found
    at = error
    while True:
        lower = islice(machine.below(stacks[-1]), _MOST_POPS if word(at) != machine.tables.end else None)
        candidates = [
            Repair(Edit(error, at - error, popped=popped), stack)
            for popped, stack in enumerate(lower)
            if machine.shift(stack, word(at)) is not None
        ]
        if found := _longest_lasting(machine, word, candidates, at - 1, _ENOUGH_AFTER_SKIPPING):
            return found
        at += 1


def _edits(machine: Machine, word: Word, error: int, stacks: Sequence[Stack]) -> Iterator[Repair]:
    """The likeliest first: the nearest to the error, and there an insertion, a deletion, a replacement."""
    end = machine.tables.end
    for back, stack in enumerate(reversed(stacks)):
        at = error - back
        terminals = sorted(set(machine.expected(stack)) - {end, word(at)}, key=lambda each: (each not in CLOSERS, each))
        terminals.sort(key=lambda each: CLOSERS.index(each) if each in CLOSERS else len(CLOSERS))
        shifted = [(each, machine.shift(stack, each) or EMPTY) for each in terminals[:_MOST_INSERTIONS]]
        yield from (Repair(Edit(at, 0, each), after) for each, after in shifted)
        if word(at) != end:
            yield Repair(Edit(at, 1), stack)
            yield from (Repair(Edit(at, 1, each), after) for each, after in shifted)


def _longest_lasting(machine: Machine, word: Word, candidates: list[Repair], error: int, enough: int) -> Repair | None:
    """None if no candidate reads `enough` tokens past the one at `error`, nor reaches the end."""
    waiting: dict[int, list[int]] = {}
    for rank, (edit, _, _) in enumerate(candidates):
        waiting.setdefault(edit.at + edit.skipped, []).append(rank)
    alive: dict[Stack, list[int]] = {}  # candidates that have come to the same stack share their future
    at = min(waiting, default=error)
    while waiting or (at <= error + enough or (len(alive) > 1 and at < error + _HORIZON)):
        for rank in waiting.pop(at, ()):
            alive.setdefault(candidates[rank].stack, []).append(rank)
        following: dict[Stack, list[int]] = {}
        for stack, ranks in alive.items():
            if (after := machine.shift(stack, word(at))) is not None:
                following.setdefault(after, []).extend(ranks)
        if not following and not waiting:
            alive = alive if at > error + enough else {}
            break
        alive = following
        if EMPTY in alive:
            break
        at += 1
    if not alive:
        return None
    best, *others = sorted(rank for ranks in alive.values() for rank in ranks)
    return candidates[best]._replace(rivals=tuple(candidates[rank].edit for rank in others))
