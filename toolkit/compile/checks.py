"""Everything that can be said against a spec without running it, short of its table's conflicts."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.backends.c.parser import CParser, ParserFlags
from toolkit.backends.c.scanner import byte_encoding
from toolkit.checks.pair import check_pair
from toolkit.checks.scanner import check_everything
from toolkit.compile.reading import read_lex
from toolkit.lexing.automata import Automata, build_automata
from toolkit.spec.actions.parser_actions import read_parser_actions
from toolkit.spec.actions.scanner_actions import read_actions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.returns import Returns
from toolkit.spec.lex.rules import read_rules
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog


class ExaminedScanner(NamedTuple):
    spec: LexSpec
    automata: Automata
    kinds: set[str]  # that it visibly returns


def examine_scanner(document: Document, grammars: list[Document], log: DiagnosticLog) -> ExaminedScanner:
    spec = read_lex(document)
    log.add(spec.remarks)
    # On its own, a C scanner matches bytes.
    matches_bytes = spec.choice.language == "c" and not spec.options.get("unicode") and not grammars
    rule_set = read_rules(spec, log, byte_encoding(spec) if matches_bytes else None)
    kinds = set(Returns(spec).kinds)
    if spec.choice.language == "python":
        kinds |= read_actions(spec, log).returned()
    automata = build_automata(rule_set)
    if len(rule_set.rules) + sum(rule.at_end_of_file for rule in spec.rules) == len(spec.rules):  # no pattern is faulty
        check_everything(spec, automata, log, "\n".join(each.text for each in grammars))
    return ExaminedScanner(spec, automata, kinds)


def examine_grammar(spec: GrammarSpec, scanner: ExaminedScanner | None, method: str, log: DiagnosticLog) -> None:
    log.add(spec.remarks)
    read_parser_actions(spec, method, log)
    if scanner:
        check_pair(scanner.spec, scanner.automata, spec, log)
    if spec.choice.language == "c" and not log.failed:
        CParser(spec, log, ParserFlags()).translated_actions()
