"""Writes a parser: its tables, its functions, and the grammar's code."""

from __future__ import annotations

from toolkit.backends.python.building import Builder, TreeBuilder, ValueBuilder
from toolkit.backends.python.descent import DescentWriter
from toolkit.backends.python.lr_parser import write_lr_tables, write_reducers
from toolkit.backends.python.writer import RUNTIME_IMPORT, Writer
from toolkit.grammar.model import Symbol
from toolkit.grammar.useful import shortest_rules
from toolkit.ll.predictive import Plan
from toolkit.lr.table import Table
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.blocks import declare_global
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.grammar_spec import GrammarSpec


def write_parser(
    out: Writer,
    spec: GrammarSpec,
    plan: Plan | Table,
    actions: ParserActions,
    scanner_binds: frozenset[str],
    returned: set[str],
    trees_only: bool,
) -> None:
    """`returned` holds the kinds that the scanner visibly returns. With `trees_only`, a descent computes no value."""
    kinds = spec.kinds_by_terminal(returned)
    for future in (True, False):
        actions.blocks.write_imports(out, future)
    out.line(RUNTIME_IMPORT)
    out.line()
    with out.block(f"yyparser_tables = yy.{'LrTables' if isinstance(plan, Table) else 'LlTables'}("):
        write_lr_tables(out, spec, plan) if isinstance(plan, Table) else _write_ll_tables(out, spec, plan)
        _write_vocabulary(out, spec, kinds)
    out.line(")")
    out.line()
    shared = actions.blocks.bound | scanner_binds | ASSIGNABLE
    if isinstance(plan, Table):
        write_reducers(out, plan, actions, shared)
    else:
        builders: list[Builder] = [TreeBuilder(out, spec.written), ValueBuilder(out, actions.codes, shared)]
        for builder in builders[: 1 if trees_only else 2]:
            DescentWriter(out, spec, plan, kinds, builder).write()
            out.line()
        out.line(f"yyengine = yy.Descent(yyparser_tables, yybuild_tree, {None if trees_only else 'yyrun_actions'})")
    out.line()
    with out.block("def yyparser_code():"):
        declare_global(out, actions.blocks.bound)
        actions.blocks.write(out)


def _write_ll_tables(out: Writer, spec: GrammarSpec, plan: Plan) -> None:
    grammar, scheme = plan.table.grammar, plan.scheme
    order = sorted(scheme.bodies, key=lambda name: name != grammar.start)
    index = {name: number for number, name in enumerate(order)}
    shortest = shortest_rules(grammar)

    def encoded(symbol: Symbol) -> str | int | tuple[str | None, int, int]:
        if marker := scheme.markers.get(symbol):
            head, alternative = spec.written.rules[marker.rule - 1]
            return (alternative.label or head) if marker.rule else None, marker.size, marker.delay
        return symbol.name if symbol.is_terminal else index[symbol.name]

    with out.block("rules=("):
        for name in order:
            rules = sorted(grammar.rules_of[name], key=lambda rule: rule is not shortest[name][1])
            row = ((tuple(map(encoded, rule.body)), tuple(plan.lookaheads(rule))) for rule in rules)
            out.line(f"{repr(tuple(row))!r},")
    out.line("),")
    out.listing("own=[", (str(index[name]) for name in order if name in scheme.own), "],")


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
