"""The shift-reduce parser, one step at a time, on the table as a textbook draws it: with no default reduction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from toolkit.grammar.model import Rule, Symbol, nonterminal, terminal
from toolkit.lr.table import LrTable


class LrStack(NamedTuple):
    """A linked list, so that every step can keep its own. At the bottom is state 0, with no symbol."""

    state: int
    symbol: Symbol | None = None
    rest: LrStack | None = None

    def downwards(self) -> Iterator[LrStack]:
        stack: LrStack | None = self
        while stack:
            yield stack
            stack = stack.rest


class LrStep(NamedTuple):
    stack: LrStack
    position: int
    action: Literal["shift", "reduce", "accept", "error", "loop"]
    rule: Rule | None = None
    to: int | None = None


def run(table: LrTable, word: Sequence[str]) -> list[LrStep]:
    stack, position, end = LrStack(0), 0, table.grammar.end
    steps: list[LrStep] = []
    height = 1
    allowed = 2 * len(table.states)  # steps before the next token is read; settled conflicts can make a loop
    while allowed:
        lookahead = word[position] if position < len(word) else end
        action = table.actions[stack.state].get(lookahead)
        allowed -= 1
        if action is None or action in table.final:
            return [*steps, LrStep(stack, position, "error" if action is None else "accept")]
        if isinstance(action, Rule):
            below = stack
            for _ in action.body:
                below = below.rest or below
            steps.append(LrStep(stack, position, "reduce", action, to := table.gotos[below.state][action.head]))
            stack, height = LrStack(to, nonterminal(action.head), below), height + 1 - len(action.body)
        else:
            steps.append(LrStep(stack, position, "shift", to=action))
            stack, height = LrStack(action, terminal(lookahead), stack), height + 1
            if lookahead != end:
                position, allowed = position + 1, (height + 1) * len(table.states)
    return [*steps, LrStep(stack, position, "loop")]
