"""Finds how to go on after a syntax error, with no help from the grammar's author.

Every edit of one token, at the error or shortly before it, is tried at once: the candidates read on side by side,
and the one that lasts longest wins, as in Burke and Fisher's method. If none gets far, and the slips are not just close
together, tokens are skipped up to one that can follow something on the stack.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple, Protocol

from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree

LOOK_BACK = 12  # tokens before the error that an edit may touch
_HORIZON = 1000  # tokens after the error that candidates read, at most
_ENOUGH = 3  # tokens that must fit after an edit
_ENOUGH_AFTER_SKIPPING = 6
_SLIPS_AHEAD = 2  # that a short-lived edit must lead through
_MOST_STOPS = 3
_MOST_POPS_AT_END = 20_000
_MOST_INSERTIONS = 150  # terminals tried at one place
CLOSERS = (";", ",", ")", "]", "}")  # where several insertions do equally well, these are the likely ones

Stack = int  # equal stacks have one number, so they are compared and remembered at no cost
EMPTY = 0  # the stack after the end of input
TerminalAt = Callable[[int], str]  # the terminal at an index


class Edit(NamedTuple):
    """At index `at`: drop `skipped` tokens, go `popped` steps down the stack, then read `inserted`."""

    at: int
    skipped: int = 0
    inserted: str | None = None
    popped: int = 0


class Vocabulary(Protocol):
    @property
    def end(self) -> str: ...

    @property
    def terminal_of(self) -> Mapping[str, str]: ...

    @property
    def labels(self) -> Mapping[str, str]: ...


class Machine(Protocol):
    """A parser of either family, whose stacks are values. `work` counts its steps, for those who must bound them."""

    start: Stack
    work: int
    shifts: dict[tuple[Stack, str], Stack | None]  # what `shift` has already worked out
    most_pops: int  # of the stacks `below`, how many are worth trying

    @property
    def tables(self) -> Vocabulary: ...

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        """The stack after reading the terminal, or None if it cannot come."""

    def below(self, stack: Stack) -> Iterator[Stack]:
        """The stack itself, then those that giving up more and more of it leaves. One of them accepts the end."""

    def partial_tree(self, token: Callable[[int], Token], word: TerminalAt, edits: list[Edit]) -> Tree: ...


def expected(machine: Machine, stack: Stack) -> list[str]:
    """Exactly the terminals that can come next."""
    return [terminal for terminal in machine.tables.labels if machine.shift(stack, terminal) is not None]


class Repair(NamedTuple):
    """`stack` is the parser's after the edit. `rivals` did just as well."""

    edit: Edit
    stack: Stack
    rivals: tuple[Edit, ...] = ()


def repair(
    machine: Machine, word: TerminalAt, line: Callable[[int], int], error: int, stacks: Sequence[Stack]
) -> Repair:
    """`stacks` are those before each of the last few tokens, down to the one at index `error`."""
    candidates = list(_edits(machine, word, error, stacks))
    if found := _longest_lasting(machine, word, candidates, error, _ENOUGH):
        return found
    if found := _up_to_next_slip(machine, word, line, error, stacks[-1], _SLIPS_AHEAD):
        return found
    at = error
    while True:
        is_end = word(at) == machine.tables.end
        fitting = (
            Repair(Edit(error, at - error, popped=popped), stack)
            for popped, stack in enumerate(
                islice(machine.below(stacks[-1]), _MOST_POPS_AT_END if is_end else machine.most_pops)
            )
            if machine.shift(stack, word(at)) is not None
        )
        candidates = list(islice(fitting, 1 if is_end else None))
        if found := _longest_lasting(machine, word, candidates, at - 1, _ENOUGH_AFTER_SKIPPING):
            return found
        if is_end:
            return Repair(Edit(error, at - error), EMPTY)
        at += 1


def _up_to_next_slip(
    machine: Machine, word: TerminalAt, line: Callable[[int], int], error: int, stack: Stack, slips: int
) -> Repair | None:
    """An edit that mends the rest of its line, or a few tokens, and then meets a slip that can be mended in turn."""
    stops: dict[tuple[int, Stack], list[Repair]] = {}
    for candidate in _edits(machine, word, error, [stack]):
        first = at = error + candidate.edit.skipped
        reached = candidate.stack
        while at <= error + _ENOUGH and (after := machine.shift(reached, word(at))):
            at, reached = at + 1, after
        if at > first and (line(at) > line(error) or at - first >= _ENOUGH):
            stops.setdefault((at, reached), []).append(candidate)
    for (at, reached), (best, *others) in islice(stops.items(), _MOST_STOPS):
        if (
            not slips
            or _longest_lasting(machine, word, list(_edits(machine, word, at, [reached])), at, _ENOUGH)
            or _up_to_next_slip(machine, word, line, at, reached, slips - 1)
        ):
            return best._replace(rivals=tuple(each.edit for each in others))
    return None


def _edits(machine: Machine, word: TerminalAt, error: int, stacks: Sequence[Stack]) -> Iterator[Repair]:
    """The likeliest first: the nearest to the error, and there an insertion, a deletion, a replacement."""
    end = machine.tables.end
    for back, stack in enumerate(reversed(stacks)):
        at = error - back
        terminals = sorted(set(expected(machine, stack)) - {end, word(at)})
        terminals.sort(key=lambda each: CLOSERS.index(each) if each in CLOSERS else len(CLOSERS))
        shifted = [(each, machine.shift(stack, each) or EMPTY) for each in terminals[:_MOST_INSERTIONS]]
        yield from (Repair(Edit(at, 0, each), after) for each, after in shifted)
        if word(at) != end:
            yield Repair(Edit(at, 1), stack)
            yield from (Repair(Edit(at, 1, each), after) for each, after in shifted)


def _longest_lasting(
    machine: Machine, word: TerminalAt, candidates: list[Repair], error: int, enough: int
) -> Repair | None:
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
