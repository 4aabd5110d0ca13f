"""A checked program: every name is resolved and every expression has a type. The back ends read only this."""

from __future__ import annotations

from dataclasses import dataclass, field

from toolkit import Span

from .wording import say

# Types


@dataclass(frozen=True)
class Basic:
    name: str


@dataclass(eq=False)
class Record:
    name: str
    fields: dict[str, Variable] = field(default_factory=dict)
    is_defined: bool = False
    is_faulty: bool = False  # an error has been reported about it, so no other is


@dataclass(frozen=True)
class Access:
    record: Record

    @property
    def name(self) -> str:
        return f"access {self.record.name}"


Type = Basic | Record | Access

INTEGER, CHARACTER, BOOLEAN, NULL = Basic("integer"), Basic("character"), Basic("boolean"), Basic("null")
UNKNOWN = Basic("?")  # of what is already in error; it fits everywhere, so that one fault gives one message

# What names stand for


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    role: str  # variable, in, in out, loop variable or field
    owner: Subprogram | None = None
    is_captured: bool = False  # by a nested subprogram
    is_assigned: bool = False  # after its declaration


@dataclass(eq=False)
class Subprogram:
    name: str
    parameters: list[Variable]
    result: Type | None
    declarations: list[Declare | Record | Subprogram] = field(default_factory=list)
    body: list[Instruction] = field(default_factory=list)

    @property
    def copied_back(self) -> list[Variable]:
        return [each for each in self.parameters if each.role == "in out" and not isinstance(each.type, Record)]


# Expressions


@dataclass(frozen=True, eq=False)
class Constant:
    type: Type
    value: int | str | bool | None


@dataclass(frozen=True, eq=False)
class Read:
    type: Type
    variable: Variable


@dataclass(frozen=True, eq=False)
class Field:
    type: Type
    owner: Expression
    field: Variable
    span: Span


@dataclass(frozen=True, eq=False)
class Operation:
    """`operator` is as in the source, with one operand or two; or `new`, or `val`."""

    type: Type
    operator: str
    operands: tuple[Expression, ...]
    span: Span


@dataclass(frozen=True, eq=False)
class Call:
    type: Type
    callee: Subprogram
    arguments: tuple[Expression, ...]
    span: Span


Expression = Constant | Read | Field | Operation | Call

# Instructions


@dataclass(frozen=True)
class Declare:
    variable: Variable
    value: Expression | None


@dataclass(frozen=True)
class Assign:
    target: Read | Field
    value: Expression


@dataclass(frozen=True)
class Put:
    value: Expression


@dataclass(frozen=True)
class Return:
    value: Expression | None


@dataclass(frozen=True)
class If:
    branches: list[tuple[Expression, list[Instruction]]]
    otherwise: list[Instruction]


@dataclass(frozen=True)
class While:
    condition: Expression
    body: list[Instruction]


@dataclass(frozen=True)
class For:
    variable: Variable
    low: Expression
    high: Expression
    is_reversed: bool
    body: list[Instruction]


Instruction = Assign | Call | Put | Return | If | While | For

# Execution

DEEPEST_CALL = 500_000


def failure(kind: str) -> str:
    """What stops a program. It speaks the language in which it was compiled."""
    return {
        "division": say("division by zero"),
        "null": say("this is a field of null"),
        "val": say("character'val needs a number from 0 to 255"),
        "call": say("the recursion is too deep: about 500,000 calls are under way"),
        "memory": say("out of memory"),
    }[kind]


def wrapped(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def has_call(expression: Expression) -> bool:
    """Only a call can change a variable, or print, in the middle of an expression."""
    match expression:
        case Field(owner=owner):
            return has_call(owner)
        case Operation(operands=(operand,)):
            return has_call(operand)
        case Operation(operands=(left, right)):
            return has_call(right) or has_call(left)  # a chain leans left, so the right is the quicker to search
    return isinstance(expression, Call)
