"""Pass 3, to C.

Each operation has its own statement and temporary, which fixes the order of evaluation and keeps nesting flat.
The variables that nested subprograms use live in their owner's frame. Since a subprogram is no value, the frame that
they mean is always the owner's latest, so one global pointer for each subprogram finds it.
"""

from __future__ import annotations

import os
from itertools import count
from pathlib import Path

from toolkit import Span

from .program import (
    BOOLEAN,
    CHARACTER,
    DEEPEST_CALL,
    INTEGER,
    Access,
    Assign,
    Call,
    Constant,
    Declare,
    Expression,
    Field,
    For,
    If,
    Instruction,
    Operation,
    Put,
    Read,
    Record,
    Return,
    Subprogram,
    Type,
    Variable,
    While,
    failure,
    has_call,
)

_INDENT = "    "
_BASIC: dict[Type, str] = {INTEGER: "int32_t", CHARACTER: "unsigned char", BOOLEAN: "bool"}
_SIGNS = {"=": "==", "/=": "!=", "rem": "%", "and": "&", "or": "|"}


def to_c(main: Subprogram) -> str:
    unit = _Unit()
    _CFunction(unit, main).write()
    support = Path(__file__).with_name("support.c").read_text("utf-8")
    start = f"static void program(void) {{ {unit.name(main)}(); }}"
    settings = [f"#define DEEPEST_CALL {DEEPEST_CALL}", f"#define OUT_OF_MEMORY {_message('memory', 'canada')}"]
    return "\n".join([*settings, support, *unit.tags, *unit.declarations, *unit.functions, start, ""])


def _message(kind: str, place: Span | str) -> str:
    data = os.fsencode(f"{place}: error: ") + failure(kind).encode()
    characters = (chr(byte) if 32 <= byte < 127 and byte not in b'"\\?' else f"\\{byte:03o}" for byte in data)
    return '"' + "".join(characters) + '"'


def _by_reference(variable: Variable) -> bool:
    return variable.role == "in out" and isinstance(variable.type, Record)


class _Unit:
    """The C file being written."""

    def __init__(self) -> None:
        self.tags: list[str] = []
        self.declarations: list[str] = []
        self.functions: list[str] = []
        self.numbers = count(1)
        self._names: dict[object, str] = {}

    def name(self, thing: Variable | Record | Subprogram) -> str:
        """The number makes it differ from every other name, C's own included."""
        if thing not in self._names:
            self._names[thing] = f"a{next(self.numbers)}_{thing.name}"
            if isinstance(thing, Record):
                self.tags.append(f"struct {self._names[thing]};")
        return self._names[thing]

    def type(self, type: Type) -> str:
        if isinstance(type, Access):
            return f"struct {self.name(type.record)} *"
        return f"struct {self.name(type)}" if isinstance(type, Record) else _BASIC.get(type, "void *")

    def declaration(self, variable: Variable) -> str:
        pointer = "*" if _by_reference(variable) else ""
        return f"{self.type(variable.type)} {pointer}{self.name(variable)}"

    def equality(self, type: Type, left: str, right: str) -> str:
        return f"equal_{self.name(type)}(&{left}, &{right})" if isinstance(type, Record) else f"{left} == {right}"

    def record(self, record: Record) -> None:
        fields, type = record.fields.values(), self.type(record)
        same = " && ".join(
            self.equality(each.type, f"a->{self.name(each)}", f"b->{self.name(each)}") for each in fields
        )
        self.declarations += [
            f"{type} {{ {' '.join(self.declaration(each) + ';' for each in fields)} }};",
            f"static bool equal_{self.name(record)}(const {type} *a, const {type} *b) {{ return {same}; }}",
        ]


class _CFunction:
    def __init__(self, unit: _Unit, subprogram: Subprogram) -> None:
        self._unit, self._subprogram = unit, subprogram
        self._lines: list[str] = []
        self._margin = _INDENT

    def _emit(self, line: str) -> None:
        if line.startswith("}"):
            self._margin = self._margin.removesuffix(_INDENT)
        self._lines.append(self._margin + line)
        if line.endswith("{"):
            self._margin += _INDENT

    def _temporary(self, type: Type, value: str) -> str:
        name = f"t{next(self._unit.numbers)}"
        self._emit(f"{self._unit.type(type)} {name} = {value};")
        return name

    def _label(self) -> str:
        return f"l{next(self._unit.numbers)}"

    def write(self) -> None:
        unit, subprogram = self._unit, self._subprogram
        name, result = unit.name(subprogram), subprogram.result
        locals = [each.variable for each in subprogram.declarations if isinstance(each, Declare)]
        captured = [each for each in [*subprogram.parameters, *locals] if each.is_captured]
        for declaration in subprogram.declarations:
            if isinstance(declaration, Record):
                unit.record(declaration)
        header = self._header()
        unit.declarations.append(header + ";")
        if captured:
            self._open_frame(captured)
        if result:
            self._emit(f"{unit.type(result)} result;")
        for declaration in subprogram.declarations:
            if isinstance(declaration, Subprogram):
                _CFunction(unit, declaration).write()
            elif isinstance(declaration, Declare):
                self._declare(declaration)
        self._instructions(subprogram.body)
        self._emit("done:;")
        for each in subprogram.copied_back:
            self._emit(f"*back_{unit.name(each)} = {self._variable(each)};")
        if captured:
            self._emit(f"frame_{name} = previous;")
        if result:
            self._emit("return result;")
        unit.functions += ["", header, "{", *self._lines, "}"]

    def _header(self) -> str:
        """A scalar `in out` parameter comes as a value, and as the place for its final value."""
        unit, subprogram = self._unit, self._subprogram
        backs = [f"{unit.type(each.type)} *back_{unit.name(each)}" for each in subprogram.copied_back]
        parameters = ", ".join([*map(unit.declaration, subprogram.parameters), *backs]) or "void"
        result = unit.type(subprogram.result) if subprogram.result else "void"
        return f"static {result} {unit.name(subprogram)}({parameters})"

    def _open_frame(self, captured: list[Variable]) -> None:
        unit = self._unit
        name = unit.name(self._subprogram)
        fields = " ".join(unit.declaration(each) + ";" for each in captured)
        unit.declarations.append(f"static struct frame_{name} {{ {fields} }} *frame_{name};")
        self._emit(f"struct frame_{name} frame, *previous = frame_{name};")
        self._emit(f"frame_{name} = &frame;")
        for each in self._subprogram.parameters:
            if each.is_captured:
                self._emit(f"frame.{unit.name(each)} = {unit.name(each)};")

    def _declare(self, declaration: Declare) -> None:
        variable, unit = declaration.variable, self._unit
        value = self._value(declaration.value) if declaration.value else f"({unit.type(variable.type)}) {{0}}"
        self._emit(f"{self._variable(variable) if variable.is_captured else unit.declaration(variable)} = {value};")

    # Instructions

    def _instructions(self, instructions: list[Instruction]) -> None:
        for instruction in instructions:
            match instruction:
                case Assign(target, source):
                    self._assign(target, source)
                case Call():
                    self._call(instruction)
                case Put(value):
                    shown = self._value(value)
                    self._emit(f'printf("%ld", (long) {shown});' if value.type == INTEGER else f"putchar({shown});")
                case Return(value):
                    self._emit(f"result = {self._value(value)}; goto done;" if value else "goto done;")
                case If(branches, otherwise):
                    end = self._label()
                    for condition, body in branches:
                        self._block(f"if ({self._value(condition)}) {{", body, f"goto {end};")
                    self._instructions(otherwise)
                    self._emit(f"{end}:;")
                case While(condition, body):
                    self._emit("for (;;) {")
                    self._block(f"if (!{self._value(condition)}) break;", body)
                case For(variable, low, high, is_reversed, body):
                    name, first, last = self._unit.name(variable), self._value(low), self._value(high)
                    if is_reversed:
                        steps = f"{last}; {name} >= {first}; {name}--"
                    else:
                        steps = f"{first}; {name} <= {last}; {name}++"
                    self._block(f"for (int64_t {name} = {steps}) {{", body)

    def _block(self, opening: str, body: list[Instruction], last: str = "") -> None:
        self._emit(opening)
        self._instructions(body)
        if last:
            self._emit(last)
        self._emit("}")

    def _assign(self, target: Read | Field, source: Expression) -> None:
        """The steps, and so the failures, come in the same order as in the Python translation."""
        if isinstance(target, Read) or isinstance(target.type, Record):
            place, value = self._place(target), self._value(source)
        elif has_call(source) or has_call(target):
            owner, value = self._owner(target), self._value(source)
            place = self._field(owner, target)
        else:
            value, place = self._value(source), self._place(target)
        self._emit(f"{place} = {value};")

    # Places: what can stand on the left of an assignment, and stays the same place whatever is evaluated next

    def _variable(self, variable: Variable) -> str:
        name = self._unit.name(variable)
        if variable.is_captured and variable.owner is self._subprogram:
            name = f"frame.{name}"
        elif variable.is_captured and variable.owner:
            name = f"frame_{self._unit.name(variable.owner)}->{name}"
        return f"(*{name})" if _by_reference(variable) else name

    def _place(self, expression: Expression) -> str:
        if isinstance(expression, Read):
            return self._variable(expression.variable)
        if isinstance(expression, Field):
            return self._field(self._owner(expression), expression)
        return self._value(expression)

    def _owner(self, field: Field) -> str:
        return self._value(field.owner) if isinstance(field.owner.type, Access) else self._place(field.owner)

    def _field(self, owner: str, field: Field) -> str:
        if isinstance(field.owner.type, Record):
            return f"{owner}.{self._unit.name(field.field)}"
        self._emit(f"if (!{owner}) fail({_message('null', field.span)});")
        return f"{owner}->{self._unit.name(field.field)}"

    # Values

    def _value(self, expression: Expression) -> str:
        match expression:
            case Constant(_, None):
                return "NULL"
            case Constant(_, str(character)):
                return f"({ord(character)})"
            case Constant(_, int(number)):  # a boolean too
                return f"({number:d})"
            case Call():
                return self._call(expression)
            case Operation(operator="and then" | "or else", operands=(left, right)):
                result, end = self._temporary(BOOLEAN, self._value(left)), self._label()
                is_decided = f"!{result}" if expression.operator == "and then" else result
                self._emit(f"if ({is_decided}) goto {end};")
                self._emit(f"{result} = {self._value(right)}; {end}:;")
                return result
            case Operation():
                return self._temporary(expression.type, self._operation(expression))
        return self._temporary(expression.type, self._place(expression))

    def _operation(self, operation: Operation) -> str:
        operator, operands = operation.operator, [self._value(each) for each in operation.operands]
        if isinstance(operation.type, Access):
            return f"allocate(sizeof ({self._unit.type(operation.type.record)}))"
        if operator == "val":
            self._emit(f"if ({operands[0]} < 0 || {operands[0]} > 255) fail({_message('val', operation.span)});")
            return operands[0]
        if len(operands) == 1:
            return f"!{operands[0]}" if operator == "not" else f"wrap(-(int64_t) {operands[0]})"
        left, right = operands
        if operator in ("/", "rem"):
            self._emit(f"if (!{right}) fail({_message('division', operation.span)});")
        if operator in ("=", "/="):
            equal = self._unit.equality(operation.operands[0].type, left, right)
            return f"({equal})" if operator == "=" else f"!({equal})"
        text = f"{left} {_SIGNS.get(operator, operator)} {right}"
        return f"wrap((int64_t) {text})" if operation.type == INTEGER else text

    def _call(self, call: Call) -> str:
        callee, arguments, backs = call.callee, [], []
        for argument, parameter in zip(call.arguments, callee.parameters, strict=True):
            if parameter.role != "in out":
                arguments.append(self._value(argument))
            elif _by_reference(parameter):
                arguments.append("&" + self._place(argument))
            else:
                backs.append(place := self._place(argument))
                arguments.append(self._temporary(argument.type, place))
        self._emit(f"enter({_message('call', call.span)});")
        text = f"{self._unit.name(callee)}({', '.join([*arguments, *('&' + each for each in backs)])})"
        result = self._temporary(callee.result, text) if callee.result else ""
        self._emit("depth--;" if result else f"{text}; depth--;")
        return result
