"""What an automaton of the user's is like, and its run on a word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.wording import quoted
from toolkit.views.blocks import Block, Graph, Grid, Listing, Paragraph
from toolkit.views.pictures.canvas import shortened
from toolkit.views.regular.textbook import automaton_json, moves_json, set_label, symbol_label, word_label
from toolkit.workbench.regular.automaton import EPSILON, Arc, FiniteAutomaton
from toolkit.workbench.regular.operations import live_states, missing_moves, reachable_states

_MOST_CELLS = 12
_MOST_LETTERS = 40


def _cells(pairs: Sequence[tuple[str, str]]) -> str:
    shown = [f"({state}, {symbol_label(symbol)})" for state, symbol in pairs[:_MOST_CELLS]]
    return ", ".join(shown if len(shown) == len(pairs) else [*shown, "…"])


def properties_page(automaton: FiniteAutomaton) -> Iterator[Block]:
    if automaton.is_deterministic:
        yield Paragraph(say("It is deterministic."))
    if len(automaton.starts) > 1:
        yield Paragraph(say("It is not deterministic: it starts in {states}.", states=set_label(automaton.starts)))
    if sources := [state for state, symbol in automaton.targets if symbol == EPSILON]:
        yield Paragraph(say("It is not deterministic: ε-moves leave {states}.", states=set_label(sources)))
    if forks := [pair for pair, targets in automaton.targets.items() if len(targets) > 1 and pair[1] != EPSILON]:
        yield Paragraph(say("It is not deterministic: there are several moves for {cells}.", cells=_cells(forks)))
    if missing := missing_moves(automaton):
        yield Paragraph(say("It is not complete: there is no move for {cells}.", cells=_cells(missing)))
    else:
        yield Paragraph(say("It is complete."))
    data = properties_json(automaton)
    if data["unreachable"]:
        yield Paragraph(say("No word leads to {states}.", states=set_label(data["unreachable"])))
    if data["dead"]:
        yield Paragraph(say("No final state can be reached from {states}.", states=set_label(data["dead"])))
    if set(automaton.starts) <= set(data["dead"]):
        yield Paragraph(say("The language is empty."))


def properties_json(automaton: FiniteAutomaton) -> dict[str, Any]:
    reachable, live = reachable_states(automaton), live_states(automaton)
    return {
        "automaton": automaton_json(automaton),
        "deterministic": automaton.is_deterministic,
        "complete": automaton.is_complete,
        "unreachable": [state for state in automaton.states if state not in reachable],
        "dead": [state for state in automaton.states if state not in live],
    }


def states_grid(automaton: FiniteAutomaton, word: Sequence[str], sets: Sequence[Sequence[str]]) -> Grid:
    is_deterministic = automaton.is_deterministic
    rows = [
        [
            str(read),
            states[0] if states and is_deterministic else set_label(states),
            shortened(word_label(word[read : read + _MOST_LETTERS + 1]), _MOST_LETTERS),
        ]
        for read, states in enumerate(sets)
    ]
    return Grid(["", say("state") if is_deterministic else say("states"), say("input")], rows)


def acceptance_page(automaton: FiniteAutomaton, path: Sequence[Arc]) -> Iterator[Block]:
    yield Paragraph(say("The word is accepted, by this path:"))
    start = path[0].source if path else automaton.in_order(automaton.finals & set(automaton.starts))[0]
    steps = [f" ─{symbol_label(move.symbol)}→ {move.target}" for move in path]
    lines = [start]
    for step in steps:
        if len(lines[-1] + step) > 78:
            lines.append("")
        lines[-1] += step
    yield Listing(lines)


def acceptance_json(word: Sequence[str], sets: Sequence[Sequence[str]], path: Sequence[Arc] | None) -> dict[str, Any]:
    return {
        "word": list(word),
        "accepted": path is not None,
        "states": list(map(list, sets)),
        "path": None if path is None else moves_json(path),
    }


def rejection(
    automaton: FiniteAutomaton, document: Document, letters: Sequence[Span], sets: Sequence[Sequence[str]]
) -> Diagnostic:
    """Why the word has no accepting path, at the letter where the run stops."""
    if sets[-1]:
        end = letters[-1].end if letters else 0
        message = say("the word is rejected: it ends in {states}, with no final state", states=set_label(sets[-1]))
        return Diagnostic(message, Span(document, end, end))
    letter = letters[len(sets) - 2]
    if letter.text not in automaton.symbols:
        return Diagnostic(say("{symbol} is not in the alphabet", symbol=quoted(letter.text)), letter)
    message = say(
        "the word is rejected: there is no move on {symbol} from {states}",
        symbol=quoted(letter.text),
        states=set_label(sets[-2]),
    )
    return Diagnostic(message, letter)


def run_graph(automaton: FiniteAutomaton, word: Sequence[str], sets: Sequence[Sequence[str]]) -> Graph:
    """A node for each set of states that the word goes through."""
    nodes = {
        str(read): (", ".join(states) or "∅", "circle" if automaton.finals.isdisjoint(states) else "doublecircle")
        for read, states in enumerate(sets)
    }
    edges = [(str(read), str(read + 1), symbol_label(word[read])) for read in range(len(sets) - 1)]
    return Graph(shortened(word_label(word), _MOST_LETTERS), nodes, edges, ["0"])
