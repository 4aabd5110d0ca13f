"""What the DFA proves about a scanner, so that it may skip work and still give the DFA's answer."""

from __future__ import annotations

from collections.abc import Set
from typing import NamedTuple

from toolkit.lexing.charset import NEWLINE, CharSet
from toolkit.lexing.dfa import Dfa
from toolkit.lexing.to_regex import char_class, dfa_to_regexes


class StartRegexes(NamedTuple):
    """The arguments of the runtime's `StartState`."""

    state: int
    step: str | None
    run: str | None
    unmatched: str


def start_regexes(
    dfa: Dfa, states: tuple[int, int], in_runs: Set[int], skipped: Set[int]
) -> tuple[StartRegexes, StartRegexes]:
    """For a start condition, inside a line and at the start of one.

    The rules `in_runs` cannot move the scanner, and have no trailing context. The `skipped` ones do nothing at all.
    """
    inside, line_start = states
    moves, first_moves = dfa.moves[inside], dfa.moves[line_start]
    anchored = dfa.alphabet.chars(each for each in {*moves, *first_moves} if moves.get(each) != first_moves.get(each))
    blanks = _blanks(dfa, inside, skipped, CharSet())
    if blanks & anchored:  # then what follows a line end must start from the other state
        blanks = _blanks(dfa, inside, skipped, NEWLINE)
    prefix = f"{char_class(blanks)}*+" if blanks else ""
    run_prefix = f"(?:(?<![^\\n])(?={char_class(anchored)})|{prefix})" if blanks & anchored else prefix
    # A run stops where a line starts with a character that a `^` rule may take.
    guard = f"(?<![^\\n]){char_class(anchored)}.*|" if anchored else ""
    stops = {state for state in dfa.reachable([inside]) if in_runs & {*dfa.accepts[state][:1]}}
    step, run = dfa_to_regexes(dfa, inside, blanks, stops)
    unmatched = _unmatched(~dfa.alphabet.chars(moves))
    first = StartRegexes(inside, _grouped(prefix, step), _grouped(run_prefix, run and guard + run), unmatched)
    if inside == line_start:
        return first, first
    step, _ = dfa_to_regexes(dfa, line_start, CharSet(), set())
    return first, StartRegexes(line_start, _grouped("", step), None, unmatched)


def _grouped(prefix: str, regex: str | None) -> str | None:
    return None if regex is None else f"{prefix}({regex})"


def _unmatched(chars: CharSet) -> str:
    """Any number of them, up to a line end."""
    in_line = f"{char_class(chars - NEWLINE)}*" if chars - NEWLINE else ""
    return in_line + "\\n?" if chars & NEWLINE else in_line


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
