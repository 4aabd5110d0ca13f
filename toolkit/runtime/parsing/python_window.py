"""The Python engine's window. It keeps the tokens of a run as columns, with no object for any of them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain
from typing import Any

from toolkit.runtime.parsing.stepping.context import MachineContext
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.parsing.window import NEVER, Window
from toolkit.runtime.scanning.buffer import Starved
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import INVALID, RegexRun, Token

_KEPT_BEHIND = 100  # tokens; recovery looks back less far
_MOST_KEPT = 2000


class PythonWindow(Window):
    """The loops read `kinds[position]`, which scans if it must, and then `values[position]`."""

    def __init__(self, scanner: Scanner, tables: ParserTables, forgets_after: int) -> None:
        self.scanner, self.forgets_after = scanner, forgets_after
        self.kinds: Any = None
        self.values: Any = {}
        self._tables = tables
        self._stream = _read_stretches(scanner)
        self._stretches: list[RegexRun | Token] = []
        self._firsts: list[int] = []  # the index of each one's first token
        self.count = 0
        self._stack: list[Any] | None = None
        self._followed = 0

    def guide_scanner(self) -> None:
        """From here on it knows what the parser could take."""
        self.scanner.context = context = MachineContext(self._tables, self.stack_before(self._followed))
        for kind in self._kinds_between(self._followed, self.count):
            context.follow(kind)

    def scan_on_demand(self) -> None:
        self.kinds = _KindsOnDemand(self)

    def scan_ahead(self) -> None:
        """For a scan that has no side effect. Flat columns are much faster to index."""
        kinds: list[str] = []
        values: list[Any] = []
        for stretch in self._stream:
            self._firsts.append(len(kinds))
            self._stretches.append(stretch)
            if isinstance(stretch, RegexRun):
                kinds += stretch.kinds
                values += stretch.values
                continue
            kinds.append(stretch.kind)
            values.append(stretch.value)
            if stretch.kind == INVALID:  # the rest may never be needed
                self.count = len(kinds)
                self.scan_on_demand()
                return
        # The collector walks a list each time, but a tuple of strings only once.
        self.kinds, self.values, self.count = tuple(kinds), tuple(values), len(kinds)

    def kind(self, index: int) -> str:
        stretch, offset = self._locate(index)
        return stretch.kinds[offset] if isinstance(stretch, RegexRun) else stretch.kind

    def token(self, index: int) -> Token:
        stretch, offset = self._locate(index)
        return stretch.token(offset) if isinstance(stretch, RegexRun) else stretch

    def every_token(self) -> list[Token]:
        """Once the input has been parsed."""
        return list(chain.from_iterable(each if isinstance(each, RegexRun) else [each] for each in self._stretches))

    def load(self, index: int) -> str:
        """Put a token in the columns, with those of its run. Gives its kind."""
        kinds, values = self.kinds, self.values
        if len(kinds) > _MOST_KEPT:
            self._make_room(index)
        stretch, offset = self._locate(index)
        if isinstance(stretch, RegexRun):
            kinds.update(enumerate(stretch.kinds, index - offset))
            values.update(enumerate(stretch.values, index - offset))
            return stretch.kinds[offset]
        kinds[index], values[index] = stretch.kind, stretch.value
        return stretch.kind

    def _make_room(self, index: int) -> None:
        previous = self.token(index - 1)
        self.kinds.clear()
        self.values.clear()
        self.kinds[index - 1], self.values[index - 1] = previous.kind, previous.value
        if self.forgets_after != NEVER and previous.span.end > self.forgets_after:
            self.stack_before(index - _KEPT_BEHIND)
            self.forget(index - _KEPT_BEHIND)

    def _locate(self, index: int) -> tuple[RegexRun | Token, int]:
        while index >= self.count:
            try:
                stretch, first = next(self._stream), self.count
            except Starved:
                self._stream = _read_stretches(self.scanner)
                raise
            self._firsts.append(first)
            self._stretches.append(stretch)
            self.count += len(stretch.kinds) if isinstance(stretch, RegexRun) else 1
            if self.scanner.context:
                self.scanner.context.follow(self.kind(first))
            if index < self.count:
                return stretch, index - first
        at = bisect_right(self._firsts, index) - 1
        if at < 0:
            raise IndexError("this token is not in the window")
        return self._stretches[at], index - self._firsts[at]

    def stack_before(self, index: int) -> list[Any]:
        machine = machine_for(self._tables.moves)
        if self._stack is None:
            self._stack = machine.first_stack()
        if self._stack:
            machine.follow(self._stack, map(self._tables.terminal_of.get, self._kinds_between(self._followed, index)))
            self._followed = max(self._followed, index)
        return self._stack

    def _kinds_between(self, start: int, stop: int) -> Iterator[str]:
        while start < stop:
            stretch, offset = self._locate(start)
            kinds = stretch.kinds[offset : offset + stop - start] if isinstance(stretch, RegexRun) else [stretch.kind]
            yield from kinds
            start += len(kinds)

    def resume(self, states: list[int], index: int) -> None:
        self._stack, self._followed = states.copy(), index
        if self.scanner.context:
            self.guide_scanner()

    def forget(self, stop: int) -> None:
        whole = max(bisect_right(self._firsts, stop) - 1, 0)
        del self._stretches[:whole], self._firsts[:whole]


class _KindsOnDemand(dict[int, str]):
    def __init__(self, window: PythonWindow) -> None:
        self._load = window.load

    def __missing__(self, index: int) -> str:
        return self._load(index)


def _read_stretches(scanner: Scanner) -> Iterator[RegexRun | Token]:
    try:
        for group in zip(scanner.supply) if scanner.supply else scanner.groups():
            if isinstance(group, RegexRun):
                yield group
            else:
                yield from group
    except (Exception, SystemExit) as error:
        yield Token(INVALID, "", error, scanner.buffer.place(scanner.start))
