"""A scanner's NFA, DFA and minimal DFA, as tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.lexing.automata import Automata
from toolkit.lexing.charset import chars_label
from toolkit.lexing.dfa import Dfa
from toolkit.lexing.nfa import Nfa
from toolkit.lexing.patterns import PatternRule, RuleSet
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph
from toolkit.views.pictures.canvas import shortened


def rules_json(rules: Iterable[PatternRule]) -> list[dict[str, Any]]:
    return [{"number": rule.number, "line": rule.span.line, "pattern": rule.span.text} for rule in rules]


def rules_grid(rules: Iterable[PatternRule]) -> Grid:
    return Grid(["", say("line"), say("pattern")], [list(map(str, rule.values())) for rule in rules_json(rules)])


def automata_json(automata: Automata) -> dict[str, Any]:
    def described(starts: list[int], states: list[dict[str, Any]]) -> dict[str, Any]:
        entries = automata.entries(starts).items()
        return {
            "starts": {name: {"inside_line": inside, "line_start": first} for name, (inside, first) in entries},
            "states": states,
        }

    return {
        "rules": rules_json(automata.rule_set.rules),
        "nfa": described(automata.nfa_starts, _nfa_states(automata.nfa)),
        "dfa": described(automata.dfa.starts, _dfa_states(automata.dfa)),
        "minimal_dfa": described(automata.minimal.starts, _dfa_states(automata.minimal)),
    }


def _nfa_states(nfa: Nfa) -> list[dict[str, Any]]:
    states = []
    for state, empty_targets in enumerate(nfa.empty_moves):
        moves = [{"on": "ε", "to": target} for target in empty_targets]
        if state in nfa.moves:
            chars, target = nfa.moves[state]
            moves.append({"on": chars_label(chars), "to": target})
        states.append({"accepts": nfa.accepts.get(state), "moves": moves})
    return states


def _dfa_states(dfa: Dfa) -> list[dict[str, Any]]:
    states = []
    for state, rules in enumerate(dfa.accepts):
        edges = dfa.edges(state).items()
        moves = [{"on": chars_label(dfa.alphabet.chars(classes)), "to": target} for target, classes in edges]
        states.append({"accepts": rules[0] if rules else None, "moves": moves})
    return states


def automata_page(automata: Automata, only: str | tuple[str, ...] | None = None) -> Iterator[Block]:
    data = automata_json(automata)
    yield Heading(say("Rules"))
    yield rules_grid(automata.rule_set.rules)
    for key, title in (("nfa", say("NFA")), ("dfa", say("DFA")), ("minimal_dfa", say("Minimal DFA"))):
        if only and not key.startswith(only):
            continue
        states = data[key]["states"]
        yield Heading(say("{title}: {count} states", title=title, count=len(states)))
        for name, start in data[key]["starts"].items():
            yield Paragraph(say("{name} starts in state {state}.", name=name, state=start["inside_line"]))
            if name in _anchored(automata.rule_set):
                yield Paragraph(say("At the start of a line, it is state {state}.", state=start["line_start"]))
        rows = [
            [
                str(number),
                str(state["accepts"] or ""),
                ", ".join(f"{move['on']} → {move['to']}" for move in state["moves"]),
            ]
            for number, state in enumerate(states)
        ]
        yield Grid([say("state"), say("accepts"), say("moves")], rows)
        advice = say("--rules 1,2 keeps only some rules.") if len(data["rules"]) > 2 else ""
        yield _graph(title, data[key], automata.rule_set)._replace(advice=advice)


def _anchored(rule_set: RuleSet) -> set[str]:
    """The start conditions in which some rule starts with ^."""
    return {name for rule in rule_set.rules if rule.at_line_start for name in rule.conditions}


def _graph(title: str, automaton: dict[str, Any], rule_set: RuleSet) -> Graph:
    """An accepting state shows its rule's number and pattern."""
    patterns = {rule.number: shortened(rule.span.text, 22) for rule in rule_set.rules}
    anchored = _anchored(rule_set)
    nodes: dict[str, tuple[str, str]] = {}
    edges = []
    for number, state in enumerate(automaton["states"]):
        if rule := state["accepts"]:
            nodes[str(number)] = f"{number}\n{rule}. {patterns[rule]}", "doublecircle"
        else:
            nodes[str(number)] = str(number), "circle"
        edges += [(str(number), str(move["to"]), move["on"]) for move in state["moves"]]
    for name, start in automaton["starts"].items():
        nodes[name] = name, "plaintext"
        edges.append((name, str(start["inside_line"]), ""))
        if name in anchored:
            edges.append((name, str(start["line_start"]), "^"))
    return Graph(title, nodes, edges, list(automaton["starts"]))
