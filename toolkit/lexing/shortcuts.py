"""What the DFA proves about a scanner, so that it may skip work and still give the DFA's answer."""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import NamedTuple

from toolkit.lexing.charset import NEWLINE, CharSet
from toolkit.lexing.dfa import Dfa
from toolkit.lexing.to_regex import char_class, dfa_to_regexes


class StartRegexes(NamedTuple):
    """The arguments of the runtime's `StartState`."""

    state: int
    step: str | None
    run: str | None
    unmatched: str | None


def start_regexes(
    dfa: Dfa, states: tuple[int, int], quiet: Set[int], skipped: Set[int]
) -> tuple[StartRegexes, StartRegexes]:
    """For a start condition, inside a line and at the start of one.

    `quiet` rules have no side effect and no trailing context; the `skipped` ones also return no token.
    """
    inside, line_start = states
    anchored = inside != line_start
    barrier = NEWLINE if anchored else CharSet()  # what follows a line end starts from the other state
    blanks = _blanks(dfa, inside, skipped, barrier)
    prefix = f"{char_class(blanks)}*+" if blanks else ""
    unmatched = ~dfa.alphabet.chars(dfa.moves[inside]) - barrier

    def grouped(prefix: str, regexes: Iterable[str | None]) -> list[str | None]:
        return [None if regex is None else f"{prefix}({regex})" for regex in regexes]

    stops = {state for state in dfa.reachable([inside]) if quiet & {*dfa.accepts[state][:1]} and not anchored}
    step, run = grouped(prefix, dfa_to_regexes(dfa, inside, blanks, stops))
    first = StartRegexes(inside, step, run, f"{char_class(unmatched)}+" if unmatched else None)
    if not anchored:
        return first, first
    step, _ = grouped("", dfa_to_regexes(dfa, line_start, CharSet(), set()))
    return first, StartRegexes(line_start, step, None, None)


def _blanks(dfa: Dfa, start: int, skipped: Set[int], barrier: CharSet) -> CharSet:
    """Characters of which any run is skipped whole, however it is cut: no match leads out of them."""
    needs: dict[int, set[int]] = {}
    for target, classes in dfa.edges(start).items():
        if not (dfa.accepts[target] and dfa.accepts[target][0] in skipped):
            continue
        states = dfa.reachable([target])
        if all(dfa.accepts[state] and dfa.accepts[state][0] in skipped for state in states):
            inner = {each for state in states for each in dfa.moves[state]}
            if not dfa.alphabet.chars(inner) & barrier:
                needs.update(dict.fromkeys(classes, inner))
    while doomed := [each for each, inner in needs.items() if not inner <= needs.keys()]:
        for each in doomed:
            del needs[each]
    return dfa.alphabet.chars(needs) - barrier


def settled_states(dfa: Dfa, quiet: Set[int]) -> dict[int, int]:
    """The states from which only one quiet rule can still win, with that rule."""
    ahead = [{rules[0]} & quiet if rules else set() for rules in dfa.accepts]
    predecessors = dfa.predecessors()
    pending = [state for state, rules in enumerate(ahead) if rules]
    while pending:
        state = pending.pop()
        for source in predecessors[state]:
            if len(ahead[source]) < 2 and not ahead[state] <= ahead[source]:  # two are as good as many
                ahead[source] |= ahead[state]
                pending.append(source)
    return {state: min(rules) for state, rules in enumerate(ahead) if len(rules) == 1}


def self_loops(dfa: Dfa) -> dict[int, str]:
    """For each state that moves to itself, a regex for the characters that keep it there."""
    loops = {state: dfa.edges(state).get(state) for state in range(len(dfa.moves))}
    return {state: f"{char_class(dfa.alphabet.chars(classes))}+" for state, classes in loops.items() if classes}
