"""%option contextual: of the rules that match, only those whose token could come next compete."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol

from toolkit.runtime.scanning.automaton import LONG_BACKUP, Automaton
from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT


class Context(Protocol):
    """All that a scanner knows of its parser."""

    longest_kind: int  # in characters, of those that the grammar has

    def can_take(self, kind: str, after: tuple[str, ...], /) -> bool:
        """Whether a token of this kind could come next, once those of some other kinds have."""

    def follow(self, kind: str) -> None:
        """One has come."""


def spelt_kind(outcome: str, text: str) -> str:
    """The kind that one of a rule's `outcomes` stands for, on a text."""
    if outcome == WHOLE_TEXT:
        return text
    return text[:1] if outcome == FIRST_CHARACTER else outcome


class Contest:
    """The matches at one place of a text. `prefix` is what yymore() has kept; `layout` comes before their token."""

    def __init__(
        self, automaton: Automaton, context: Context, text: str, start: int, prefix: str, layout: tuple[str, ...]
    ) -> None:
        self._automaton, self._context = automaton, context
        self._text, self._start, self._prefix, self._layout = text, start, prefix, layout

    def admits(self, rule: int, length: int) -> bool:
        outcomes = self._automaton.tables.outcomes.get(rule)
        if not outcomes or SKIP in outcomes:
            return True
        # One character too many is enough to tell that a text is no kind.
        text = self._prefix + self._text[self._start : self._start + min(length, self._context.longest_kind + 1)]
        return any(self._context.can_take(spelt_kind(each, text), self._layout) for each in outcomes)

    def best(self, state: int, ahead: dict[int, frozenset[int]]) -> tuple[int, int, int, bool] | None:
        """As `Automaton.longest`. None if no rule that competes matches.

        A long match may lose to a short one time after time. To stay linear, `ahead` remembers for a state at a
        position which rules accept from there on, and the walk stops where none of them competes.
        """
        automaton, text, start = self._automaton, self._text, self._start
        moves, accepts = automaton.tables.moves, automaton.tables.accepts
        path, later = list[int](), frozenset[int]()
        for position, target in enumerate(automaton.walk(state, text, start), start):
            known = ahead.get(position * len(moves) + target)
            if known is not None and self._all_lose(known, position + 1 - start):
                later = known
                break
            path.append(target)
        stop = start + len(path)
        hungry = stop == len(text) and bool(moves[path[-1] if path else state])
        if len(path) > LONG_BACKUP or later:
            for position, target in zip(range(stop - 1, start - 1, -1), reversed(path), strict=True):
                if not later.issuperset(accepts[target]):
                    later = later.union(accepts[target])
                ahead[position * len(moves) + target] = later
        return next(((rule, length, stop, hungry) for rule, length in self._admitted(path)), None)

    def _all_lose(self, rules: frozenset[int], length: int) -> bool:
        """On every match of this length or more."""
        if length <= self._context.longest_kind:
            return False
        return not any(rule in self._automaton.tables.trailing or self.admits(rule, length) for rule in rules)

    def _admitted(self, path: list[int]) -> Iterator[tuple[int, int]]:
        automaton, start = self._automaton, self._start
        for reach in range(len(path), 0, -1):
            for rule in automaton.tables.accepts[path[reach - 1]]:
                length = automaton.head_length(rule, self._text, start, start + reach)
                if self.admits(rule, length):
                    yield rule, length
