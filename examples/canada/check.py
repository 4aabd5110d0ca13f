"""Pass 2, for declarations and instructions: applies the static rules, and builds the checked program."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit import Diagnostic, Token, Tree

from .check_expressions import call, expect, expression, require_assignable
from .program import (
    BOOLEAN,
    CHARACTER,
    INTEGER,
    UNKNOWN,
    Access,
    Assign,
    Constant,
    Declare,
    Field,
    For,
    If,
    Instruction,
    Put,
    Read,
    Record,
    Return,
    Subprogram,
    Type,
    Variable,
    While,
)
from .scopes import BUILT_IN, Binding, Scope, described
from .wording import say


def check(tree: Tree, errors: list[Diagnostic]) -> tuple[Subprogram, Scope]:
    """The main procedure and its symbol tables. They are sound only if nothing was added to `errors`."""
    scope = Scope.predefined(errors).nested(say("the file"))
    return _subprogram(tree, scope), scope


# Declarations


def _subprogram(node: Tree, outside: Scope) -> Subprogram:
    parts: list[Any] = node.children
    name, groups, *result, declarations, block = parts
    # The types of the header are looked up outside, before the subprogram's own name exists.
    typed = [(group, _type(group.children[1], outside)) for group in groups.children]
    subprogram = Subprogram(name.text, [], _type(result[0], outside) if result else None)
    outside.declare(name, subprogram)
    scope = outside.nested(f"{node.symbol} {name.text}", subprogram)
    for group, type in typed:
        for each in group.children[0].children:
            subprogram.parameters.append(Variable(each.text, type, group.symbol.replace("_", " "), subprogram))
            scope.declare(each, subprogram.parameters[-1])
    for declaration in declarations.children:
        subprogram.declarations += _declaration(declaration, scope)
    for record in _left_undefined(scope):
        message = say(
            "the record {name} is announced, but not defined before the end of these declarations", name=record.text
        )
        scope.error(record, message)
    subprogram.body = _instructions(block, scope)
    if result and not _returns(block):
        help = say("an 'if' needs an 'else' and a return in each branch, and a loop never counts")
        scope.error(name, say("{name} can reach its end without a return", name=name.text), help)
    return subprogram


def _declaration(node: Tree, scope: Scope) -> list[Declare | Record | Subprogram]:
    parts: list[Any] = node.children
    match node.symbol:
        case "variables":
            bindings = [scope.declare(name, "unfinished") for name in parts[0].children]
            type = _type(parts[1], scope)
            value = expect(parts[2], type, say("the initial value"), scope) if parts[2:] else None
            return [Declare(_finish(binding, type, "variable", scope), value) for binding in bindings]
        case "announced_type":
            scope.declare(parts[0], Record(parts[0].text))
        case "access_type":
            _withdraw_announcement(parts[0], scope)
            binding = scope.declare(parts[0], "unfinished")
            record = scope.record_named(parts[1], "access")
            binding.entity = Access(record) if record else "faulty"
        case "record_type":
            return [_record(parts[0], parts[1:], scope)]
        case _:
            for name in _left_undefined(scope):
                message = say(
                    "the record {name} is announced, but not defined before the subprogram {subprogram}",
                    name=name.text,
                    subprogram=parts[0].text,
                )
                scope.error(name, message)
            return [_subprogram(node, scope)]
    return []


def _finish(binding: Binding, type: Type, role: str, scope: Scope) -> Variable:
    variable = binding.entity = Variable(binding.name.text, type, role, scope.owner)
    return variable


def _announced(name: Token, scope: Scope) -> Record | None:
    binding = scope.bindings.get(name.text.lower())
    if binding and isinstance(binding.entity, Record) and not binding.entity.is_defined:
        return binding.entity
    return None


def _withdraw_announcement(name: Token, scope: Scope) -> None:
    """The clash with the announcement is about to be reported, and is the only fault."""
    if record := _announced(name, scope):
        record.is_faulty = True


def _record(name: Token, groups: list[Any], outside: Scope) -> Record:
    record = _announced(name, outside)
    if not record:
        record = Record(name.text)
        outside.declare(name, record)
    record.is_faulty = False
    scope = outside.nested(f"record {name.text}")
    for group in groups:
        bindings = [scope.declare(each, "unfinished", is_field=True) for each in group.children[0].children]
        type = _type(group.children[1], scope)
        for binding in bindings:
            key = binding.name.text.lower()
            record.fields[key] = _finish(binding, UNKNOWN if key in record.fields else type, "field", scope)
    record.is_defined = True
    return record


def _left_undefined(scope: Scope) -> Iterator[Token]:
    """The names of the records that are only announced. Each comes once, to be reported."""
    for binding in scope.bindings.values():
        if isinstance(record := binding.entity, Record) and not record.is_defined and not record.is_faulty:
            record.is_faulty = True
            yield binding.name


def _type(node: Any, scope: Scope) -> Type:
    name = node.children[0]
    if node.symbol == "access":
        record = scope.record_named(name, "access")
        return Access(record) if record else UNKNOWN
    type = scope.type_named(name)
    return UNKNOWN if isinstance(type, Record) and not scope.is_usable(type, name) else type


# Instructions


def _instructions(block: Any, scope: Scope) -> list[Instruction]:
    return [each for node in block.children for each in _instruction(node, scope)]


def _instruction(node: Tree, scope: Scope) -> list[Instruction]:
    parts: list[Any] = node.children
    match node.symbol:
        case "assign":
            target = expression(parts[0], scope)
            require_assignable(parts[0], target, say("the target of ':='"), scope)
            value = expect(parts[1], target.type, say("the value"), scope)
            return [Assign(target, value)] if isinstance(target, Read | Field) else []
        case "procedure_call":
            return _procedure_call(parts[0], parts[1:], scope)
        case "return":
            return [_return(parts[0], parts[1:], scope)]
        case "if":
            branches = [
                (expect(each.children[0], BOOLEAN, say("a condition"), scope), _instructions(each.children[1], scope))
                for each in parts
                if each.symbol == "branch"
            ]
            return [If(branches, _instructions(parts[-1], scope) if parts[-1].symbol == "block" else [])]
        case "while":
            return [While(expect(parts[0], BOOLEAN, say("a condition"), scope), _instructions(parts[1], scope))]
        case "for" | "for_reverse":
            inner = scope.nested(say("loop on {name}", name=parts[0].text))
            binding = inner.declare(parts[0], "unfinished")
            low, high = (expect(bound, INTEGER, say("a bound"), inner) for bound in parts[1:3])
            variable = _finish(binding, INTEGER, "loop variable", inner)
            return [For(variable, low, high, node.symbol == "for_reverse", _instructions(parts[3], inner))]
    return _instructions(node, scope)


def _procedure_call(name: Token, nodes: list[Tree], scope: Scope) -> list[Instruction]:
    key = name.text.lower()
    is_built_in = key in BUILT_IN and not scope.find(key)
    callee = None if is_built_in else scope.look_up(name)
    if isinstance(callee, Subprogram) and not callee.result:
        return [call(name, callee, nodes, scope)]
    if callee:
        help = say("a call of a function is no instruction") if isinstance(callee, Subprogram) else ""
        scope.error(name, say("{name} is {what}, not a procedure", name=name.text, what=described(callee)), help)
    arguments = [expression(node, scope) for node in nodes]
    if not is_built_in:
        return []
    if key == "put" and len(arguments) != 1:
        scope.error(name, say("put takes one argument"))
    elif key == "new_line" and arguments:
        scope.error(name, say("new_line takes no argument"))
    elif arguments and arguments[0].type not in (CHARACTER, INTEGER, UNKNOWN):
        scope.error(nodes[0], say("put takes a character or an integer, not {type}", type=arguments[0].type.name))
    return [Put(arguments[0] if arguments else Constant(CHARACTER, "\n"))]


def _return(word: Token, nodes: list[Tree], scope: Scope) -> Return:
    assert scope.owner
    name, result = scope.owner.name, scope.owner.result
    if result and not nodes:
        scope.error(word, say("{name} is a function, so it must return a value", name=name))
    if nodes and not result:
        scope.error(nodes[0], say("{name} is a procedure, so it cannot return a value", name=name))
    return Return(expect(nodes[0], result or UNKNOWN, say("the result of {name}", name=name), scope) if nodes else None)


def _returns(node: Any) -> bool:
    """Whether every path through an instruction reaches a return."""
    match node.symbol:
        case "block":
            return any(_returns(each) for each in node.children)
        case "if":
            return node.children[-1].symbol == "block" and all(_returns(each) for each in node.children)
        case "branch":
            return _returns(node.children[1])
    return bool(node.symbol == "return")
