"""What a caller chooses for one run: the start symbol, and the values of the grammar's parameters."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import Any

from toolkit.runtime.namespace import Names
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError


class ParameterError(ToolkitError, TypeError):
    """A parameter is missing, or is none of the grammar's."""


class StartError(ToolkitError, ValueError):
    """A symbol is none of those that %start lists."""


def unknown_start(start: str, starts: Sequence[str]) -> Diagnostic:
    message = say("{name} is not a start symbol: the grammar has {names}", name=start, names=", ".join(starts))
    help = say("list each of them, as in  %start {names}", names=" ".join([*starts, start]))
    return Diagnostic(message, help=help)


def refuse_unknown(given: Iterable[str], parameters: Sequence[str]) -> None:
    for name in given:
        if name not in parameters:
            help = say("declare it with  %param {{{name}}}", name=name)
            if parameters:
                help = say("its parameters are: {names}", names=", ".join(parameters))
            raise ParameterError(Diagnostic(say("the grammar has no parameter {name}", name=name), help=help))


def refuse_missing(given: Container[str], needed: Iterable[str]) -> None:
    for name in needed:
        if name not in given:
            help = say(
                "pass {name}=... to `run`, to `parse`, to yyparse() in a main(), or after --param; "
                "or give it a default in the grammar's first block",
                name=name,
            )
            raise ParameterError(Diagnostic(say("the parameter {name} has no value", name=name), help=help))


def named_arguments(values: Sequence[Any], parameters: Sequence[str]) -> Names:
    """Those of `yyparse(a, b)`, which come in the order of their declarations."""
    if len(values) > len(parameters):
        message = say("yyparse() gets more arguments than the grammar has parameters")
        raise ParameterError(Diagnostic(message, help=say("declare it with  %param {{{name}}}", name="env")))
    return dict(zip(parameters, values, strict=False))


def typed_parameters(settings: Iterable[str], parameters: Sequence[str]) -> Names:
    """Those of `--param NAME=VALUE`. A value is a Python literal, or else a string."""
    from ast import literal_eval

    values: Names = {}
    for setting in settings:
        name, sign, text = setting.partition("=")
        if not (name and sign):
            raise ParameterError(Diagnostic(say("--param takes NAME=VALUE, not {text}", text=repr(setting))))
        try:
            values[name] = literal_eval(text)
        except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            values[name] = text
    refuse_unknown(values, parameters)
    return values
