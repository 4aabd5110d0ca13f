"""Writes a grammar's code: its blocks, and the functions that its method needs."""

from __future__ import annotations

from collections.abc import Mapping

from toolkit.backends.python.builders import TreeBuilder, ValueBuilder
from toolkit.backends.python.descent import DescentWriter
from toolkit.backends.python.reducers import write_reducers
from toolkit.backends.python.value_steps import list_value_steps
from toolkit.backends.python.writer import Writer
from toolkit.ll.predictive import PredictiveParser
from toolkit.lr.table import LrTable
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span


def write_parser(
    spec: GrammarSpec,
    decisions: PredictiveParser | LrTable,
    actions: ParserActions,
    kinds: Mapping[str, list[str]],
    scanner_globals: frozenset[str],
    unread: frozenset[Span],
    for_python_engine: bool,
) -> Writer:
    """`kinds` are those that each terminal matches. Only the Python engine needs an LL(1) parser's descent."""
    out = Writer(spec.document, actions.own)
    shared = actions.blocks.bound | scanner_globals | ASSIGNABLE
    write_reducers(out, list_value_steps(decisions, actions, unread), shared, for_python_engine)
    if for_python_engine and isinstance(decisions, PredictiveParser):
        for builder in (TreeBuilder(out, spec.written), ValueBuilder(out, actions, shared)):
            out.line()
            DescentWriter(out, spec, decisions, kinds, builder, unread).write()
    if actions.initial:
        out.line()
        with out.block("def yyinitial_action():"):
            out.action_body(
                actions.initial, shared.intersection(name for code in actions.initial for name in code.bound)
            )
    if actions.blocks.codes:
        out.line()
        with out.top_level("yyparser_code", actions.blocks):
            pass
    return out
