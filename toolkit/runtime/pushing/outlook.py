"""What may come after a text that is not over. No action runs here: a match's kinds are those that reading tells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from toolkit.runtime.parsing.incomplete import terminals_for
from toolkit.runtime.parsing.stepping.machine import Stack, expected
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.runtime.scanning.contextual import spelt_kind
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.scanning.unfinished import kinds_ahead
from toolkit.runtime.trees.tokens import SKIP


class Outlook:
    """From a parser's stack, and a text that its scanner has not yet made tokens of."""

    def __init__(self, tables: ParserTables, stack: Sequence[Any], scanner: Scanner, text: str) -> None:
        self._tables, self._scanner, self._text = tables, scanner, text
        self._machine = machine_for(tables.moves, stack)

    def after(self) -> tuple[str, ...]:
        """What may follow the text if it ends with a whole token that fits; or else what it may become."""
        stacks, at, found = [self._machine.stacks.base], 0, set[str]()
        while stacks and at < len(self._text):
            length, following = self._read(stacks, at)
            if at + length < len(self._text) or not following:
                found |= self._allowed(stacks, self._kinds_ahead(at))
            stacks, at = following, at + max(length, 1)
        return self._in_order(found | self._allowed(stacks, {SKIP}))

    def instead(self) -> tuple[str, ...]:
        """What the text is, or may become."""
        kinds = self._kinds_ahead(0) if self._text else {SKIP}
        for rule, length in self._matches(0):
            if length == len(self._text):
                kinds.update(self._kinds(rule, self._text))
        return self._in_order(self._allowed([self._machine.stacks.base], kinds))

    def is_skipped(self) -> bool:
        outcomes = self._scanner.tables.outcomes
        return any(outcomes.get(rule) == (SKIP,) and length == len(self._text) for rule, length in self._matches(0)[:1])

    def _origin(self, at: int) -> int:
        at_line_start = self._text[at - 1] == "\n" if at else self._scanner.buffer.at_line_start
        return self._scanner.origin(self._scanner.condition_number, at_line_start)

    def _matches(self, at: int) -> list[tuple[int, int]]:
        """Those that may win, the best first."""
        matches = self._scanner.automaton.candidates(self._origin(at), self._text, at)
        return [each for each in (matches if self._scanner.context else matches[:1]) if each[0] != DEFAULT_RULE]

    def _read(self, stacks: list[Stack], at: int) -> tuple[int, list[Stack]]:
        """The length of the next match, and the stacks that it may lead to."""
        for rule, length in self._matches(at):
            following: list[Stack | None] = []
            for kind in self._kinds(rule, self._text[at : at + length]):
                terminal = self._tables.terminal_of.get(kind, "")
                following += stacks if kind == SKIP else (self._machine.shift(each, terminal) for each in stacks)
            if any(following):
                return length, list(set(filter(None, following)))
        return 0, []

    def _kinds(self, rule: int, text: str) -> list[str]:
        return [spelt_kind(each, text) for each in self._scanner.tables.outcomes.get(rule, (SKIP,))]

    def _kinds_ahead(self, at: int) -> set[str]:
        return kinds_ahead(self._scanner.automaton, self._origin(at), self._text[at:], self._tables.terminal_of)

    def _allowed(self, stacks: list[Stack], kinds: set[str]) -> set[str]:
        terminals = terminals_for(self._tables, kinds)
        return {terminal for stack in stacks for terminal in expected(self._machine, stack, terminals)}

    def _in_order(self, terminals: set[str]) -> tuple[str, ...]:
        return tuple(each for each in self._tables.labels if each in terminals)
