"""Writes a parser: its tables, its functions, and the grammar's code."""

from __future__ import annotations

from toolkit.backends.python.building import Builder, TreeBuilder, ValueBuilder
from toolkit.backends.python.descent import DescentWriter
from toolkit.backends.python.lr_parser import write_lr_tables, write_reducers
from toolkit.backends.python.writer import RUNTIME_IMPORT, Writer, declare_global
from toolkit.grammar.model import Symbol
from toolkit.grammar.useful import shortest_rules
from toolkit.ll.predictive import PredictiveParser
from toolkit.lr.table import LrTable
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.grammar_spec import GrammarSpec


def write_parser(
    out: Writer,
    spec: GrammarSpec,
    predictive: PredictiveParser | LrTable,
    actions: ParserActions,
    scanner_binds: frozenset[str],
    returned: set[str],
    trees_only: bool,
) -> None:
    """`returned` holds the kinds that the scanner visibly returns. With `trees_only`, a descent computes no value."""
    kinds = spec.kinds_by_terminal(returned)
    for future in (True, False):
        out.imports(actions.blocks, future)
    out.line(RUNTIME_IMPORT)
    out.line()
    with out.block(
        f"yyparser_tables = yy.{'ShiftReduceTables' if isinstance(predictive, LrTable) else 'PredictiveTables'}("
    ):
        write_lr_tables(out, spec, predictive) if isinstance(predictive, LrTable) else _write_ll_tables(
            out, spec, predictive
        )
        _write_vocabulary(out, spec, kinds)
    out.line(")")
    out.line()
    shared = actions.blocks.bound | scanner_binds | ASSIGNABLE
    if isinstance(predictive, LrTable):
        write_reducers(out, predictive, actions, shared)
    else:
        builders: list[Builder] = [TreeBuilder(out, spec.written), ValueBuilder(out, actions.codes, shared)]
        for builder in builders[: 1 if trees_only else 2]:
            DescentWriter(out, spec, predictive, kinds, builder).write()
            out.line()
        out.line(f"yyengine = yy.Descent(yyparser_tables, yybuild_tree, {None if trees_only else 'yyrun_actions'})")
    out.line()
    with out.block("def yyparser_code():"):
        declare_global(out, actions.blocks.bound)
        out.blocks(actions.blocks)


def _write_ll_tables(out: Writer, spec: GrammarSpec, predictive: PredictiveParser) -> None:
    grammar, marked = predictive.table.grammar, predictive.marked
    order = sorted(marked.bodies, key=lambda name: name != grammar.start)
    index = {name: number for number, name in enumerate(order)}
    shortest = shortest_rules(grammar)

    def encoded(symbol: Symbol) -> str | int | tuple[str | None, int, int]:
        if marker := marked.markers.get(symbol):
            head, alternative = spec.written.rules[marker.rule - 1]
            return (alternative.label or head) if marker.rule else None, marker.size, marker.delay
        return symbol.name if symbol.is_terminal else index[symbol.name]

    with out.block("rules=("):
        for name in order:
            rules = sorted(grammar.rules_of[name], key=lambda rule: rule is not shortest[name][1])
            row = ((tuple(map(encoded, rule.body)), tuple(predictive.lookaheads(rule))) for rule in rules)
            out.line(f"{repr(tuple(row))!r},")
    out.line("),")
    out.listing("own=[", (str(index[name]) for name in order if name in marked.own), "],")


def _write_vocabulary(out: Writer, spec: GrammarSpec, kinds: dict[str, list[str]]) -> None:
    grammar = spec.written
    out.line(f"start={grammar.start!r},")
    out.line(f"end={grammar.end!r},")
    out.listing("terminal_of={", (f"{kind!r}: {name!r}" for name, each in kinds.items() for kind in each), "},")
    written = [*(name for name in spec.terminals if name != grammar.end), grammar.end]
    listed = [name for name in written if name != "error" or name not in spec.named_tokens]
    out.listing("labels={", (f"{name!r}: {spec.label(name)!r}" for name in listed), "},")
    dropped = sorted(kind for name in spec.shape.dropped for kind in kinds.get(name, ()))
    out.line(f"shape=yy.Shape(frozenset({dropped!r}), frozenset({sorted(spec.shape.collapsed)!r})),")
