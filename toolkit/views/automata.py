"""A scanner's NFA, DFA and minimal DFA, as tables."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.lexing.automata import Automata
from toolkit.lexing.charset import chars_label
from toolkit.lexing.dfa import Dfa
from toolkit.views.blocks import Block, Grid, Heading, Paragraph


def automata_json(automata: Automata) -> dict[str, Any]:
    nfa = automata.nfa
    nfa_states = [
        {
            "accepts": nfa.accepts.get(state),
            "moves": [{"on": "ε", "to": target} for target in targets]
            + ([{"on": chars_label(nfa.moves[state][0]), "to": nfa.moves[state][1]}] if state in nfa.moves else []),
        }
        for state, targets in enumerate(nfa.empty_moves)
    ]

    def described(starts: list[int], states: list[dict[str, Any]]) -> dict[str, Any]:
        entries = automata.entries(starts).items()
        return {
            "starts": {name: {"inside_line": inside, "line_start": first} for name, (inside, first) in entries},
            "states": states,
        }

    def dfa_states(dfa: Dfa) -> list[dict[str, Any]]:
        return [
            {
                "accepts": rules[0] if rules else None,
                "moves": [
                    {"on": chars_label(dfa.alphabet.chars(classes)), "to": target}
                    for target, classes in dfa.edges(state).items()
                ],
            }
            for state, rules in enumerate(dfa.accepts)
        ]

    return {
        "rules": [
            {"number": rule.number, "line": rule.span.line, "pattern": rule.span.text}
            for rule in automata.rule_set.rules
        ],
        "nfa": described(automata.nfa_starts, nfa_states),
        "dfa": described(automata.dfa.starts, dfa_states(automata.dfa)),
        "minimal_dfa": described(automata.minimal.starts, dfa_states(automata.minimal)),
    }


def automata_page(automata: Automata) -> Iterator[Block]:
    data = automata_json(automata)
    yield Heading("Rules")
    yield Grid(
        ["", "line", "pattern"], [[str(rule["number"]), str(rule["line"]), rule["pattern"]] for rule in data["rules"]]
    )
    for key, title in (("nfa", "NFA"), ("dfa", "DFA"), ("minimal_dfa", "Minimal DFA")):
        states = data[key]["states"]
        yield Heading(f"{title}: {len(states)} states")
        for name, start in data[key]["starts"].items():
            differs = start["line_start"] != start["inside_line"]
            also = f", or in {start['line_start']} at the start of a line" if differs else ""
            yield Paragraph(f"{name} starts in state {start['inside_line']}{also}.")
        rows = [
            [
                str(number),
                str(state["accepts"] or ""),
                ", ".join(f"{move['on']} → {move['to']}" for move in state["moves"]),
            ]
            for number, state in enumerate(states)
        ]
        yield Grid(["state", "accepts", "moves"], rows)
