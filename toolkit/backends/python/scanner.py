"""Writes a scanner's code: its blocks, and a function for each action that needs one."""

from __future__ import annotations

from toolkit.backends.python.writer import Writer
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.python_code import PythonCode
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.text.documents import Document


def write_scanner(document: Document, actions: ScannerActions, grammar_globals: frozenset[str]) -> Writer:
    """A function that would be empty is left out."""
    out = Writer(document, actions.own)
    if actions.prologue.codes or actions.codes or actions.on_entry:
        with out.top_level("yyscanner_actions", actions.prologue):
            _write_actions(out, actions, actions.bound | grammar_globals | ASSIGNABLE)
    if actions.epilogue.codes:
        out.line()
        with out.top_level("yyscanner_epilogue", actions.epilogue):
            pass
    return out


def _write_actions(out: Writer, actions: ScannerActions, shared: frozenset[str]) -> None:
    """It returns the action of each rule, what computes the value of some, and the code before the first rule."""
    yy = out.own.prefix
    for rule, code in actions.codes.items():
        out.at(code.span)
        _write_function(out, f"{yy}rule_{rule}", [code], shared)
    if actions.on_entry:
        _write_function(out, f"{yy}entry", actions.on_entry, shared)
    functions = (f"{yy}rule_{rule}" if rule in actions.codes else "None" for rule in range(1, actions.rule_count + 1))
    with out.block("return ("):
        out.listing("(None, ", functions, "),")
        out.listing("{", (f"{rule}: lambda yytext: {value}" for rule, value in actions.values.items()), "},")
        out.line(f"{yy}entry," if actions.on_entry else "None,")
    out.line(")")


def _write_function(out: Writer, name: str, codes: list[PythonCode], shared: frozenset[str]) -> None:
    with out.block(f"def {name}():"):
        out.action_body(codes, shared.intersection(each for code in codes for each in code.bound))
    out.line()
