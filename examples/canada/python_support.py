"""What a compiled program needs at run time. `canada run --emit` prints this file in front of the program."""

import sys as _sys
from collections.abc import Callable as _Callable
from math import trunc as _trunc
from types import TracebackType as _Traceback

_CHARACTERS = {code: chr(code) for code in range(256)}
_output = open(_sys.stdout.fileno(), "w", encoding="latin-1", newline="", closefd=False)  # noqa: SIM115
_put = _output.write


def _wrap(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def _rem(left: int, right: int) -> int:
    return left - right * _trunc(left / right)


def _run(main: _Callable[[], None], deepest: int, places: dict[tuple[str, int, int], str]) -> None:
    """The program checks nothing itself: Python does, and `places` tells what each failing operation stands for.

    Its keys are the kind of failure, and the line, counted from main's, and column where the operation ends.
    """
    kinds = {ZeroDivisionError: "division", AttributeError: "null", KeyError: "val", RecursionError: "call"}
    _sys.setrecursionlimit(deepest)
    try:
        main()
    except (ZeroDivisionError, AttributeError, KeyError, RecursionError) as error:
        _output.flush()
        steps: list[_Traceback] = []
        step = error.__traceback__
        while step:
            steps.append(step)
            step = step.tb_next
        for step in reversed(steps):
            _, line, _, column = list(step.tb_frame.f_code.co_positions())[step.tb_lasti // 2]
            place = kinds[type(error)], (line or 0) - main.__code__.co_firstlineno, column or 0
            if place in places:
                raise SystemExit(places[place]) from None
        raise
    finally:
        _output.flush()
