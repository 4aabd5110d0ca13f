"""Writes a grammar's code: its blocks, and the functions that its method needs."""

from __future__ import annotations

from collections.abc import Mapping

from toolkit.backends.python.builders import TreeBuilder, ValueBuilder
from toolkit.backends.python.descent import DescentWriter
from toolkit.backends.python.reducers import write_reducers
from toolkit.backends.python.writer import Writer
from toolkit.ll.predictive import PredictiveParser
from toolkit.lr.table import LrTable
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.grammar_spec import GrammarSpec


def write_parser(
    spec: GrammarSpec,
    decisions: PredictiveParser | LrTable,
    actions: ParserActions,
    kinds: Mapping[str, list[str]],
    scanner_globals: frozenset[str],
) -> Writer:
    """`kinds` are those that each terminal matches."""
    out = Writer(spec.document, actions.own)
    shared = actions.blocks.bound | scanner_globals | ASSIGNABLE
    if isinstance(decisions, LrTable):
        write_reducers(out, decisions, actions, shared)
        out.line()
    else:
        for builder in (TreeBuilder(out, spec.written), ValueBuilder(out, actions, shared)):
            DescentWriter(out, spec, decisions, kinds, builder).write()
            out.line()
    with out.top_level("yyparser_code", actions.blocks):
        pass
    return out
