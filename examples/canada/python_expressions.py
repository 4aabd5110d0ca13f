"""Pass 3, to Python: expressions.

Integers must wrap at 32 bits, and wrapping is slow. Since it commutes with +, - and *, a sum is wrapped once, at its
end; and not at all where the range of its value shows that there is no need.
"""

from __future__ import annotations

from operator import add, mul, sub
from typing import NamedTuple, Protocol

from toolkit import Span

from .program import INTEGER, Access, Call, Constant, Expression, Field, Operation, Read, Record, Variable, has_call

_DEEPEST = 40  # CPython stops at 200 nested parentheses, so a deeper part becomes a function
_SMALL = 2**30 - 1  # CPython compares fastest below this
_ANY = range(-(2**31), 2**31)
_MOST_VALUES = 2**200  # past this, a product is wrapped at once, or its numbers would grow slow
_ARITHMETIC = {"+": add, "-": sub, "*": mul}

# Python's precedence, loosest first.
CONDITIONAL, OR, AND, NOT, COMPARISON, BIT_OR, BIT_AND, SUM, PRODUCT, UNARY, ATOM = range(11)
_BINARY = {
    "or else": ("or", OR), "and then": ("and", AND), "or": ("|", BIT_OR), "and": ("&", BIT_AND),
    "=": ("==", COMPARISON), "/=": ("!=", COMPARISON), "+": ("+", SUM), "-": ("-", SUM), "*": ("*", PRODUCT),
    **{sign: (sign, COMPARISON) for sign in ("<", "<=", ">", ">=")},
}  # fmt: skip


class Code(NamedTuple):
    text: str
    precedence: int = ATOM
    depth: int = 0
    values: range = _ANY  # of an integer, before it is wrapped

    def at(self, precedence: int) -> str:
        return self.text if self.precedence >= precedence else f"({self.text})"


class Context(Protocol):
    """What expressions need from the pass on instructions."""

    known: dict[Variable, range]  # the values of variables that never change

    def name(self, thing: object) -> str: ...
    def temporary(self) -> str: ...
    def mark(self, kind: str, span: Span) -> str: ...
    def outlined_value(self, text: str) -> str: ...
    def outlined_call(self, call: Call) -> str: ...


class Expressions:
    def __init__(self, context: Context) -> None:
        self._context = context

    def value(self, expression: Expression) -> Code:
        code = self._unwrapped(expression)
        if code.values.start >= _ANY.start and code.values.stop <= _ANY.stop:
            return code
        first, again = self._reusable(code)
        return Code(f"{again} if -{_SMALL} <= {first} <= {_SMALL} else _wrap({again})", CONDITIONAL, code.depth + 2)

    def copied(self, expression: Expression) -> str:
        """Records are values. A function's result is a copy already."""
        code = self.value(expression)
        is_shared = isinstance(expression.type, Record) and not isinstance(expression, Call)
        return f"{code.at(ATOM)}._copy()" if is_shared else code.text

    def call(self, call: Call, arguments: list[str]) -> str:
        return f"{self._context.name(call.callee)}({', '.join(arguments)}){self._context.mark('call', call.span)}"

    def argument(self, argument: Expression, parameter: Variable) -> str:
        return self.value(argument).text if parameter.role == "in out" else self.copied(argument)

    def field(self, owner: str, field: Field) -> str:
        mark = self._context.mark("null", field.span) if isinstance(field.owner.type, Access) else ""
        return f"{owner}.{self._context.name(field.field)}{mark}"

    def _reusable(self, code: Code) -> tuple[str, str]:
        """What computes the value, and what gives it again."""
        if code.text.isidentifier() or code.text.isdigit():
            return code.text, code.text
        temporary = self._context.temporary()
        return f"({temporary} := {code.text})", temporary

    def _unwrapped(self, expression: Expression) -> Code:
        code = self._code(expression)
        if code.depth > _DEEPEST:
            return Code(self._context.outlined_value(code.text), values=code.values)
        return code

    def _code(self, expression: Expression) -> Code:
        match expression:
            case Constant(type, int(number)) if type == INTEGER:
                return Code(str(number), ATOM if number >= 0 else UNARY, values=range(number, number + 1))
            case Constant(_, value):
                return Code(ascii(value))
            case Read(_, variable):
                return Code(self._context.name(variable), values=self._context.known.get(variable, _ANY))
            case Field(_, owner):
                code = self.value(owner)
                return Code(self.field(code.at(ATOM), expression), depth=code.depth + 1)
            case Call(_, callee, arguments):
                if callee.copied_back:
                    return Code(self._context.outlined_call(expression))
                pairs = zip(arguments, callee.parameters, strict=True)
                # With *pair, Python would recurse in C, for which a browser has little stack.
                texts = [self.argument(argument, parameter) for argument, parameter in pairs]
                return Code(self.call(expression, texts), depth=1 + max(map(_nesting, texts), default=0))
        return self._operation(expression)

    def _operation(self, operation: Operation) -> Code:
        operator, operands = operation.operator, operation.operands
        if isinstance(operation.type, Access):
            return Code(f"{self._context.name(operation.type.record)}()")
        evaluate = self._unwrapped if operator in ("+", "-", "*") else self.value
        left = evaluate(operands[0])
        if operator == "val":
            return Code(f"_CHARACTERS[{left.text}]{self._context.mark('val', operation.span)}", depth=left.depth + 1)
        if operator == "not":
            return Code(f"not {left.at(NOT)}", NOT, left.depth + 1)
        if len(operands) == 1:
            return Code(f"-{left.at(ATOM)}", UNARY, left.depth + 1, range(1 - left.values.stop, 1 - left.values.start))
        right = evaluate(operands[1])
        depth = max(left.depth, right.depth) + 1
        if operator in ("/", "rem"):
            return self._division(operation, left, right)._replace(depth=depth + 2)
        if isinstance(operands[0].type, Record):
            owner = f"{left.at(ATOM)}._copy()" if has_call(operands[1]) else left.at(ATOM)
            equal = f"{owner}._equals({right.text})"
            return Code(equal if operator == "=" else f"not {equal}", NOT, depth + 1)
        return _binary(operation, left, right, depth)

    def _division(self, operation: Operation, left: Code, right: Code) -> Code:
        """Python rounds down where Ada truncates. They agree on what is not negative."""
        mark = self._context.mark("division", operation.span)
        is_rem = operation.operator == "rem"
        if is_rem:
            sign, bound = "%", min(_magnitude(left.values), _magnitude(right.values) - 1)
        else:
            sign, bound = "//", _magnitude(left.values) // max(right.values.start, 1)
        bound = max(bound, 0)
        if left.values.start >= 0 and right.values.start >= 0:
            return Code(f"{left.at(PRODUCT)} {sign} {right.at(UNARY)}{mark}", PRODUCT, values=range(bound + 1))
        values = range(-bound, bound + 1)
        if right.values.start > 0 and (right.text.isidentifier() or right.text.isdigit()):
            first, again = self._reusable(left)
            text = f"{again} {sign} {right.text} if {first} >= 0 else -(-{again} {sign} {right.text})"
            return Code(text, CONDITIONAL, values=values)
        if not is_rem:  # a float holds the quotient of two 32-bit integers closely enough
            return Code(f"_trunc({left.at(PRODUCT)} / {right.at(UNARY)}{mark})", values=values)
        slow = f"_rem({left.text}, {right.text}){mark}"
        if left.text.isidentifier() and right.text.isidentifier():
            text = f"{left.text} % {right.text} if {left.text} >= 0 < {right.text} else {slow}"
            return Code(text, CONDITIONAL, values=values)
        return Code(slow, values=values)


def _binary(operation: Operation, left: Code, right: Code, depth: int) -> Code:
    """An operator that Python has too."""
    operator = operation.operator
    sign, precedence = _BINARY[operator]
    if operator in ("=", "/=") and isinstance(operation.operands[0].type, Access):
        sign = "is" if operator == "=" else "is not"
    left_precedence = precedence + 1 if precedence == COMPARISON else precedence  # or Python would chain them
    text = f"{left.at(left_precedence)} {sign} {right.at(precedence + 1)}"
    if operation.type != INTEGER:
        return Code(text, precedence, depth)
    values = _values(operator, left.values, right.values)
    if values.stop - values.start > _MOST_VALUES:
        return Code(f"_wrap({text})", depth=depth + 1)
    return Code(text, precedence, depth, values)


def _values(operator: str, left: range, right: range) -> range:
    ends = [_ARITHMETIC[operator](a, b) for a in (left.start, left.stop - 1) for b in (right.start, right.stop - 1)]
    return range(min(ends), max(ends) + 1)


def _magnitude(values: range) -> int:
    return max(-values.start, values.stop - 1)


def _nesting(text: str) -> int:
    """At least the depth of its brackets."""
    depth = deepest = 0
    for char in text:
        if char in "([":
            depth += 1
            deepest = max(deepest, depth)
        elif char in ")]" and depth > 0:
            depth -= 1
    return deepest
