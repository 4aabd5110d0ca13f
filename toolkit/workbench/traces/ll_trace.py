"""The steps of the LL(1) machine on a table as a course draws it. In a cell with several rules, the first is taken."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from toolkit.grammar.model import Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.ll.table import LlTable
from toolkit.runtime.parsing.stepping.ll_machine import LlMachine
from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack
from toolkit.runtime.parsing.tables import PredictiveTables


class LlStep(NamedTuple):
    """`empty` is an empty cell, and `mismatch` a terminal on the stack that is not the next one."""

    stack: Stack
    position: int
    action: Literal["expand", "match", "accept", "empty", "mismatch", "loop"]
    rule: Rule | None = None


@dataclass(frozen=True)
class LlTrace:
    steps: list[LlStep]
    table: LlTable
    machine: LlMachine

    @property
    def accepts(self) -> bool:
        return self.steps[-1].action == "accept"

    @property
    def derivation(self) -> list[Rule]:
        return [step.rule for step in self.steps if step.rule and step.action == "expand"]

    @property
    def expected(self) -> list[str]:
        """What could have come after the last terminal that matched."""
        after_match = max((index for index, step in enumerate(self.steps, 1) if step.action == "match"), default=0)
        return self.table.in_order(self.table.sets.first_of(self.symbols(self.steps[after_match])))

    def symbols(self, step: LlStep, most: int | None = None) -> Symbols:
        """Those on the stack, from its top."""
        names = self.table.grammar.nonterminals
        tops = islice(self.machine.stacks.downwards(step.stack), most)
        return tuple(nonterminal(names[top]) if isinstance(top, int) else terminal(str(top)) for top in tops)


def run(table: LlTable, word: Sequence[str]) -> LlTrace:
    machine = LlMachine(_plain_tables(table))
    return LlTrace(list(_steps(table, machine, word)), table, machine)


def _plain_tables(table: LlTable) -> PredictiveTables:
    grammar = table.grammar
    index_of = {name: index for index, name in enumerate(grammar.nonterminals)}

    def encode(symbol: Symbol) -> str | int:
        return symbol.name if symbol.is_terminal else index_of[symbol.name]

    bodies, choices = [], []
    for name, rules in grammar.rules_of.items():
        rank = {rule: index for index, rule in enumerate(rules)}
        bodies.append([tuple(map(encode, rule.body)) for rule in rules])
        choices.append({lookahead: rank[cell[0]] for lookahead, cell in table.cells[name].items()})
    return PredictiveTables(bodies, choices, [None] * len(bodies), (), (), grammar.end)


def _steps(table: LlTable, machine: LlMachine, word: Sequence[str]) -> Iterator[LlStep]:
    grammar, stacks = table.grammar, machine.stacks
    start = grammar.nonterminals.index(grammar.start)
    stack, position = machine.push((start,) if grammar.explicit_end else (start, grammar.end), EMPTY), 0
    # The nonterminals that have read nothing yet, each with the stack under it. Meeting one again is a loop.
    unfinished: dict[int, Stack] = {}
    while True:
        top, rest = stacks.tops[stack], stacks.rests[stack]
        lookahead = word[position] if position < len(word) else grammar.end
        if not isinstance(top, int):
            if top != lookahead or rest == EMPTY:
                yield LlStep(stack, position, "accept" if top == lookahead else "mismatch")
                return
            yield LlStep(stack, position, "match")
            stack = rest
            if lookahead != grammar.end:
                position, unfinished = position + 1, {}
        elif (following := machine.step(stack, lookahead)) is None:
            yield LlStep(stack, position, "empty")
            return
        else:
            rule = table.cells[grammar.nonterminals[top]][lookahead][0]
            yield LlStep(stack, position, "loop" if top in unfinished else "expand", rule)
            if top in unfinished:
                return
            stack, unfinished[top] = following, rest
        while unfinished and next(reversed(unfinished.values())) == stack:
            unfinished.popitem()
