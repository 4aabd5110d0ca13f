"""The steps of the LR machine on the table as a textbook draws it: with no default reduction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from toolkit.compile.parser_tables import build_glr_tables, build_shift_reduce_tables
from toolkit.grammar.model import Rule
from toolkit.lr.table import LrTable
from toolkit.runtime.parsing.glr.forest import some_reading
from toolkit.runtime.parsing.glr.graph import StackGraph
from toolkit.runtime.parsing.stepping.lr_machine import LrMachine
from toolkit.runtime.parsing.stepping.machine import EMPTY, Stack, Stacks
from toolkit.runtime.parsing.tables import ShiftReduceTables


class LrStep(NamedTuple):
    stacks: Stacks[int]
    stack: Stack
    position: int
    action: Literal["shift", "reduce", "accept", "error", "loop", "abort"]  # the last is the deed of C code
    rule: Rule | None = None
    to: int | None = None
    is_chosen: bool = False  # by GLR, among the actions of a cell

    def states(self) -> Iterator[int]:
        """From the top of the stack, down to state 0."""
        return self.stacks.downwards(self.stack)


class _SteeredMachine(LrMachine):
    choice = 0  # the action to take next, if not the table's

    def action(self, stack: Stack, terminal: str) -> int:
        return self.choice or super().action(stack, terminal)


def _glr_choices(moves: ShiftReduceTables, word: Sequence[str]) -> list[int]:
    """Those of the reading that survives, or of one that goes furthest."""
    graph = StackGraph(moves, lambda _: (0, 0), 1)
    for terminal in [*word, moves.end]:
        if not graph.read(terminal):
            break
    return some_reading(graph.whole(), moves.ranks, moves.longest)


def run(table: LrTable, word: Sequence[str], longest: Sequence[str] = ()) -> list[LrStep]:
    """`longest` are the nonterminals of %longest."""
    machine = _SteeredMachine(build_shift_reduce_tables(table, policy=None, error=None))
    general = build_glr_tables(table, None, None, list(longest)) if table.method == "glr" else None
    choices = iter(_glr_choices(general, word) if general else ())
    stacks, stack, position, height = machine.stacks, machine.start(), 0, 1
    steps: list[LrStep] = []
    allowed = 2 * len(table.states)  # steps before the next token is read; settled conflicts can make a loop
    while allowed:
        allowed -= 1
        lookahead = word[position] if position < len(word) else machine.end
        machine.choice = next(choices, 0) if general and lookahead in general.splits[stacks.tops[stack]] else 0
        action, is_chosen = machine.action(stack, lookahead), bool(machine.choice)
        following = machine.step(stack, lookahead)
        if following is None:
            following = machine.read(stack, lookahead)
        if following is None or following == EMPTY:
            return [*steps, LrStep(stacks, stack, position, "error" if following is None else "accept")]
        if action < 0:
            rule = table.grammar.rules[-action]
            steps.append(LrStep(stacks, stack, position, "reduce", rule, stacks.tops[following], is_chosen))
            height += 1 - len(rule.body)
        else:
            steps.append(LrStep(stacks, stack, position, "shift", to=action, is_chosen=is_chosen))
            height += 1
            if lookahead != machine.end:
                position, allowed = position + 1, (height + 1) * len(table.states)
        stack = following
    return [*steps, LrStep(stacks, stack, position, "loop")]
