"""Thompson's construction: a pattern becomes an automaton with ε-moves.

a|b        0 ─ε→ 1 ─a→ 2 ─ε→ 5        0 ─ε→ 3 ─b→ 4 ─ε→ 5
"""

from __future__ import annotations

from collections.abc import Iterable

from toolkit.lexing.charset import CharSet
from toolkit.lexing.patterns import Choice, Pattern, PatternRule, Repeat, Sequence
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error


class Nfa:
    """States are numbers. Each has ε-moves, and at most one move on a set of characters."""

    def __init__(self) -> None:
        self.empty_moves: list[list[int]] = []
        self.moves: dict[int, tuple[CharSet, int]] = {}
        self.accepts: dict[int, int] = {}
        self.owners: list[PatternRule | None] = []
        self._most_states, self._parts = limits.NFA_STATES.value, 0

    def new_state(self, owner: PatternRule | None = None) -> int:
        self.empty_moves.append([])
        self.owners.append(owner)
        return len(self.owners) - 1

    def add(self, pattern: Pattern, rule: PatternRule, backwards: bool = False) -> int:
        """Add an automaton that accepts `pattern` for `rule`, and return its first state."""
        start = self.new_state(rule)
        self.accepts[self._extend(start, pattern, rule, backwards)] = rule.number
        return start

    def _extend(self, start: int, pattern: Pattern, rule: PatternRule, backwards: bool) -> int:
        """Build `pattern` from `start`, which has no move yet. Returns its last state, which has none."""
        self._count_part(rule)

        def branch(origin: int, part: Pattern) -> int:
            """Build `part` behind an ε-move from `origin`."""
            first = self.new_state(rule)
            self.empty_moves[origin].append(first)
            return self._extend(first, part, rule, backwards)

        match pattern:
            case CharSet():
                end = self.new_state(rule)
                self.moves[start] = pattern, end
            case Sequence(parts):
                end = start
                for part in reversed(parts) if backwards else parts:
                    end = self._extend(end, part, rule, backwards)
            case Choice(options):
                end = self._join([branch(start, option) for option in options], rule)
            case Repeat(body, least, None):
                for _ in range(least - 1):
                    start = branch(start, body)
                last = branch(start, body)
                first = self.empty_moves[start][-1]
                self.empty_moves[last].append(first)
                end = self._join([last] if least else [start, last], rule)
            case Repeat(body, least, int(most)):
                exits = []
                for count in range(most):
                    if count >= least:
                        exits.append(start)
                    start = branch(start, body)
                end = self._join([*exits, start], rule)
        return end

    def _count_part(self, rule: PatternRule) -> None:
        self._parts += 1  # empty ones take no state, but they take time
        if max(len(self.owners), self._parts // 4) >= self._most_states:
            advice = say("counts such as {{999}} copy what they repeat: use + and check yyleng in the action")
            message = say("this pattern takes the NFA past {most_states:,} states", most_states=self._most_states)
            raise spec_error(message, rule.span, limits.NFA_STATES.help(advice))

    def _join(self, states: list[int], rule: PatternRule) -> int:
        end = self.new_state(rule)
        for state in states:
            self.empty_moves[state].append(end)
        return end

    def closure(self, states: Iterable[int]) -> set[int]:
        """The states that ε-moves reach from `states`."""
        reached = set(states)
        pending = list(reached)
        while pending:
            for target in self.empty_moves[pending.pop()]:
                if target not in reached:
                    reached.add(target)
                    pending.append(target)
        return reached
