"""Symbol tables. Variables, types and subprograms share one namespace, and an inner name hides an outer one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from toolkit import Diagnostic, Token, Tree

from .program import BOOLEAN, CHARACTER, INTEGER, UNKNOWN, Access, Basic, Record, Subprogram, Type, Variable
from .slips import hint
from .wording import say

BUILT_IN = ("put", "new_line")

# What a name stands for. It is "unfinished" during its own declaration, and "faulty" after an error about it.
Entity = Type | Variable | Subprogram | Literal["unfinished", "faulty"]


@dataclass
class Binding:
    name: Token
    entity: Entity


class Scope:
    """One level: a subprogram's parameters and declarations, a record's fields, or a loop's variable."""

    def __init__(self, title: str, outer: Scope | None, errors: list[Diagnostic], owner: Subprogram | None) -> None:
        self.title = title
        self.outer = outer
        self.errors = errors
        self.owner = owner
        self.bindings: dict[str, Binding] = {}
        self.inner: list[Scope] = []
        self._undeclared: set[str] = set()  # the names reported so far, in the whole subprogram

    @staticmethod
    def predefined(errors: list[Diagnostic]) -> Scope:
        scope = Scope("predefined", None, errors, None)
        for each in (INTEGER, CHARACTER, BOOLEAN):
            scope.bindings[each.name] = Binding(Token("IDENT", each.name), each)
        return scope

    def nested(self, title: str, owner: Subprogram | None = None) -> Scope:
        scope = Scope(title, self, self.errors, owner or self.owner)
        if scope.owner is self.owner:
            scope._undeclared = self._undeclared
        self.inner.append(scope)
        return scope

    def error(self, where: Token | Tree, message: str, help: str = "") -> None:
        self.errors.append(Diagnostic(message, where.span, help))

    def declare(self, name: Token, entity: Entity, is_field: bool = False) -> Binding:
        """After a clash, no one knows which of the two a use means, so the name is faulty."""
        key, binding = name.text.lower(), Binding(name, entity)
        if key in BUILT_IN and not is_field:
            self.error(name, say("{name} is predefined, and cannot be declared", name=name.text))
            self.bindings[key] = Binding(name, "faulty")
        elif key in self.bindings:
            earlier = self.bindings[key].name
            self.error(
                name, say("{name} is already declared at this level, on line {line}", name=name.text, line=earlier.line)
            )
            self.bindings[key] = Binding(earlier, "faulty")
        else:
            self.bindings[key] = binding
        return binding

    def find(self, key: str) -> Binding | None:
        scope: Scope | None = self
        while scope and key not in scope.bindings:
            scope = scope.outer
        return scope.bindings[key] if scope else None

    def look_up(self, name: Token) -> Type | Variable | Subprogram | None:
        """None after an error. An unknown name is reported once in each subprogram."""
        key = name.text.lower()
        binding = self.find(key)
        if binding and not isinstance(binding.entity, str):
            return binding.entity
        if binding and binding.entity == "unfinished":
            self.error(
                name,
                say("{name} is used in its own declaration", name=name.text),
                say("it hides any outer one from the start"),
            )
        elif not binding and key in BUILT_IN:
            self.error(name, say("{name} is a procedure: it can only be called, as an instruction", name=name.text))
        elif not binding and key not in self._undeclared:
            self._undeclared.add(key)
            self.error(name, say("{name} is not declared", name=name.text), hint(name.text))
        return None

    def type_named(self, name: Token) -> Type:
        entity = self.look_up(name)
        if isinstance(entity, Variable | Subprogram):
            self.error(name, say("{name} is {what}, not a type", name=name.text, what=described(entity)))
        return entity if isinstance(entity, Basic | Record | Access) else UNKNOWN

    def record_named(self, name: Token, user: str) -> Record | None:
        found = self.type_named(name)
        if not isinstance(found, Record) and found != UNKNOWN:
            self.error(name, say("{keyword} needs a record, and {name} is not one", keyword=user, name=name.text))
        return found if isinstance(found, Record) else None

    def is_usable(self, record: Record, where: Token | Tree) -> bool:
        if not record.is_defined and not record.is_faulty:
            self.error(
                where,
                say("{name} is not defined yet", name=record.name),
                say("until it is, only 'access {name}' may be used", name=record.name),
            )
        return record.is_defined

    def lines(self, margin: str = "") -> Iterator[str]:
        """This table, then those inside it."""
        yield margin + self.title
        width = max((len(each.name.text) for each in self.bindings.values()), default=0)
        for each in self.bindings.values():
            line = say("line {line}", line=each.name.line)
            yield f"{margin}  {each.name.text:<{width}}  {_signature(each.entity):<40}  {line}"
        for scope in self.inner:
            yield from scope.lines(margin + "  ")


def described(entity: Type | Variable | Subprogram) -> str:
    if isinstance(entity, Variable):
        return say("a variable")
    if isinstance(entity, Subprogram):
        return say("a function") if entity.result else say("a procedure")
    return say("a type")


def _signature(entity: Entity) -> str:
    match entity:
        case Variable(type=type, role="in" | "in out" as mode):
            return say("{mode} parameter: {type}", mode=mode, type=type.name)
        case Variable(type=type, role="loop variable"):
            return say("loop variable: {type}", type=type.name)
        case Variable(type=type, role="field"):
            return say("field: {type}", type=type.name)
        case Variable(type=type):
            return say("variable: {type}", type=type.name)
        case Subprogram(parameters=parameters, result=result):
            listed = "; ".join(f"{each.name}: {each.role} {each.type.name}" for each in parameters)
            head = "function" if result else "procedure"
            if parameters:
                head += f"({listed})"
            return f"{head} return {result.name}" if result else head
        case Record():
            return say("type: {type}", type="record")
    return entity if isinstance(entity, str) else say("type: {type}", type=entity.name)
