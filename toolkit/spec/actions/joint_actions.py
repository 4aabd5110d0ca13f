"""The Python of an alternative that others were inlined in: their actions from left to right, then its own.

    e : e op e { $$ = $2($1, $3) }                  _4 = add
    %inline op : '+' { $$ = add }                   _0 = _4(_1, _3)

The items keep their numbers, and the inlined parts take the next ones.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from toolkit.grammar.ebnf import Action, JointAction
from toolkit.grammar.inlining import SpliceStep, steps_of
from toolkit.spec.actions.action_code import ActionCode
from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import CodeLine, PythonCode, without_annotations


@dataclass(frozen=True)
class JointCode(ActionCode):
    steps: tuple[SpliceStep, ...]

    @cached_property
    def values(self) -> list[int]:
        mentioned = map(self.own.value_number, self.code.names)
        return sorted(number for number in mentioned if number and number < self.steps[-1].stop)

    @cached_property
    def can_be_inlined(self) -> bool:
        return False

    def extent(self, number: int) -> tuple[int, int]:
        found = (step for step in self.steps if step.number == number)
        return next(((step.first, step.stop) for step in found), (number, number + 1))


def join_actions(
    action: JointAction, codes: Mapping[Action, ActionCode], own: OwnNames, shared: frozenset[str]
) -> JointCode:
    """`shared` are the variables that are global."""
    steps = steps_of(action.splice)
    lines: list[CodeLine] = []
    for step in steps:
        written = step.splice.alternative.action
        code = codes.get(written) if written else None
        if not code or not code.sets_result:
            text = f"{own.value(step.number)} = {_default(step, own)}"
            lines.append(CodeLine(text, step.splice.alternative.span.start))
        if code:
            lines += _lines(step, code, shared)
    return JointCode(PythonCode(action.span, tuple(lines)), own, is_midrule=False, steps=tuple(steps))


def _default(step: SpliceStep, own: OwnNames) -> str:
    """`$$`, before any action."""
    values = list(map(own.value, step.operands))
    makes_tuple = not step.splice.head and not step.splice.alternative.action
    return ", ".join(values if makes_tuple else values[:1]) or "None"


def _lines(step: SpliceStep, code: ActionCode, shared: frozenset[str]) -> Iterator[CodeLine]:
    """An action that has a scope of its own, or asks for a place, becomes a function."""
    own, numbers = code.own, (step.number, *step.operands)
    if code.can_be_inlined and not code.locations:
        yield from code.renumbered(numbers.__getitem__).lines
        return
    name, offset = f"{own.prefix}inlined", code.code.span.start
    values = code.values if code.sets_result else [0, *code.values]
    parameters = [*map(own.value, values), *map(own.location, code.locations)]
    arguments = [*(own.value(numbers[n]) for n in values), *(own.location(numbers[n]) for n in code.locations)]
    yield CodeLine(f"def {name}({', '.join(parameters)}):", offset)
    if assigned := code.variables & shared:
        yield CodeLine(f"    global {', '.join(sorted(assigned))}", offset)
    for line in without_annotations(code.code, assigned).lines:
        yield line if line.in_string or not line.text else line._replace(text="    " + line.text)
    yield CodeLine(f"    return {own.value(0)}", offset)
    yield CodeLine(f"{own.value(step.number)} = {name}({', '.join(arguments)})", offset)
