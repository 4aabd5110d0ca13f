"""What `transform` makes of an automaton: a .fa file, an expression or a grammar."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.spec.automata.notation import spelt, spelt_state
from toolkit.text.catalogue import say
from toolkit.text.wording import display_width
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.views.regular.textbook import set_label
from toolkit.workbench.regular.automaton import EPSILON, FiniteAutomaton
from toolkit.workbench.regular.elimination import Elimination, Labels
from toolkit.workbench.regular.notation import expression_text


def automaton_lines(automaton: FiniteAutomaton) -> list[str]:
    """A table that reads back as the same automaton."""
    symbols = list(automaton.symbols)
    if not symbols or any(move.symbol == EPSILON for move in automaton.moves):
        symbols.append(EPSILON)
    rows = [["", "", "|", *(spelt(symbol) if symbol else "ε" for symbol in symbols)]]
    for state in automaton.states:
        marks = ("->" if state in automaton.starts else "") + ("*" if state in automaton.finals else "")
        cells = (_cell(automaton.targets.get((state, symbol), [])) for symbol in symbols)
        rows.append([marks, spelt_state(state), "|", *cells])
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    lines = [
        " ".join(cell + " " * (width - display_width(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]
    return lines if automaton.finals else [*lines, "final:"]


def _cell(targets: list[str]) -> str:
    names = ",".join(map(spelt_state, targets))
    return f"{{{names}}}" if len(targets) > 1 else names or "-"


def elimination_page(elimination: Elimination, theory: bool) -> Iterator[Block]:
    def grid(labels: Labels) -> Grid:
        rows = [[f"{source} → {target}", expression_text(each, theory)] for (source, target), each in labels.items()]
        return Grid([say("states"), say("expression")], rows)

    yield Heading(say("State elimination"))
    if elimination.useless:
        yield Paragraph(say("No accepted word goes through {states}.", states=set_label(elimination.useless)))
    if not elimination.labels:
        return
    words = say(
        "Add a start {start} and an end {end}. Removing q then adds (p → q)(q → q)*(q → r) to each p → r.",
        start=elimination.start,
        end=elimination.end,
    )
    yield Paragraph(words)
    yield grid(elimination.labels)
    for state, loop, labels in elimination.removals:
        if loop is None:
            yield Paragraph(say("Remove {state}, which has no loop:", state=state))
        else:
            yield Paragraph(
                say("Remove {state}, whose loop is {loop}:", state=state, loop=expression_text(loop, theory))
            )
        yield grid(labels)


def elimination_json(elimination: Elimination, theory: bool) -> dict[str, Any]:
    def described(labels: Labels) -> list[dict[str, str]]:
        return [
            {"from": source, "to": target, "expression": expression_text(each, theory)}
            for (source, target), each in labels.items()
        ]

    removals = [{"state": each.state, "moves": described(each.labels)} for each in elimination.removals]
    return {
        "start": elimination.start,
        "end": elimination.end,
        "moves": described(elimination.labels),
        "removals": removals,
    }
