"""Writes a parser: the table that explains its errors, its two sets of functions, and the grammar's code."""

from __future__ import annotations

from toolkit.emit.python.blocks import declare_global
from toolkit.emit.python.descent import Descent
from toolkit.emit.python.parser_actions import ParserActions
from toolkit.emit.python.writer import Writer
from toolkit.ll.table import Table
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.runtime.controls import ASSIGNABLE


def write_parser(
    out: Writer,
    spec: GrammarSpec,
    table: Table,
    actions: ParserActions,
    scanner_binds: frozenset[str],
    returned: set[str],
) -> None:
    """`table` is that of the reduced grammar, and `returned` holds the kinds that the scanner visibly returns."""
    kinds = spec.kinds_by_terminal(returned)
    for future in (True, False):
        actions.blocks.write_imports(out, future)
    out.line("import toolkit.runtime as yy")
    out.line()
    _write_tables(out, spec, table, kinds)
    out.line()
    Descent(out, spec, table, kinds).write()
    out.line()
    Descent(out, spec, table, kinds, actions.codes, actions.blocks.bound | scanner_binds | ASSIGNABLE).write()
    out.line()
    with out.block("def yyparser_code():"):
        declare_global(out, actions.blocks.bound)
        actions.blocks.write(out)


def _write_tables(out: Writer, spec: GrammarSpec, table: Table, kinds: dict[str, list[str]]) -> None:
    grammar, sets = table.grammar, table.sets
    order = sorted(grammar.nonterminals, key=lambda name: name != grammar.start)
    index = {name: number for number, name in enumerate(order)}
    with out.block("yyparser_tables = yy.ParserTables("):
        with out.block("rules=("):
            for rule in grammar.rules:
                body = tuple(symbol.name if symbol.is_terminal else index[symbol.name] for symbol in rule.body)
                out.line(f"({index[rule.head]}, {body!r}, {tuple(table.predict[rule])!r}),")
        out.line("),")
        out.listing("first=[", (repr(tuple(table.in_order(sets.first[name]))) for name in order), "],")
        out.listing("nullable=[", map(str, sorted(index[name] for name in sets.nullable)), "],")
        out.line(f"end={grammar.end!r},")
        out.listing("terminal_of={", (f"{kind!r}: {name!r}" for name, each in kinds.items() for kind in each), "},")
        listed = [name for name in [*spec.terminals, grammar.end] if name != "error" or name not in spec.named_tokens]
        labels = sorted(dict.fromkeys(listed), key=lambda name: name == grammar.end)
        out.listing("labels={", (f"{name!r}: {spec.label(name)!r}" for name in labels), "},")
    out.line(")")
