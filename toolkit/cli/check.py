"""toolkit check"""

from __future__ import annotations

import click

from toolkit.cli.common import files_argument, is_grammar, is_scanner, method_option, read_noting, reporting, show
from toolkit.emit.python.load import check_scanner
from toolkit.emit.python.parser_actions import read_parser_actions
from toolkit.meta.grammar_checks import checked_table
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.lex_reader import read_lex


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
    kinds: set[str] = set()
    summaries = []
    with reporting() as report:
        for document in documents:
            with report.collecting():
                if is_scanner(document.name):
                    scanner = check_scanner(spec := read_lex(document), report)
                    kinds |= scanner.actions.returned()[0]
                    states = len(scanner.automata.minimal.moves)
                    summaries.append(f"{document.name}: ok, rules: {len(spec.rules)}, DFA states: {states}")
                else:
                    grammar = read_grammar(document, kinds)
                    report.add(grammar.remarks)
                    checked_table(grammar, report)
                    read_parser_actions(grammar, report)
                    summaries.append(f"{document.name}: ok, rules: {len(grammar.written.rules)}, LL(1)")
    show(summaries)
