"""toolkit check"""

from __future__ import annotations

import re

import click

from toolkit.cli.common import files_argument, is_grammar, is_scanner, method_option, read_noting, reporting, show
from toolkit.emit.python.load import check_scanner
from toolkit.emit.python.parser_actions import read_parser_actions
from toolkit.lexing.automata import build_automata
from toolkit.meta.grammar_checks import checked_table
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.lex_checks import check_everything
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.lex_rules import read_rules
from toolkit.runtime.text import Document
from toolkit.source.report import Report


@click.command("check")
@files_argument("SPEC...")
@method_option
def command(names: tuple[str, ...], method: str | None) -> None:
    """Report the errors, warnings and conflicts of specs.

    None of their code is run.

    \b
    Example:
      toolkit check specs/canada.l specs/canada.g
    """
    for name in names:
        if not is_scanner(name) and not is_grammar(name):
            raise click.UsageError(f"{name} is not a scanner (.l, .lex, .flex) or a grammar (.g, .y)")
    documents = [read_noting(name) for name in sorted(names, key=is_grammar)]
    grammars = [each for each in documents if is_grammar(each.name)]
    kinds: set[str] = set()
    summaries = []
    with reporting() as report:
        for document in documents:
            with report.collecting():
                if is_scanner(document.name):
                    summaries.append(_scanner(document, grammars, kinds, report))
                else:
                    summaries.append(_grammar(document, kinds, report))
    show(summaries)


def _scanner(document: Document, grammars: list[Document], kinds: set[str], report: Report) -> str:
    """Adds the kinds that it returns to `kinds`."""
    spec = read_lex(document)
    if spec.choice.language == "c":
        report.add(spec.remarks)
        rule_set = read_rules(spec, report)
        report.stop_on_errors()
        automata = build_automata(rule_set)
        kinds.update(name for rule in spec.rules for name in re.findall(r"\breturn[\s(]+(\w+)", rule.action.text))
    else:
        scanner = check_scanner(spec, report)
        automata = scanner.automata
        kinds |= scanner.actions.returned()[0]
    check_everything(spec, automata, report, "\n".join(each.text for each in grammars))
    return f"{document.name}: ok, rules: {len(spec.rules)}, DFA states: {len(automata.minimal.moves)}"


def _grammar(document: Document, kinds: set[str], report: Report) -> str:
    spec = read_grammar(document, kinds)
    report.add(spec.remarks)
    is_reduced = checked_table(spec, report).grammar == spec.expansion.grammar
    read_parser_actions(spec, report)
    return (
        f"{document.name}: ok, rules: {len(spec.written.rules)}, LL(1){' without its useless rules' * (not is_reduced)}"
    )
