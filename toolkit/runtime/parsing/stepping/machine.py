"""What the two step-by-step machines share. Their stacks are values, so a caller may keep one, or try several ways."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Generic, Protocol, TypeVar

Stack = int  # equal stacks have one number, so they are compared and remembered at no cost
EMPTY = 0  # the stack after the end of input
Top = TypeVar("Top")


class Stacks(Generic[Top]):
    """Stack number n is `tops[n]` on the stack `rests[n]`. The first ones are a `base` of any height, and its parts."""

    def __init__(self, placeholder: Top, base: Sequence[Top] = ()) -> None:
        self.tops = [placeholder, *base]  # EMPTY has no top
        self.rests = array("q", chain([EMPTY], range(len(base))))
        self.base: Stack = len(base)
        self._numbers: dict[tuple[Top, Stack], Stack] = {}

    def push(self, top: Top, rest: Stack) -> Stack:
        if rest < self.base and self.tops[rest + 1] == top:
            return rest + 1
        stack = self._numbers.setdefault((top, rest), len(self.tops))
        if stack == len(self.tops):
            self.tops.append(top)
            self.rests.append(rest)
        return stack

    def downwards(self, stack: Stack) -> Iterator[Top]:
        while stack != EMPTY:
            yield self.tops[stack]
            stack = self.rests[stack]

    def listed(self, stack: Stack) -> list[Top] | None:
        """From its bottom; or None, if no list can hold it."""
        return list(self.downwards(stack))[::-1]


class Machine(Protocol):
    """A parser of either family. `work` counts its steps, for those who must bound them."""

    end: str
    work: int
    shifts: dict[tuple[Stack, str], Stack | None]  # what `shift` has already worked out
    most_pops: int  # of the stacks `below`, how many are worth trying

    @property
    def stacks(self) -> Stacks[Any]: ...

    def step(self, stack: Stack, terminal: str) -> Stack | None:
        """The stack after one move that does not use the terminal up. None if no such move comes next."""

    def shift(self, stack: Stack, terminal: str) -> Stack | None:
        """The stack after all those moves, and after reading the terminal. None if it cannot come."""

    def below(self, stack: Stack) -> Iterator[Stack]:
        """The stack itself, then those that giving up more and more of it leaves. One of them accepts the end."""


def expected(machine: Machine, stack: Stack, terminals: Iterable[str]) -> list[str]:
    """Exactly those of the terminals that can come next."""
    return [terminal for terminal in terminals if machine.shift(stack, terminal) is not None]
