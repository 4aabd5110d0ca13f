"""Which way the Python engine matches each rule of a scanner, and why."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from toolkit.compile.scanner_tables import counts_lines_by_hand
from toolkit.lexing.automata import Automata
from toolkit.lexing.shortcuts import start_regexes
from toolkit.spec.actions import effects
from toolkit.spec.actions.scanner_actions import ScannerActions


class ScannerPath(NamedTuple):
    """How some rules of a start condition are matched: in a `batch`, one `step` at a time, or by `table`."""

    condition: str
    rules: list[int]
    path: str
    reason: str


def scanner_paths(automata: Automata, actions: ScannerActions) -> list[ScannerPath]:
    dfa, found = automata.minimal, dict[tuple[str, str, str], list[int]]()
    trailing = automata.trailing(dfa)
    counts_lines, is_private = not counts_lines_by_hand(actions), effects.is_private(actions)
    staying = actions.kinds.keys() | effects.self_contained_rules(actions, counts_lines)

    def winners(states: Iterable[int]) -> set[int]:
        return {dfa.accepts[state][0] for state in dfa.reachable(states) if dfa.accepts[state]}

    for condition, states in automata.entries(dfa.starts).items():
        regexes, _ = start_regexes(dfa, states, staying - trailing.keys(), set())
        inside_a_line = winners(states[:1])
        for rule in sorted(winners(states)):
            obstacles = {
                "trailing": rule in trailing,
                "action": rule not in staying,
                "anchor": rule not in inside_a_line,
                "entry": bool(actions.on_entry),
                "shared": not is_private,
                "tangled": regexes.run is None,
            }
            if regexes.step is None:
                path, reason = "table", "tangled"
            elif obstacle := next(filter(obstacles.get, obstacles), None):
                path, reason = "step", obstacle
            else:
                path, reason = "batch", "plain"
            found.setdefault((condition, path, reason), []).append(rule)
    return [ScannerPath(condition, rules, path, reason) for (condition, path, reason), rules in found.items()]
