"""A small LISP. It prints the value of each form of its standard input.

echo "(defun double (x) (* 2 x)) (double 21)" | python lisp.py
"""

import math
import sys
from collections import ChainMap
from pathlib import Path
from typing import Any

import toolkit

HERE = Path(__file__).parent
NIL: list[Any] = []

BUILT_IN: dict[str, Any] = {
    "t": "t",
    "nil": NIL,
    "+": lambda *numbers: sum(numbers),
    "*": lambda *numbers: math.prod(numbers),
    "-": lambda first, *others: first - sum(others) if others else -first,
    "/": lambda left, right: left // right,
    "=": lambda left, right: "t" if left == right else NIL,
    "<": lambda left, right: "t" if left < right else NIL,
    "list": lambda *items: list(items),
    "cons": lambda first, rest: [first, *rest],
    "car": lambda items: items[0] if items else NIL,
    "cdr": lambda items: items[1:],
    "null": lambda value: "t" if value == NIL else NIL,
}


def evaluate(form: Any, names: ChainMap[str, Any]) -> Any:
    match form:
        case str() if form not in names:
            raise NameError(f"{form} has no value")
        case str():
            return names[form]
        case ["quote", quoted]:
            return quoted
        case ["if", condition, then, *otherwise]:
            if evaluate(condition, names) != NIL:
                return evaluate(then, names)
            return evaluate(otherwise[0], names) if otherwise else NIL
        case ["lambda", list(parameters), *body] if body:

            def function(*arguments: Any) -> Any:
                if len(arguments) != len(parameters):
                    raise TypeError(f"{len(arguments)} arguments for {shown(parameters)}")
                inner = names.new_child(dict(zip(parameters, arguments, strict=True)))
                return [evaluate(each, inner) for each in body][-1]

            return function
        case ["defun", str(name), *rest]:
            names[name] = evaluate(["lambda", *rest], names)
            return name
        case [head, *arguments]:
            return evaluate(head, names)(*[evaluate(each, names) for each in arguments])
    return form


def shown(value: Any) -> str:
    if isinstance(value, list):
        return f"({' '.join(map(shown, value))})" if value else "nil"
    return "<function>" if callable(value) else str(value)


def main() -> None:
    reader = toolkit.load_parser(HERE / "lisp.g", lexer=HERE / "lisp.l")
    names = ChainMap(dict(BUILT_IN))
    try:
        for form in reader.run(sys.stdin):
            print(shown(evaluate(form, names)))
    except toolkit.ToolkitError as error:
        sys.exit(str(error))
    except (ArithmeticError, NameError, RecursionError, TypeError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
