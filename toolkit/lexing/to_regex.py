"""A DFA as a regex, so that the C engine of `re` walks it instead of Python.

The regex follows the DFA until it jams. Its branches start with disjoint characters and its loops never give
anything back, so the order of alternatives cannot matter. It says where the DFA stops, not which rule wins:
states that differ only by their rule are merged first, which folds keywords into the identifier.

    if|[a-z]+|[0-9]+(\\.[0-9]+)?    becomes    [a-z][a-z]*+|[0-9][0-9]*+(?:\\.(?:[0-9][0-9]*+|)|)|
"""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace
from functools import cache

from toolkit.lexing.charset import UNICODE, CharSet, smaller_side
from toolkit.lexing.dfa import Dfa
from toolkit.lexing.minimize import minimize

_MAX_STEPS = 4000  # a graph can unfold into an exponentially larger tree
_MAX_DEPTH = 60  # `re` compiles nested groups by recursion
_MAX_LENGTH = 200_000
_STOP: tuple[int, ...] = (1,)
_SWALLOW: tuple[int, ...] = (2,)


class _TooTangled(Exception):
    pass


@cache
def char_class(chars: CharSet) -> str:
    if chars == UNICODE:
        return "."
    if len(chars) == 1:
        return _escaped(chars.ranges[0][0])
    sign, side = smaller_side(chars)  # `re` takes time for each character of a range
    members = (_escaped(low) if low == high else f"{_escaped(low)}-{_escaped(high)}" for low, high in side.ranges)
    return f"[{sign}{''.join(members)}]"


def _escaped(code: int) -> str:
    char = chr(code)
    if char in "\\.^$*+?{}[]|()-&~":
        return "\\" + char
    return char if " " <= char <= "~" else ascii(char)[1:-1]


def dfa_to_regexes(dfa: Dfa, start: int, never_first: CharSet, stops: Set[int]) -> tuple[str | None, str | None]:
    """Two regexes from `start`, each None if it would be too large. No text starts with one of `never_first`.

    The first follows the DFA until it jams. The second, given `stops`, swallows the rest of the text unless it
    jams in one of them after a character or more.
    """
    first = len(dfa.moves)  # a copy of the start state, which is in no `stops`
    marks = [_STOP if state in stops else _SWALLOW for state in range(first + 1)]
    opening = {
        each: to for each, to in dfa.moves[start].items() if not never_first or dfa.alphabet.chars([each]) - never_first
    }
    marked = minimize(replace(dfa, moves=[*dfa.moves, opening], accepts=marks, starts=[first]))
    unmarked = minimize(replace(marked, accepts=[_STOP] * len(marked.moves)))
    swallowing = _regex(marked) if stops else None
    return _regex(unmarked), swallowing


def _regex(merged: Dfa) -> str | None:
    try:
        source = _Unfolding(merged).until_jam(0, frozenset())
    except _TooTangled:
        return None
    return source if len(source) <= _MAX_LENGTH else None


class _Unfolding:
    """State elimination, from the start outwards. `outer` holds the states whose loops enclose this part."""

    def __init__(self, dfa: Dfa) -> None:
        self._dfa = dfa
        self._steps = 0
        self._edges = cache(self._labelled_edges)
        self._reachable = cache(lambda state: dfa.reachable([state]))

    def _labelled_edges(self, state: int) -> dict[int, str]:
        edges = self._dfa.edges(state).items()
        return {target: char_class(self._dfa.alphabet.chars(classes)) for target, classes in edges}

    def until_jam(self, state: int, outer: frozenset[int]) -> str:
        inner = outer | {state}
        exits = {
            target: label + self.until_jam(target, inner)
            for target, label in self._visit(state, outer).items()
            if target not in inner
        }
        rest = _either([*exits.values(), "" if self._dfa.accepts[state] == _STOP else ".*"])
        stay, cycles = self._loops(state, outer)
        # Most strings hold no escape: try their closing quote before setting up the loop.
        last = [each for target, each in exits.items() if cycles and not self._edges(target)]
        return stay + _either([*last, cycles + rest])

    def _loops(self, state: int, outer: frozenset[int]) -> tuple[str, str]:
        """Staying in `state`; then every other way to come back to it, as often as possible."""
        edges = self._edges(state)
        stay = f"{edges[state]}*+" if state in edges else ""
        cycles = self._branches_to(state, state, outer)
        if not cycles:
            return stay, ""
        # Not `(...)*+`, which is faulty before Python 3.11.5.
        return stay, f"(?>(?:{_either(cycles)}{stay})*)"

    def _branches_to(self, goal: int, state: int, outer: frozenset[int]) -> list[str]:
        """The ways to leave `state` for good and arrive at `goal`."""
        inner = outer | {state}
        branches = []
        for target, label in self._visit(state, outer).items():
            if target == goal != state:
                branches.append(label)
            elif target not in inner and goal in self._reachable(target):
                onward = self._branches_to(goal, target, inner)
                if onward:
                    branches.append(label + "".join(self._loops(target, inner)) + _either(onward))
        return branches

    def _visit(self, state: int, outer: frozenset[int]) -> dict[int, str]:
        """Its edges, unless the regex has grown too large."""
        self._steps += 1
        if self._steps > _MAX_STEPS or len(outer) > _MAX_DEPTH:
            raise _TooTangled
        return self._edges(state)


def _either(branches: list[str]) -> str:
    return branches[0] if len(branches) == 1 else f"(?:{'|'.join(branches)})"
