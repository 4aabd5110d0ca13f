"""Writes a scanner's code: its blocks, and a function for each action that needs one."""

from __future__ import annotations

from toolkit.backends.python.writer import Writer
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.python_code import PythonCode
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.text.documents import Document


def write_scanner(document: Document, actions: ScannerActions, grammar_globals: frozenset[str]) -> Writer:
    """`yyscanner_actions` runs the first section, and returns the fields of the runtime's `Actions`."""
    out, yy = Writer(document, actions.own), actions.own.prefix
    shared = actions.bound | grammar_globals | ASSIGNABLE
    with out.top_level("yyscanner_actions", actions.prologue):
        for rule, code in actions.codes.items():
            out.at(code.span)
            _write_function(out, f"{yy}rule_{rule}", [code], shared)
        if actions.on_entry:
            _write_function(out, f"{yy}entry", actions.on_entry, shared)
        with out.block("return ("):
            out.listing("{", (f"{rule}: {yy}rule_{rule}" for rule in actions.codes), "},")
            out.listing("{", (f"{rule}: lambda yytext: {value}" for rule, value in actions.values.items()), "},")
            out.line(f"{yy}entry," if actions.on_entry else "None,")
        out.line(")")
    out.line()
    with out.top_level("yyscanner_epilogue", actions.epilogue):
        pass
    return out


def _write_function(out: Writer, name: str, codes: list[PythonCode], shared: frozenset[str]) -> None:
    with out.block(f"def {name}():"):
        out.action_body(codes, shared.intersection(each for code in codes for each in code.bound))
    out.line()
