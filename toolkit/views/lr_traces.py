"""Runs of the shift-reduce parser. Its stack is written with the top last, states and symbols in turn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from toolkit.lr.table import LrTable
from toolkit.runtime.trees.tree import Tree
from toolkit.views.blocks import Block, Grid, Heading
from toolkit.views.lr import rule_labels, rule_text
from toolkit.views.traces import SHOWN, cut
from toolkit.views.wording import Phrases
from toolkit.workbench.lr_trace import LrStep


def _columns(step: LrStep, word: Sequence[str], end: str) -> dict[str, Any]:
    stack = list(islice(step.stack.downwards(), SHOWN))[::-1]
    return {
        "stack": ["…"] * bool(stack[0].rest) + [each.symbol.name for each in stack if each.symbol],
        "states": [each.state for each in stack],
        "input": cut([*word[step.position : step.position + SHOWN + 1], end]),
    }


def lr_trace_json(steps: list[LrStep], word: Sequence[str], end: str, tree: Tree | None) -> dict[str, Any]:
    rows = [
        _columns(step, word, end) | {"action": step.action, "rule": step.rule and step.rule.number, "to": step.to}
        for step in steps
    ]
    return {"accepted": steps[-1].action == "accept", "steps": rows, "tree": tree}


def lr_trace_page(
    say: Phrases, steps: list[LrStep], word: Sequence[str], table: LrTable, tree: Tree | None
) -> Iterator[Block]:
    rows, end, labels = [], table.grammar.end, rule_labels(table)
    for step in steps:
        symbols, states, rest = _columns(step, word, end).values()
        pairs = zip([""] * (len(states) - len(symbols)) + symbols[-len(states) :], states, strict=True)
        stack = "… " * (len(symbols) > len(states)) + " ".join(f"{symbol} {state}" for symbol, state in pairs).strip()
        cell = f"({states[-1]}, {rest[0]})"
        action = {
            "shift": f"{say('shift')} {step.to}",
            "reduce": f"{say('reduce')} {labels[step.rule]}. {rule_text(step.rule)}" if step.rule else "",
            "accept": say("accept"),
            "error": say("error: cell {cell} is empty", cell=cell),
            "loop": say("error: cell {cell} would loop for ever", cell=cell),
        }[step.action]
        rows.append([stack, " ".join(rest), action])
    yield Heading(say("Trace"))
    yield Grid([say("stack"), say("input"), say("action")], rows)
    if tree:
        yield Heading(say("Tree"))
        yield tree
