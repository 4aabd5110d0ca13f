"""Writes a function for each reduction that computes a value. All loops call these but `Descent`, which has its own.

e : e '+' e { $$ = $1 + $3 }        def yyreduce_1():
                                        _1 = yyvalues[-3]
                                        _3 = yyvalues[-1]
                                        _0 = _1 + _3
                                        return _0
"""

from __future__ import annotations

from toolkit.backends.python.value_steps import ValueStep
from toolkit.backends.python.writer import Writer
from toolkit.runtime.parsing.tables import Operation
from toolkit.spec.actions.action_code import ActionCode


def write_reducers(out: Writer, steps: list[ValueStep], shared: frozenset[str], for_python_engine: bool) -> None:
    """The native engine does the plain operations itself, and takes a constant as it is."""
    yy, reducers = out.own.prefix, []
    with out.block(f"def yyreducers({yy}values, {yy}span):"):
        for number, step in enumerate(steps):
            if step.operation == "call" or (for_python_engine and step.operation != "keep"):
                reducers.append(f"{yy}reduce_{number}")
                _write_reducer(out, reducers[-1], step, shared)
            else:
                reducers.append(step.constant or "None")
        out.listing("return [", reducers, "]")


def _write_reducer(out: Writer, name: str, step: ValueStep, shared: frozenset[str]) -> None:
    if step.code:
        out.at(step.code.code.span)
    first, last = (f"{out.own.prefix}values[{-depth - step.delay}]" for depth in (step.size, 1))
    with out.block(f"def {name}():"):
        if step.code:
            _write_action(out, step, step.code, shared)
        elif step.operation == "append":
            out.line(f"{first}.append({last})")
            out.line(f"return {first}")
        else:
            lists: dict[Operation, str] = {"new list": "[]", "list of last": f"[{last}]"}
            out.line(f"return {lists.get(step.operation) or _default(out, step)}")
    out.line()


def _write_action(out: Writer, step: ValueStep, code: ActionCode, shared: frozenset[str]) -> None:
    own = out.own
    for number in code.values:
        out.line(f"{own.value(number)} = {_value(out, step, number)}")
    for number in code.locations:
        first, stop = map(step.offset, code.extent(number)) if number else (-step.size - step.delay, -step.delay)
        out.line(f"{own.location(number)} = {own.prefix}span({first}, {stop})")
    if not code.sets_result:
        is_named = 1 in code.values and step.kind != "action"  # an absent list must be one list for both names
        out.line(f"{own.value(0)} = {own.value(1) if is_named else _default(out, step)}")
    if code.lasting:
        with out.block("try:"):
            out.action_body([code.code], code.variables & shared)
        with out.block("finally:"):
            for number in code.lasting:
                out.line(f"{_value(out, step, number)} = {own.value(number)}")
    else:
        out.action_body([code.code], code.variables & shared)
    out.line(f"return {own.value(0)}")


def _default(out: Writer, step: ValueStep) -> str:
    """`$$`, before any action."""
    if step.makes_tuple:
        return ", ".join(_value(out, step, number) for number in range(1, step.items + 1))
    return _value(out, step, 1) if step.items and step.kind != "action" else "None"


def _value(out: Writer, step: ValueStep, number: int) -> str:
    if group := step.opened.get(number - 1):
        return f"({_default(out, group._replace(delay=-step.offset(number + 1)))})"
    return step.absent.get(number - 1) or f"{out.own.prefix}values[{step.offset(number)}]"
