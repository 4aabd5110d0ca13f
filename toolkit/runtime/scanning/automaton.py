"""A scanner's DFA at run time. It defines what matches; the regexes only get there faster."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from toolkit.runtime.scanning.tables import ScannerTables

DEFAULT_RULE = 0  # takes one character that no rule of the spec matches
LONG_BACKUP = 32  # giving back more characters than this switches to a linear-time walk
MATCHES_BEFORE_REGEXES = 500
_MOST_KNOWN = 5_000  # distinct texts whose match is remembered
_LONGEST_KNOWN = 64  # characters in such a text


class StartState:
    """A state where matches begin, with the regexes that stand for the DFA from there.

    `step` passes over blanks, then group 1 follows the DFA until it jams. `run` does the same, but swallows
    the rest of the text unless the DFA jams where a rule that cannot move the scanner accepts. `unmatched` takes
    the rest of a line's characters that can start no match. `step` and `run` are None where the DFA is too tangled,
    and until the tables have made enough matches from here to repay compiling them.
    """

    def __init__(self, state: int, step: str | None, run: str | None, unmatched: str) -> None:
        self.state = state
        self.step: re.Pattern[str] | None = None
        self.run: re.Pattern[str] | None = None
        self.unmatched = unmatched
        self.outcomes: Any = None  # what runs from here have learnt of short inputs
        self._sources = step, run
        self._patience = MATCHES_BEFORE_REGEXES

    def count_match(self) -> None:
        self._patience -= 1
        if self._patience <= 0 and self._sources[0]:
            self.step, self.run = map(_compile, self._sources)


def _compile(source: str | None) -> re.Pattern[str] | None:
    return None if source is None else re.compile(source, re.DOTALL)


class _Classes(dict[str, int]):
    def __init__(self, cuts: Sequence[int], classes: Sequence[int]) -> None:
        self._cuts = cuts
        self._classes = classes

    def __missing__(self, char: str) -> int:
        found = self[char] = self._classes[bisect_right(self._cuts, ord(char)) - 1]
        return found


class Automaton:
    """Walks a scanner's DFA."""

    def __init__(self, tables: ScannerTables) -> None:
        self.tables = tables
        self._class_of = _Classes(tables.cuts, tables.classes)
        self._moves, self._accepts = tables.moves, tables.accepts
        self._trailing, self._settled = tables.trailing, tables.settled
        self._loops: dict[int, re.Pattern[str]] = {}
        self.known: dict[tuple[int, str], tuple[int, int, int, bool]] = {}

    @cached_property
    def starts(self) -> list[tuple[StartState, StartState]]:
        """For each start condition: inside a line, and at its start. They differ only if one of its rules has a `^`."""
        states = {row: StartState(*row) for rows in self.tables.starts.values() for row in rows}
        return [(states[inside], states[first]) for inside, first in self.tables.starts.values()]

    @cached_property
    def dfa(self) -> object:
        """The tables as the native engine reads them."""
        return None

    @cached_property
    def no_actions(self) -> tuple[Any, ...]:
        return (None,) * (self.tables.rule_count + 1)

    def unmatched_length(self, origin: StartState, text: str, start: int) -> int:
        """The default rule takes all the characters in a row that start no match, up to the end of their line."""
        if text[start] == "\n" or self._class_of[text[start]] in self._moves[origin.state]:
            return 1
        found = re.compile(origin.unmatched).match(text, start + 1)
        return found.end() - start if found else 1

    def longest(self, state: int, text: str, start: int = 0) -> tuple[int, int, int, bool]:
        """The winning rule, its token's length, where the DFA stopped, and whether it wants more text."""
        moves, accepts, class_of = self._moves, self._accepts, self._class_of
        rule, end, position = DEFAULT_RULE, start + 1, start
        while position < len(text) and (target := moves[state].get(class_of[text[position]])) is not None:
            position = self._leave_loop(state, text, position) if target == state else position + 1
            state = target
            if accepts[state]:
                rule, end = accepts[state][0], position
        hungry = position == len(text) and bool(moves[state])
        return rule, self.head_length(rule, text, start, end), position, hungry

    def learn(self, state: int, reached: str) -> tuple[int, int, int, bool]:
        """`longest`, for a text that ends where the DFA jams. It is then `known`."""
        if len(self.known) > _MOST_KNOWN:
            self.known.clear()
        match = self.longest(state, reached)
        if len(reached) <= _LONGEST_KNOWN:
            self.known[state, reached] = match
        return match

    def longest_avoiding(self, dead_ends: set[int], state: int, text: str, start: int) -> tuple[int, int, int, bool]:
        """`longest`, in linear time overall: Reps's memoised maximal munch never fails twice in one place."""
        moves, accepts, class_of = self._moves, self._accepts, self._class_of
        rule, end, position = DEFAULT_RULE, start + 1, start
        since_accept: list[int] = []
        while position < len(text) and (target := moves[state].get(class_of[text[position]])) is not None:
            key = position * len(moves) + target
            if key in dead_ends:
                break
            state = target
            position += 1
            if accepts[state]:
                rule, end = accepts[state][0], position
                since_accept.clear()
            else:
                since_accept.append(key)
        dead_ends.update(since_accept)
        hungry = position == len(text) and bool(moves[state])
        return rule, self.head_length(rule, text, start, end), position, hungry

    def rule_of(self, state: int, text: str) -> int:
        """The rule for a text that a `run` regex matched. Its first characters mostly settle it."""
        moves, settled, class_of = self._moves, self._settled, self._class_of
        position = 0
        while state not in settled and position < len(text):
            target = moves[state][class_of[text[position]]]
            position = self._leave_loop(state, text, position) if target == state else position + 1
            state = target
        return settled.get(state) or self._accepts[state][0]

    def rule_after(self, state: int, char: str) -> int | None:
        """The same, where the first character is enough to tell."""
        return self._settled.get(self._moves[state][self._class_of[char]])

    def candidates(self, state: int, text: str, start: int) -> list[tuple[int, int]]:
        """Every rule that matches at `start` with its token's length, in the order that REJECT tries them."""
        found = [
            (rule, self.head_length(rule, text, start, end))
            for end, rules in reversed(list(self._accepted(state, text, range(start, len(text)))))
            for rule in rules
        ]
        return [*found, (DEFAULT_RULE, 1)]

    def reaches(self, state: int, text: str, start: int) -> dict[int, int]:
        """The length of each matching rule's longest match at `start`, trailing context included."""
        accepted = self._accepted(state, text, range(start, len(text)))
        return {rule: end - start for end, rules in accepted for rule in rules}

    def walk(self, state: int, text: str, start: int) -> Iterator[int]:
        """The state after each character, until the DFA jams."""
        for position in range(start, len(text)):
            target = self._moves[state].get(self._class_of[text[position]])
            if target is None:
                return
            yield (state := target)

    def _leave_loop(self, state: int, text: str, position: int) -> int:
        if state not in self._loops:
            self._loops[state] = re.compile(self.tables.loops[state], re.DOTALL)
        found = self._loops[state].match(text, position)
        assert found
        return found.end()

    def _accepted(self, state: int, text: str, positions: range) -> Iterator[tuple[int, tuple[int, ...]]]:
        """After which characters the DFA accepts, as the offset that follows each, and for which rules."""
        for position in positions:
            target = self._moves[state].get(self._class_of[text[position]])
            if target is None:
                return
            state = target
            if self._accepts[state]:
                yield position + 1, self._accepts[state]

    def head_length(self, rule: int, text: str, start: int, end: int) -> int:
        """For `r/s`, the longest `r` that leaves an `s`; for another rule, the whole match."""
        if rule not in self._trailing:
            return end - start
        head, tail = self._trailing[rule]
        head_ends = {after for after, _ in self._accepted(head, text, range(start, end))}
        if self._accepts[tail] and end in head_ends:
            return end - start
        for after, _ in self._accepted(tail, text, range(end - 1, start - 1, -1)):
            if after - 1 in head_ends:
                return after - 1 - start
        return 0
