"""The table-driven LL(1) parser, one step at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from toolkit.grammar.model import Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.ll.table import LlTable


class LlStack(NamedTuple):
    """A linked list, so that every step can keep its own. `above` are the nonterminals expanded at `position`
    that the symbol descends from: meeting one of them again, with nothing read, is a loop."""

    top: Symbol
    rest: LlStack | None
    position: int = -1
    above: frozenset[str] = frozenset()

    def symbols(self, most: int | None = None) -> Symbols:
        def walk(stack: LlStack | None) -> Iterator[Symbol]:
            while stack:
                yield stack.top
                stack = stack.rest

        return tuple(islice(walk(self), most))


class LlStep(NamedTuple):
    """`empty` is an empty cell, and `mismatch` a terminal on the stack that is not the next one."""

    stack: LlStack
    position: int
    action: Literal["expand", "match", "accept", "empty", "mismatch", "loop"]
    rule: Rule | None = None


@dataclass(frozen=True)
class LlTrace:
    steps: list[LlStep]
    expected: list[str]  # what could have come after the last terminal that matched

    @property
    def accepts(self) -> bool:
        return self.steps[-1].action == "accept"

    @property
    def derivation(self) -> list[Rule]:
        return [step.rule for step in self.steps if step.rule and step.action == "expand"]


def run(table: LlTable, word: Sequence[str]) -> LlTrace:
    """In a cell with several rules, the first is taken."""
    grammar = table.grammar
    stack = after_match = LlStack(
        nonterminal(grammar.start), None if grammar.explicit_end else LlStack(terminal(grammar.end), None)
    )
    steps: list[LlStep] = []
    position = 0
    while not steps or steps[-1].action in ("expand", "match"):
        top, lookahead = stack.top, word[position] if position < len(word) else grammar.end
        if top.is_terminal:
            is_last = stack.rest is None
            steps.append(
                LlStep(stack, position, "mismatch" if top.name != lookahead else "accept" if is_last else "match")
            )
            if stack.rest and top.name == lookahead:
                stack = after_match = stack.rest
                position += top.name != grammar.end
        elif lookahead not in table.cells[top.name]:
            steps.append(LlStep(stack, position, "empty"))
        else:
            rule = table.cells[top.name][lookahead][0]
            above = stack.above if stack.position == position else frozenset()
            steps.append(LlStep(stack, position, "loop" if top.name in above else "expand", rule))
            rest, above = stack.rest, above | {top.name}
            for symbol in reversed(rule.body):
                rest = LlStack(symbol, rest, position, above)
            assert rest  # the end of input is still below
            stack = rest
    return LlTrace(steps, table.in_order(table.sets.first_of(after_match.symbols())))
