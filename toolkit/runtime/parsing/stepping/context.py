"""Tells a contextual scanner which tokens could come next, by running a step-by-step machine ahead of the parser."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables, longest_kind_of
from toolkit.runtime.trees.tokens import END

_MOST_REMEMBERED = 200_000  # shifts, beyond a few for each symbol of the stack
_MOST_MENDED = 3  # stacks, at each error


class MachineContext:
    """It has one stack up to an error. From there it has one for each likely repair, until the tokens tell which."""

    def __init__(self, tables: ParserTables, stack: Sequence[Any]) -> None:
        self.longest_kind = longest_kind_of(tables)
        self._tables = tables
        self._start_from(stack)

    def _start_from(self, stack: Sequence[Any]) -> None:
        self._machine = machine_for(self._tables.moves, stack)
        self._stacks = [self._machine.stacks.base] if stack else []
        self._most_shifts = _MOST_REMEMBERED + 10 * len(stack)

    def can_take(self, kind: str, after: tuple[str, ...], /) -> bool:
        stacks = self._stacks
        for each in (*after, kind):
            stacks = self._shifted(stacks, self._tables.terminal_of.get(each, ""))
        return bool(stacks)

    def _shifted(self, stacks: list[Stack], terminal: str) -> list[Stack]:
        return [after for each in stacks if (after := self._machine.shift(each, terminal)) is not None]

    def follow(self, kind: str) -> None:
        if kind == END:
            return
        machine, terminal = self._machine, self._tables.terminal_of.get(kind, "")
        stacks = self._shifted(self._stacks, terminal)
        if not stacks:
            stacks = [after for each in self._stacks[:_MOST_MENDED] for after in self._mended(each, terminal)]
        self._stacks = [each for each in dict.fromkeys(stacks) if each != EMPTY]
        if len(self._stacks) == 1 and len(machine.shifts) > self._most_shifts:
            if listed := machine.stacks.listed(self._stacks[0]):
                self._start_from(listed)
            else:
                self._most_shifts *= 2

    def _mended(self, stack: Stack, terminal: str) -> Iterator[Stack]:
        """After a terminal that does not fit: with another before it, without it, with another instead, in panic."""
        machine = self._machine
        others = [after for each in self._tables.labels if (after := machine.shift(stack, each))]
        yield from filter(None, (machine.shift(each, terminal) for each in others))
        yield stack
        yield from others
        lower = islice(machine.below(stack), machine.most_pops)
        yield from filter(None, (machine.shift(each, terminal) for each in lower))
