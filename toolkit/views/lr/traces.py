"""Runs of the shift-reduce parser. Its stack is written with the top last, states and symbols in turn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from toolkit.lr.table import LrTable
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.views.lr.analysis import rule_labels, rule_text
from toolkit.views.traces import SHOWN, lexemes_json, unread, with_lexemes
from toolkit.workbench.traces.lr_trace import LrStep


class _Columns(NamedTuple):
    """`stack` has the symbol of each of the `states` but state 0, after a "…" if there are more."""

    stack: list[str]
    states: list[int]
    input: list[str]


def _all_columns(steps: list[LrStep], word: Sequence[str], table: LrTable) -> Iterator[tuple[LrStep, _Columns]]:
    symbol_of = {to: symbol.name for state in table.states for symbol, to in state.moves.items()}
    for step in steps:
        states = list(islice(step.states(), SHOWN))[::-1]
        symbols = [symbol_of[state] for state in states if state]
        rest = unread(word, step.position, table.grammar.end)
        yield step, _Columns(["…", *symbols] if states[0] else symbols, states, rest)


def lr_trace_json(
    steps: list[LrStep], word: Sequence[str], tokens: Sequence[Token], table: LrTable, tree: Tree | None
) -> dict[str, Any]:
    rows = [
        columns._asdict() | {"action": step.action, "rule": step.rule and step.rule.number, "to": step.to}
        for step, columns in _all_columns(steps, word, table)
    ]
    return {"accepted": steps[-1].action == "accept", "steps": rows, "tree": tree} | lexemes_json(word, tokens)


def lr_trace_page(
    steps: list[LrStep], word: Sequence[str], tokens: Sequence[Token], table: LrTable, tree: Tree | None
) -> Iterator[Block]:
    rows, labels, typed = [], rule_labels(table), with_lexemes(word, tokens)
    for step, (symbols, states, rest) in _all_columns(steps, word, table):
        bottom, entered = ("…", states) if states[0] else ("0", states[1:])
        pairs = zip(symbols[len(symbols) - len(entered) :], entered, strict=True)
        stack = " ".join([bottom, *(f"{symbol} {state}" for symbol, state in pairs)])
        cell = f"({states[-1]}, {rest[0]})"
        action = {
            "shift": f"{say('shift')} {step.to}",
            "reduce": f"{say('reduce')} {labels[step.rule]}. {rule_text(step.rule)}" if step.rule else "",
            "accept": say("accept"),
            "error": say("error: cell {cell} is empty", cell=cell),
            "loop": say("error: cell {cell} would loop for ever", cell=cell),
            "abort": say("error: the program's own code stops here"),
        }[step.action]
        if step.is_chosen:
            action += " !"
        rows.append([stack, " ".join(unread(typed, step.position, table.grammar.end)), action])
    yield Heading(say("Trace"))
    yield Grid([say("stack"), say("input"), say("action")], rows)
    if any(step.is_chosen for step in steps):
        yield Paragraph(say("At each !, GLR followed every action of the cell. This one goes as far as any."))
    if tree:
        yield Heading(say("Tree"))
        yield tree
