"""Runs of the table-driven parser and of pushdown automata. A stack is written with its top first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from toolkit.grammar.model import Symbols
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph
from toolkit.views.pictures.canvas import shortened
from toolkit.views.wording import Notation
from toolkit.workbench.pushdown import Configuration, Pushdown, Transition
from toolkit.workbench.traces.ll_trace import LlStep, LlTrace

SHOWN = 30  # symbols of a stack or an input, or a trace would grow quadratically
_LONGEST_LEXEME = 16


def cut(names: Sequence[str]) -> list[str]:
    return [*names[:SHOWN], "…"] if len(names) > SHOWN else list(names)


def with_lexemes(word: Sequence[str], tokens: Sequence[Token]) -> list[str]:
    """As nb(42). A keyword or a sign only repeats its terminal, and stands alone."""
    shown = list(word)
    for index, (name, token) in enumerate(zip(word, tokens, strict=False)):
        if token.text and token.text.lower() not in (name.lower(), name[1:-1].lower()):
            shown[index] = f"{name}({shortened(token.text, _LONGEST_LEXEME)})"
    return shown


def lexemes_json(word: Sequence[str], tokens: Sequence[Token]) -> dict[str, list[str]]:
    return {"lexemes": [token.text for token in tokens[: len(word)]]}


def unread(word: Sequence[str], position: int, end: str) -> list[str]:
    return cut([*word[position : position + SHOWN + 1], end])


def _stack(show: Notation, run: LlTrace, step: LlStep) -> list[str]:
    return cut([show.symbol(each) for each in run.symbols(step, SHOWN + 1)])


def trace_json(
    spec: GrammarSpec, run: LlTrace, word: Sequence[str], tokens: Sequence[Token], tree: Tree | None
) -> dict[str, Any]:
    show = Notation(spec)
    steps = [
        {
            "stack": _stack(show, run, step),
            "input": unread(word, step.position, spec.written.end),
            "action": step.action,
            "rule": step.rule.number if step.rule and step.rule.head in spec.heads else None,
        }
        for step in run.steps
    ]
    return {"accepted": run.accepts, "steps": steps, "tree": tree} | lexemes_json(word, tokens)


def trace_page(
    spec: GrammarSpec, run: LlTrace, word: Sequence[str], tokens: Sequence[Token], tree: Tree | None
) -> Iterator[Block]:
    show, typed = Notation(spec), with_lexemes(word, tokens)
    rows, derivation = [], [[spec.written.start, "", ""]]
    for step, following in zip(run.steps, [*run.steps[1:], None], strict=True):
        stack, rest = _stack(show, run, step), unread(word, step.position, spec.written.end)
        cell = f"({stack[0]}, {rest[0]})"
        rule = show.numbered(step.rule) if step.rule else ""
        action = {
            "expand": rule,
            "match": say("match {terminal}", terminal=stack[0]),
            "accept": say("accept"),
            "empty": say("error: cell {cell} is empty", cell=cell),
            "mismatch": say("error: {expected} is not {found}", expected=stack[0], found=rest[0]),
            "loop": say("error: cell {cell} would loop for ever", cell=cell),
        }[step.action]
        rows.append([" ".join(stack), " ".join(unread(typed, step.position, spec.written.end)), action])
        if step.action == "expand" and following and len(word) <= SHOWN:
            pending = run.symbols(following)
            if not spec.written.explicit_end:
                pending = pending[:-1]
            form = " ".join([*word[: step.position], *map(show.symbol, pending)]) or "ε"
            derivation.append([f"⇒ {form}", cell, rule])
    yield Heading(say("Trace"))
    yield Grid([say("stack"), say("input"), say("action")], rows)
    if len(derivation) > 1:
        yield Heading(say("Leftmost derivation"))
        yield Grid([say("form"), say("cell"), say("rule")], derivation)
    if tree:
        yield Heading(say("Tree"))
        yield tree


def _names(word: Symbols) -> list[str]:
    return [symbol.name for symbol in word]


def _label(move: Transition) -> str:
    return f"{move.read or 'ε'}, {move.pop.name} / {' '.join(_names(move.push)) or 'ε'}"


def pushdown_json(automaton: Pushdown, run: list[Configuration] | None, word: Sequence[str]) -> dict[str, Any]:
    numbers = {move: number for number, move in enumerate(automaton.transitions, 1)}
    return {
        "start": automaton.grammar.start,
        "transitions": [
            {"number": number, "read": move.read, "pop": move.pop.name, "push": _names(move.push)}
            for move, number in numbers.items()
        ],
        "run": run
        and [
            {"stack": cut(_names(stack)), "input": cut(word[position:]), "transition": taken and numbers[taken]}
            for position, stack, taken in run
        ],
    }


def pushdown_page(automaton: Pushdown, run: list[Configuration] | None, word: Sequence[str]) -> Iterator[Block]:
    data, title = pushdown_json(automaton, run, word), say("Pushdown automaton")
    yield Heading(title)
    yield Paragraph(
        say("It has one state, starts with {symbol} on its stack, and accepts by empty stack.", symbol=data["start"])
    )

    def graph(moves: Iterable[Transition]) -> Graph:
        edges = [("start", "q", data["start"]), ("q", "q", "\n".join(visible(_label(move)) for move in moves))]
        return Graph(title, {"start": ("", "point"), "q": ("q", "circle")}, edges, ["start"])

    by_top: dict[str, list[Transition]] = {}
    for move in automaton.transitions:
        by_top.setdefault(move.pop.name, []).append(move)
    yield graph(automaton.transitions)._replace(parts={name: graph(moves) for name, moves in by_top.items()})
    rows = [
        [str(each["number"]), each["read"] or "ε", each["pop"], " ".join(each["push"]) or "ε"]
        for each in data["transitions"]
    ]
    yield Grid(["", say("read"), say("pop"), say("push")], rows)
    if run:
        yield Heading(say("An accepting run"))
        rows = [
            [
                " ".join(each["stack"]) or "ε",
                " ".join(each["input"]) or "ε",
                f"{each['transition']}. {_label(taken)}" if taken else say("accept"),
            ]
            for each, (_, _, taken) in zip(data["run"], run, strict=True)
        ]
        yield Grid([say("stack"), say("input"), say("transition")], rows)
