"""The steps of the LR machine on the table as a textbook draws it: with no default reduction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from toolkit.compile.parser_tables import build_shift_reduce_tables
from toolkit.grammar.model import Rule
from toolkit.lr.table import LrTable
from toolkit.runtime.parsing.stepping.lr_machine import LrMachine
from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack, Stacks


class LrStep(NamedTuple):
    stacks: Stacks[int]
    stack: Stack
    position: int
    action: Literal["shift", "reduce", "accept", "error", "loop", "abort"]  # the last is the deed of C code
    rule: Rule | None = None
    to: int | None = None

    def states(self) -> Iterator[int]:
        """From the top of the stack, down to state 0."""
        return self.stacks.downwards(self.stack)


def run(table: LrTable, word: Sequence[str]) -> list[LrStep]:
    machine = LrMachine(build_shift_reduce_tables(table, policy=None, error=None))
    stacks, stack, position, height = machine.stacks, machine.start(), 0, 1
    steps: list[LrStep] = []
    allowed = 2 * len(table.states)  # steps before the next token is read; settled conflicts can make a loop
    while allowed:
        allowed -= 1
        lookahead = word[position] if position < len(word) else machine.end
        action = machine.action(stack, lookahead)
        following = machine.step(stack, lookahead)
        if following is None:
            following = machine.read(stack, lookahead)
        if following is None or following == EMPTY:
            return [*steps, LrStep(stacks, stack, position, "error" if following is None else "accept")]
        if action < 0:
            rule = table.grammar.rules[-action]
            steps.append(LrStep(stacks, stack, position, "reduce", rule, stacks.tops[following]))
            height += 1 - len(rule.body)
        else:
            steps.append(LrStep(stacks, stack, position, "shift", to=action))
            height += 1
            if lookahead != machine.end:
                position, allowed = position + 1, (height + 1) * len(table.states)
        stack = following
    return [*steps, LrStep(stacks, stack, position, "loop")]
