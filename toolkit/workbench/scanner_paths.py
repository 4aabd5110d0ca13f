"""Which way the Python engine matches each rule of a scanner, and why."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.lexing.automata import Automata
from toolkit.lexing.shortcuts import start_regexes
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
    for condition, states in automata.entries(dfa.starts).items():
        regexes, _ = start_regexes(dfa, states, actions.kinds.keys() - trailing.keys(), set())
        for rule in sorted({dfa.accepts[state][0] for state in dfa.reachable(states) if dfa.accepts[state]}):
            obstacles = {
                "trailing": rule in trailing,
                "action": rule not in actions.kinds,
                "anchor": states[0] != states[1],
                "entry": bool(actions.on_entry),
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
