"""One automaton of a course: its transition table, its picture and its JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from toolkit.lexing.charset import CharSet, chars_label
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Graph, Grid, Heading, group_alike
from toolkit.workbench.regular.automaton import EPSILON, Arc, FiniteAutomaton


def symbol_label(symbol: str) -> str:
    if symbol == EPSILON:
        return "ε"
    return chars_label(CharSet.of(symbol)) if len(symbol) == 1 else symbol


def set_label(states: Iterable[str]) -> str:
    members = ", ".join(states)
    return f"{{{members}}}" if members else "∅"


def word_label(letters: Sequence[str]) -> str:
    """Letters of several characters are set apart. Quotes show blanks, and tell the letter ε from the empty word."""
    if any(len(letter) > 1 for letter in letters):
        return " ".join(letters)
    text = "".join(letters)
    if not text.isprintable() or set(text) & set(" ε'"):
        return repr(text)
    return text or "ε"


def merged_moves(
    automaton: FiniteAutomaton, moves: Iterable[Arc], as_class: bool = False
) -> list[tuple[str, str, str]]:
    """Source, target and label: one for all the moves between two states. It is `a, b`, or `[ab]` as a class."""
    symbols: dict[tuple[str, str], list[str]] = {}
    for source, symbol, target in moves:
        symbols.setdefault((source, target), []).append(symbol)
    return [(source, target, _symbols_label(automaton, each, as_class)) for (source, target), each in symbols.items()]


def _symbols_label(automaton: FiniteAutomaton, symbols: list[str], as_class: bool) -> str:
    if EPSILON not in symbols and (as_class or any(symbol in automaton.classes for symbol in symbols)):
        return chars_label(CharSet.union(automaton.classes.get(each) or CharSet.of(each) for each in symbols))
    return ", ".join(map(symbol_label, symbols))


def state_mark(automaton: FiniteAutomaton, state: str) -> str:
    """→ for a start, and * for a final state, with its rule in a scanner."""
    start = "→" if state in automaton.starts else ""
    final = f"*{automaton.rules.get(state, '')}" if state in automaton.finals else ""
    return start + final


def transition_grid(automaton: FiniteAutomaton) -> Grid:
    symbols = list(automaton.symbols)
    if any(move.symbol == EPSILON for move in automaton.moves):
        symbols.append(EPSILON)
    labels = list(map(symbol_label, symbols))
    rows, narrow = [], []
    for state in automaton.states:
        cells = [", ".join(automaton.targets.get((state, symbol), ())) for symbol in symbols]
        alike = group_alike({label: cell for label, cell in zip(labels, cells, strict=True) if cell})
        head = [state_mark(automaton, state), state]
        rows.append([*head, *(cell or "-" for cell in cells)])
        narrow.append([*head, "; ".join(f"{columns} → {cell}" for cell, columns in alike.items())])
    return Grid(["", say("state"), *labels], rows, Grid(["", say("state"), say("moves")], narrow))


def automaton_graph(automaton: FiniteAutomaton, title: str) -> Graph:
    nodes = {state: (state, "circle") for state in automaton.states}
    for state, rule in automaton.rules.items():
        nodes[state] = state + "\n" + say("rule {number}", number=rule), "doublecircle"
    marks = {state: "final" for state in automaton.states if state in automaton.finals}
    entrances = {f"\0{state}": state for state in automaton.starts}
    nodes |= dict.fromkeys(entrances, ("", "point"))
    edges = [(entrance, state, "") for entrance, state in entrances.items()]
    edges += merged_moves(automaton, automaton.moves)
    return Graph(title, nodes, edges, [*entrances, *automaton.states], marks=marks)


def automaton_page(automaton: FiniteAutomaton, title: str) -> Iterator[Block]:
    yield Heading(title)
    yield transition_grid(automaton)
    yield automaton_graph(automaton, title)


def moves_json(moves: Iterable[Arc]) -> list[dict[str, str]]:
    return [{"from": source, "on": symbol_label(symbol), "to": target} for source, symbol, target in moves]


def automaton_json(automaton: FiniteAutomaton) -> dict[str, Any]:
    return {
        "states": list(automaton.states),
        "symbols": list(map(symbol_label, automaton.symbols)),
        "starts": list(automaton.starts),
        "finals": list(automaton.in_order(automaton.finals)),
        "moves": moves_json(automaton.moves),
    } | ({"rules": dict(automaton.rules)} if automaton.rules else {})
