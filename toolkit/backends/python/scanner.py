"""Writes a scanner: its tables, and its actions as functions."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping

from toolkit.backends.python.writer import RUNTIME_IMPORT, Writer, declare_global
from toolkit.lexing.automata import Automata
from toolkit.lexing.shortcuts import self_loops, settled_states, start_regexes
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from toolkit.spec.actions.blocks import without_annotations
from toolkit.spec.actions.python_code import PythonCode, own_nodes
from toolkit.spec.actions.scanner_actions import ScannerActions, implied_kinds

_SPECIAL_KINDS = {SKIP: "yy.SKIP", WHOLE_TEXT: "yy.WHOLE_TEXT", FIRST_CHARACTER: "yy.FIRST_CHARACTER"}


def write_scanner(
    out: Writer,
    automata: Automata,
    actions: ScannerActions,
    options: Mapping[str, str | bool],
    grammar_binds: frozenset[str] = frozenset(),
    grammar_uses: frozenset[str] = frozenset(),
) -> None:
    """The grammar's code, if there is any, shares one namespace with the scanner's."""
    for future in (True, False):
        out.imports(actions.prologue, future)
        out.imports(actions.epilogue, future)
    out.line(RUNTIME_IMPORT)
    out.line()
    _write_tables(
        out, automata, actions, _counts_lines(actions, options, grammar_uses), options.get("default") is not False
    )
    out.line()
    _write_actions(out, actions, actions.bound | grammar_binds)
    out.line()
    with out.block("def yyscanner_epilogue():"):
        declare_global(out, actions.epilogue.bound)
        out.blocks(actions.epilogue)


def _counts_lines(actions: ScannerActions, options: Mapping[str, str | bool], grammar_uses: frozenset[str]) -> bool:
    """yylineno is kept wherever it is read, unless the spec counts for itself, as flex's users do."""
    changes = (
        node
        for code in actions.codes.values()
        for node in ast.walk(code.tree)
        if isinstance(node, ast.AugAssign | ast.Assign)
    )
    by_hand = any(re.match(r"yylineno (\+=|= yylineno \+)", ast.unparse(node)) for node in changes)
    return bool(options.get("yylineno", "yylineno" in actions.names | grammar_uses and not by_hand))


def _pairs(mapping: Mapping[int, object] | Mapping[str, object]) -> list[str]:
    return [f"{key!r}: {value!r}" for key, value in mapping.items()]


def _write_tables(out: Writer, automata: Automata, actions: ScannerActions, counts_lines: bool, echoes: bool) -> None:
    dfa = automata.minimal
    trailing = automata.trailing(dfa)
    quiet = actions.kinds.keys() - trailing.keys()
    skipped = {rule for rule in quiet if actions.kinds[rule] == SKIP}
    end_rules = automata.rule_set.end_rules
    with out.block("yyscanner_tables = yy.ScannerTables("):
        with out.block("yy.Automaton("):
            out.listing("cuts=[", map(str, dfa.alphabet.cuts), "],")
            out.listing("classes=[", map(str, dfa.alphabet.class_of_interval), "],")
            out.listing("moves=[", (repr(_flat(moves)) for moves in dfa.moves), "],")
            out.listing("accepts=[", map(repr, dfa.accepts), "],")
            out.listing("loops={", _pairs(self_loops(dfa)), "},")
            out.listing("trailing={", _pairs(trailing), "},")
            out.listing("settled={", _pairs(settled_states(dfa, quiet)), "},")
        out.line("),")
        with out.block("conditions={"):
            for name, states in automata.entries(dfa.starts).items():
                with out.block(f"{name!r}: yy.entries("):
                    for entry in dict.fromkeys(start_regexes(dfa, states, quiet, skipped)):
                        out.listing(
                            "yy.StartState(", map(repr, (entry.state, entry.step, entry.run, entry.unmatched)), "),"
                        )
                out.line("),")
        out.line("},")
        kinds = (f"{rule}: {_SPECIAL_KINDS.get(kind) or repr(kind)}" for rule, kind in actions.kinds.items())
        out.listing("kinds={", kinds, "},")
        out.listing("end_rules={", _pairs(end_rules), "},")
        last_words = {rule for rule in end_rules.values() if _always_returns(actions.codes[rule])}
        out.line(f"last_words={tuple(sorted(last_words))},")
        out.line(f"counts_lines={counts_lines},")
        out.line(f"echoes={echoes},")
        if actions.terminals:
            out.listing("terminals=tuple([", map(repr, actions.terminals), "]),")
    out.line(")")


def _flat(moves: Mapping[int, int]) -> str:
    """A state's moves as class, target, class, target... A string compiles far faster than a dict."""
    return " ".join(f"{char_class} {target}" for char_class, target in moves.items())


def _always_returns(code: PythonCode) -> bool:
    exits = sum(isinstance(node, ast.Return) for node in own_nodes(code.tree.body))
    match code.tree.body:
        case [*_, ast.Return(ast.Constant())]:
            return exits == 1 and "yyterminate" not in code.names
    return False


def _write_actions(out: Writer, actions: ScannerActions, shared: frozenset[str]) -> None:
    def function(name: str, codes: list[PythonCode]) -> None:
        with out.block(f"def {name}():"):
            assigned = {each for code in codes for each in code.bound} & (shared | ASSIGNABLE)
            declare_global(out, assigned)
            for code in codes:
                out.user_code(without_annotations(code, assigned))
        out.line()

    with out.block("def yyscanner_actions():"):
        declare_global(out, actions.prologue.bound)
        for name, kind in implied_kinds(actions, shared).items():
            out.line(f"globals().setdefault({name!r}, {kind!r})")
        out.blocks(actions.prologue)
        for rule, code in actions.codes.items():
            out.at(code.span)
            function(f"yyrule_{rule}", [code])
        if actions.on_entry:
            function("yyentry", actions.on_entry)
        with out.block("return yy.Actions("):
            out.listing("rules={", (f"{rule}: yyrule_{rule}" for rule in actions.codes), "},")
            out.listing("values={", (f"{rule}: lambda yytext: {value}" for rule, value in actions.values.items()), "},")
            out.line(f"on_entry={'yyentry' if actions.on_entry else None},")
        out.line(")")
