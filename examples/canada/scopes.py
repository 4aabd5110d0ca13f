"""Symbol tables. Variables, types and subprograms share one namespace, and an inner name hides an outer one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from toolkit import Diagnostic, Token, Tree

from .program import BOOLEAN, CHARACTER, INTEGER, UNKNOWN, Access, Basic, Record, Subprogram, Type, Variable

BUILT_IN = ("put", "new_line")

# A name is "unfinished" during its own declaration, and "faulty" once an error has been reported about it.
Meaning = Type | Variable | Subprogram | Literal["unfinished", "faulty"]


@dataclass
class Entry:
    name: Token
    meaning: Meaning


class Scope:
    """One level: a subprogram's parameters and declarations, a record's fields, or a loop's variable."""

    def __init__(self, title: str, outer: Scope | None, errors: list[Diagnostic], owner: Subprogram | None) -> None:
        self.title = title
        self.outer = outer
        self.errors = errors
        self.owner = owner
        self.entries: dict[str, Entry] = {}
        self.inner: list[Scope] = []
        self._undeclared: set[str] = outer._undeclared if outer and outer.owner is owner else set()
        if outer:
            outer.inner.append(self)

    @staticmethod
    def predefined(errors: list[Diagnostic]) -> Scope:
        scope = Scope("predefined", None, errors, None)
        scope.entries = {each.name: Entry(Token("IDENT", each.name), each) for each in (INTEGER, CHARACTER, BOOLEAN)}
        return scope

    def nested(self, title: str, owner: Subprogram | None = None) -> Scope:
        return Scope(title, self, self.errors, owner or self.owner)

    def error(self, where: Token | Tree, message: str, help: str = "") -> None:
        self.errors.append(Diagnostic(message, where.span, help))

    def declare(self, name: Token, meaning: Meaning, is_field: bool = False) -> Entry:
        """After a clash, no one knows which of the two a use means, so the name is faulty."""
        key, entry = name.text.lower(), Entry(name, meaning)
        if key in BUILT_IN and not is_field:
            self.error(name, f"{name.text} is predefined, and cannot be declared")
            self.entries[key] = Entry(name, "faulty")
        elif key in self.entries:
            self.error(name, f"{name.text} is already declared at this level, on line {self.entries[key].name.line}")
            self.entries[key] = Entry(self.entries[key].name, "faulty")
        else:
            self.entries[key] = entry
        return entry

    def find(self, key: str) -> Entry | None:
        scope: Scope | None = self
        while scope and key not in scope.entries:
            scope = scope.outer
        return scope.entries[key] if scope else None

    def look_up(self, name: Token) -> Type | Variable | Subprogram | None:
        """None after an error. An unknown name is reported once in each subprogram."""
        key = name.text.lower()
        entry = self.find(key)
        if entry and not isinstance(entry.meaning, str):
            return entry.meaning
        if entry and entry.meaning == "unfinished":
            self.error(name, f"{name.text} is used in its own declaration", "it hides any outer one from the start")
        elif not entry and key in BUILT_IN:
            self.error(name, f"{name.text} is a procedure: it can only be called, as an instruction")
        elif not entry and key not in self._undeclared:
            self._undeclared.add(key)
            self.error(name, f"{name.text} is not declared")
        return None

    def type_named(self, name: Token) -> Type:
        meaning = self.look_up(name)
        if isinstance(meaning, Variable | Subprogram):
            self.error(name, f"{name.text} is {described(meaning)}, not a type")
        return meaning if isinstance(meaning, Basic | Record | Access) else UNKNOWN

    def record_named(self, name: Token, user: str) -> Record | None:
        found = self.type_named(name)
        if not isinstance(found, Record) and found != UNKNOWN:
            self.error(name, f"{user} needs a record, and {name.text} is not one")
        return found if isinstance(found, Record) else None

    def is_usable(self, record: Record, where: Token | Tree) -> bool:
        if not record.is_defined and not record.is_faulty:
            self.error(
                where, f"{record.name} is not defined yet", f"until it is, only 'access {record.name}' may be used"
            )
        return record.is_defined

    def lines(self, margin: str = "") -> Iterator[str]:
        """This table, then those inside it."""
        yield margin + self.title
        width = max((len(entry.name.text) for entry in self.entries.values()), default=0)
        for entry in self.entries.values():
            yield f"{margin}  {entry.name.text:<{width}}  {_signature(entry.meaning):<40}  line {entry.name.line}"
        for scope in self.inner:
            yield from scope.lines(margin + "  ")


def described(meaning: Type | Variable | Subprogram) -> str:
    if isinstance(meaning, Variable):
        return "a variable"
    if isinstance(meaning, Subprogram):
        return "a function" if meaning.result else "a procedure"
    return "a type"


def _signature(meaning: Meaning) -> str:
    match meaning:
        case Variable(type=type, role=role):
            return f"{role}{' parameter' * role.startswith('in')}: {type.name}"
        case Subprogram(parameters=parameters, result=result):
            listed = "; ".join(f"{each.name}: {each.role} {each.type.name}" for each in parameters)
            head = ("function" if result else "procedure") + f"({listed})" * bool(listed)
            return f"{head} return {result.name}" if result else head
        case Record():
            return "type: record"
    return meaning if isinstance(meaning, str) else f"type: {meaning.name}"
