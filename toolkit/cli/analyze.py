"""toolkit analyze"""

from __future__ import annotations

import click

from toolkit.cli.common import (
    format_option,
    is_grammar,
    is_scanner,
    method_option,
    read_noting,
    reporting,
    show,
    show_json,
)
from toolkit.lexing.automata import build_automata
from toolkit.ll.table import Table
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.lex_rules import read_rules
from toolkit.views.automata import automata_json, automata_page
from toolkit.views.grammar import analysis_json, analysis_page
from toolkit.views.text import render_text


@click.command("analyze")
@click.argument("name", metavar="X.g|X.l", type=click.Path())
@method_option
@format_option("text", "json")
def command(name: str, method: str | None, form: str) -> None:
    """Show a grammar's sets and table, or a scanner's automata.

    \b
    Example:
      toolkit analyze specs/course/expr_ll1.g
    """
    if is_scanner(name):
        with reporting() as report:
            rule_set = read_rules(read_lex(read_noting(name)), report)
        automata = build_automata(rule_set)
        show_json(automata_json(automata)) if form == "json" else show(render_text(automata_page(automata)))
    elif is_grammar(name):
        with reporting() as report:
            spec = read_grammar(read_noting(name))
            report.add(spec.remarks)
        table = Table(spec.expansion.grammar)
        show_json(analysis_json(spec, table)) if form == "json" else show(render_text(analysis_page(spec, table)))
    else:
        raise click.UsageError(f"{name} is not a scanner (.l, .lex, .flex) or a grammar (.g, .y)")
