"""Pass 2, for expressions: resolves their names and gives them types."""

from __future__ import annotations

from typing import Any

from toolkit import Token, Tree

from .program import (
    BOOLEAN,
    CHARACTER,
    INTEGER,
    NULL,
    UNKNOWN,
    Access,
    Call,
    Constant,
    Expression,
    Field,
    Operation,
    Read,
    Record,
    Subprogram,
    Type,
    Variable,
    wrapped,
)
from .scopes import Scope, described
from .wording import say, say_count

FAULTY = Constant(UNKNOWN, None)

# The type of an operator's operands, and of its result.
_SIGNATURES = {
    **dict.fromkeys(["+", "-", "*", "/", "rem"], (INTEGER, INTEGER)),
    **dict.fromkeys(["<", "<=", ">", ">="], (INTEGER, BOOLEAN)),
    **dict.fromkeys(["and", "or", "not", "and then", "or else"], (BOOLEAN, BOOLEAN)),
}


def fits(found: Type, wanted: Type) -> bool:
    return found == wanted or UNKNOWN in (found, wanted) or (found == NULL and isinstance(wanted, Access))


def expect(node: Tree, wanted: Type, role: str, scope: Scope) -> Expression:
    found = expression(node, scope)
    _require(node, found, wanted, role, scope)
    return found


def _require(node: Tree, found: Expression, wanted: Type, role: str, scope: Scope) -> bool:
    if fits(found.type, wanted):
        return True
    help = ""
    if wanted.name == found.type.name:
        help = say("two types bear this name: each record definition is a type of its own")
    scope.error(
        node, say("{role} must be {wanted}, not {found}", role=role, wanted=wanted.name, found=found.type.name), help
    )
    return False


def expression(node: Tree, scope: Scope) -> Expression:
    parts: list[Any] = node.children
    match node.symbol:
        case "literal":
            return _literal(parts[0])
        case "parenthesised":
            return expression(parts[0], scope)
        case "name" | "call":
            return _named(parts[0], parts[1:], scope)
        case "field":
            return _field(expression(parts[0], scope), parts[1], scope)
        case "new":
            record = scope.record_named(parts[0], "new")
            if record and scope.is_usable(record, node):
                return Operation(Access(record), "new", (), parts[0].span)
            return FAULTY
        case "character_val":
            code = expect(parts[1], INTEGER, say("the argument of character'val"), scope)
            return Operation(CHARACTER, "val", (code,), parts[0].span)
        case "unary":
            return _operation(parts[0], parts[0].kind, parts[1:], scope)
        case "short_circuit":
            return _operation(parts[1], "and then" if parts[1].kind == "and" else "or else", parts[::2], scope)
    return _operation(parts[1], parts[1].kind, parts[::2], scope)


def _literal(token: Token) -> Constant:
    if token.kind == "ENTIER":
        return Constant(INTEGER, wrapped(int(token.text[-10:])))  # a longer one has been reported
    if token.kind == "CARACTERE":
        return Constant(CHARACTER, token.text[1])
    return Constant(NULL, None) if token.kind == "null" else Constant(BOOLEAN, token.kind == "true")


def _operation(sign: Token, operator: str, nodes: list[Tree], scope: Scope) -> Expression:
    operands = [expression(node, scope) for node in nodes]
    if operator in _SIGNATURES:
        wanted, result = _SIGNATURES[operator]
        pairs = zip(nodes, operands, strict=True)
        if not all(
            _require(node, each, wanted, say("an operand of '{operator}'", operator=operator), scope)
            for node, each in pairs
        ):
            return FAULTY  # the operator may be the mistake, so its result's type proves nothing
        return Operation(result, operator, tuple(operands), sign.span)
    left, right = (each.type for each in operands)
    if not fits(left, right) and not fits(right, left):
        scope.error(
            sign,
            say(
                "'{operator}' needs two values of one type, not {left} and {right}",
                operator=operator,
                left=left.name,
                right=right.name,
            ),
        )
    return Operation(BOOLEAN, operator, tuple(operands), sign.span)


def _named(name: Token, arguments: list[Tree], scope: Scope) -> Expression:
    entity = scope.look_up(name)
    if isinstance(entity, Subprogram) and entity.result:
        return call(name, entity, arguments, scope)
    if isinstance(entity, Variable) and not arguments:
        entity.is_captured |= entity.owner is not scope.owner
        return Read(entity.type, entity)
    if entity and arguments:
        scope.error(name, say("{name} is {what}, not a function", name=name.text, what=described(entity)))
    elif entity:
        scope.error(name, say("{name} is {what}, not a value", name=name.text, what=described(entity)))
    for argument in arguments:
        expression(argument, scope)
    return FAULTY


def call(name: Token, callee: Subprogram, nodes: list[Tree], scope: Scope) -> Call:
    arguments = [expression(node, scope) for node in nodes]
    count = len(callee.parameters)
    if len(nodes) != count:
        message = say_count(
            "{name} takes {count} argument, not {given}",
            "{name} takes {count} arguments, not {given}",
            count,
            name=name.text,
            given=len(nodes),
        )
        scope.error(name, message)
    else:
        for node, argument, parameter in zip(nodes, arguments, callee.parameters, strict=True):
            role = say("the argument for {name}", name=parameter.name)
            if _require(node, argument, parameter.type, role, scope) and parameter.role == "in out":
                role = say("the argument for {name}, which is 'in out',", name=parameter.name)
                require_assignable(node, argument, role, scope)
    return Call(callee.result or UNKNOWN, callee, tuple(arguments), name.span)


def _field(owner: Expression, name: Token, scope: Scope) -> Expression:
    record = owner.type.record if isinstance(owner.type, Access) else owner.type
    if not isinstance(record, Record):
        if record != UNKNOWN:
            scope.error(name, say("only a record or an access has fields, and this is {type}", type=record.name))
        return FAULTY
    if not scope.is_usable(record, name):
        return FAULTY
    if field := record.fields.get(name.text.lower()):
        return Field(field.type, owner, field, name.span)
    listed = ", ".join(each.name for each in record.fields.values())
    scope.error(
        name,
        say("{record} has no field {name}", record=record.name, name=name.text),
        say("its fields are {fields}", fields=listed),
    )
    return FAULTY


def require_assignable(node: Tree, target: Expression, role: str, scope: Scope) -> None:
    part: Any = node
    while part.symbol == "field" and isinstance(target, Field) and isinstance(target.owner.type, Record):
        part, target = part.children[0], target.owner
    if target.type == UNKNOWN or (part.symbol == "field" and isinstance(target, Field)):  # reached through an access
        return
    if part.symbol == "name" and isinstance(target, Read):
        variable = target.variable
        variable.is_assigned = True
        if variable.role == "in":
            scope.error(
                node, say("{role} must be assignable, and {name} is an 'in' parameter", role=role, name=variable.name)
            )
        elif variable.role == "loop variable":
            scope.error(
                node, say("{role} must be assignable, and {name} is a loop variable", role=role, name=variable.name)
            )
    elif isinstance(target, Call):
        scope.error(node, say("{role} must be assignable, and this is a function's result", role=role))
    else:
        scope.error(node, say("{role} must be assignable, and this is only a value", role=role))
