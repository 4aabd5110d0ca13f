"""Pass 3, to Python: a subprogram becomes a nested function, and a record a class.

A scalar `in out` parameter is returned along with the result. What nests deeper than CPython can compile is moved to
helper functions, at the top of its subprogram.
"""

from __future__ import annotations

import builtins
import keyword
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from toolkit import Span

from .program import (
    BOOLEAN,
    CHARACTER,
    DEEPEST_CALL,
    INTEGER,
    Assign,
    Call,
    Declare,
    Expression,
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
    failure,
    has_call,
)
from .python_expressions import ATOM, SUM, Expressions

_DEEPEST = 15  # CPython stops at 20 nested loops
_LONGEST_CHAIN = 100  # of elif, which CPython compiles by recursion
_RESERVED = {*keyword.kwlist, *dir(builtins), "self", "other"}
_DEFAULTS: dict[Type, str] = {INTEGER: "0", CHARACTER: ascii("\0"), BOOLEAN: "False"}

Lines = list[str]


def to_python(main: Subprogram) -> str:
    translator = _Translator()
    lines, places = [], []
    for number, line in enumerate(translator.subprogram(main)):
        while mark := re.search("\0(\\d+)\0", line):
            kind, span = translator.marks[int(mark[1])]
            message = f"{span}: error: {failure(kind)}"
            places.append(f"    {(kind, number, mark.start())}: {message!a},")
            line = line[: mark.start()] + line[mark.end() :]
        lines.append(line)
    support = Path(__file__).with_name("python_support.py").read_text("utf-8")
    return "\n".join(
        [support, "", *lines, "", "", f"_run({translator.name(main)}, {DEEPEST_CALL}, {{", *places, "})", ""]
    )


def _indented(lines: Lines) -> Lines:
    return [f"    {line}" if line else "" for line in lines or ["pass"]]


@dataclass
class _PythonFunction:
    """The Python function being written: a subprogram, or one of its helpers."""

    subprogram: Subprogram
    helpers: Lines
    shared: list[Variable]  # the subprogram's loop variables that a helper assigns
    is_helper: bool = False
    assigned: dict[Variable, None] = field(default_factory=dict)


class _Translator:
    def __init__(self) -> None:
        self.known: dict[Variable, range] = {}
        self.marks: list[tuple[str, Span]] = []
        self._names: dict[object, str] = {}
        self._taken = set(_RESERVED)
        self._numbers = count(1)
        self._expressions = Expressions(self)
        self._functions: list[_PythonFunction] = []

    def name(self, thing: object) -> str:
        """Each thing has a name of its own, so hiding needs no care. Ours start with _, which Ada's cannot."""
        assert isinstance(thing, Variable | Record | Subprogram)
        if isinstance(thing, Variable) and thing.role == "field":
            return thing.name + "_" if keyword.iskeyword(thing.name.rstrip("_")) else thing.name
        if thing not in self._names:
            name = thing.name
            while name in self._taken:
                name = f"{thing.name}_{next(self._numbers)}"
            self._taken.add(name)
            self._names[thing] = name
        return self._names[thing]

    def temporary(self) -> str:
        return f"_{next(self._numbers)}"

    def mark(self, kind: str, span: Span) -> str:
        """Put after an operation that can fail. Once the lines are final, it gives way to its line and column."""
        self.marks.append((kind, span))
        return f"\0{len(self.marks) - 1}\0"

    # Declarations

    def subprogram(self, subprogram: Subprogram) -> Lines:
        self._functions.append(function := _PythonFunction(subprogram, [], []))
        header = f"def {self.name(subprogram)}({', '.join(map(self.name, subprogram.parameters))}):"
        lines = [line for each in subprogram.declarations for line in self._declaration(each)]
        lines += self._instructions(subprogram.body, 0)
        if subprogram.copied_back and not isinstance(subprogram.body[-1], Return):
            lines += self._return(Return(None))
        self._functions.pop()
        outer = [variable for variable in function.assigned if variable.owner is not subprogram]
        shared = [f"{self.name(variable)} = 0" for variable in function.shared]
        return [header, *_indented([*self._nonlocal(outer), *shared, *function.helpers, *lines])]

    def _nonlocal(self, variables: list[Variable]) -> Lines:
        return [f"nonlocal {', '.join(map(self.name, variables))}"] if variables else []

    def _declaration(self, declaration: Declare | Record | Subprogram) -> Lines:
        if isinstance(declaration, Subprogram):
            return ["", *self.subprogram(declaration), ""]
        if isinstance(declaration, Record):
            return ["", *self._record(declaration), ""]
        variable, value = declaration.variable, declaration.value
        if value is None or variable.type != INTEGER:
            text = self._expressions.copied(value) if value else self._default(variable.type)
            return [f"{self.name(variable)} = {text}"]
        code = self._expressions.value(value)
        if not variable.is_assigned:
            self.known[variable] = code.values
        return [f"{self.name(variable)} = {code.text}"]

    def _default(self, type: Type) -> str:
        return f"{self.name(type)}()" if isinstance(type, Record) else _DEFAULTS.get(type, "None")

    def _record(self, record: Record) -> Lines:
        """Assignment works in place, since an `in out` parameter may refer to the record or to a part of it."""
        fields = [(self.name(each), each.type) for each in record.fields.values()]
        start = [f"self.{name} = {self._default(type)}" for name, type in fields]
        assign, same = [], []
        for name, type in fields:
            if isinstance(type, Record):
                assign.append(f"self.{name}._assign(other.{name})")
                same.append(f"self.{name}._equals(other.{name})")
            else:
                assign.append(f"self.{name} = other.{name}")
                same.append(f"self.{name} == other.{name}")
        members = [
            f"__slots__ = {tuple(name for name, _ in fields)}",
            *["def __init__(self):", *_indented(start)],
            *["def _assign(self, other):", *_indented([*assign, "return self"])],
            *["def _copy(self):", f"    return {self.name(record)}()._assign(self)"],
            *["def _equals(self, other):", f"    return {' and '.join(same)}"],
        ]
        return [f"class {self.name(record)}:", *_indented(members)]

    # Helpers

    def _outlined(self, body: Callable[[], Lines]) -> str:
        outer, name = self._functions[-1], f"_part{next(self._numbers)}"
        self._functions.append(helper := _PythonFunction(outer.subprogram, outer.helpers, outer.shared, is_helper=True))
        lines = body()
        self._functions.pop()
        outer.helpers += [f"def {name}():", *_indented([*self._nonlocal(list(helper.assigned)), *lines])]
        return f"{name}()"

    def outlined_value(self, text: str) -> str:
        return self._outlined(lambda: [f"return {text}"])

    def outlined_call(self, call: Call) -> str:
        return self._outlined(lambda: [*self._call(call, ["_result"]), "return _result"])

    # Instructions

    def _instructions(self, instructions: list[Instruction], depth: int) -> Lines:
        if depth < _DEEPEST:
            return [line for each in instructions for line in self._instruction(each, depth + 1)]
        # A helper tells of a return by giving back a list that holds the result.
        part = self._outlined(lambda: self._instructions(instructions, 0))
        result = "_returned" if self._functions[-1].is_helper else "_returned[0]"
        return [f"if _returned := {part}:", f"    return {result}"]

    def _instruction(self, instruction: Instruction, depth: int) -> Lines:
        value = self._expressions.value
        match instruction:
            case Assign(target, source):
                return self._assignment(target, source)
            case Call():
                return self._call(instruction, [])
            case Put(shown):
                return [f"_put(str({value(shown).text}))" if shown.type == INTEGER else f"_put({value(shown).text})"]
            case Return():
                return self._return(instruction)
            case While(condition, body):
                return [f"while {value(condition).text}:", *_indented(self._instructions(body, depth))]
            case For():
                return self._for(instruction, depth)
            case If():
                return self._if(instruction, depth)

    def _if(self, instruction: If, depth: int) -> Lines:
        lines = []
        for index, (condition, body) in enumerate(instruction.branches[:_LONGEST_CHAIN]):
            word = "if" if index == 0 else "elif"
            lines.append(f"{word} {self._expressions.value(condition).text}:")
            lines += _indented(self._instructions(body, depth))
        otherwise = instruction.otherwise
        if rest := instruction.branches[_LONGEST_CHAIN:]:
            otherwise, depth = [If(rest, otherwise)], _DEEPEST  # which moves them to a helper
        return [*lines, "else:", *_indented(self._instructions(otherwise, depth))] if otherwise else lines

    def _for(self, loop: For, depth: int) -> Lines:
        low, high = self._expressions.value(loop.low), self._expressions.value(loop.high)
        self.known[loop.variable] = range(low.values.start, max(high.values.stop, low.values.start + 1))
        if (function := self._functions[-1]).is_helper:
            function.assigned[loop.variable] = None
            function.shared.append(loop.variable)
        stop = str(high.values.stop) if high.text.isdigit() else f"{high.at(SUM)} + 1"
        values = f"range({low.text}, {stop})"
        if loop.is_reversed:
            values = f"reversed({values})"
        header = f"for {self.name(loop.variable)} in {values}:"
        return [header, *_indented(self._instructions(loop.body, depth))]

    def _return(self, instruction: Return) -> Lines:
        function = self._functions[-1]
        result = [self._expressions.copied(instruction.value)] if instruction.value else []
        text = ", ".join([*result, *map(self.name, function.subprogram.copied_back)])
        return [f"return [({text or None})]" if function.is_helper else f"return {text}".rstrip()]

    def _variable(self, target: Read) -> str:
        self._functions[-1].assigned[target.variable] = None
        return self.name(target.variable)

    def _assignment(self, target: Read | Field, source: Expression) -> Lines:
        expressions = self._expressions
        if isinstance(target.type, Record):
            return [f"{expressions.value(target).at(ATOM)}._assign({expressions.value(source).text})"]
        if isinstance(target, Read):
            return [f"{self._variable(target)} = {expressions.value(source).text}"]
        lines, owner = [], expressions.value(target.owner).at(ATOM)
        if has_call(source) or has_call(target):  # Python would evaluate the value first
            temporary = self.temporary()
            lines.append(f"{temporary} = {owner}")
            owner = temporary
        return [*lines, f"{expressions.field(owner, target)} = {expressions.value(source).text}"]

    def _call(self, call: Call, targets: list[str]) -> Lines:
        expressions, arguments = self._expressions, []
        for argument, parameter in zip(call.arguments, call.callee.parameters, strict=True):
            if parameter in call.callee.copied_back and isinstance(argument, Field):
                owner = self.temporary()  # evaluated once, for the way in and the way back
                arguments.append(expressions.field(f"({owner} := {expressions.value(argument.owner).text})", argument))
                targets.append(f"{owner}.{self.name(argument.field)}")
                continue
            arguments.append(expressions.argument(argument, parameter))
            if parameter in call.callee.copied_back and isinstance(argument, Read):
                targets.append(self._variable(argument))
        text = expressions.call(call, arguments)
        return [f"{', '.join(targets)} = {text}" if targets else text]
