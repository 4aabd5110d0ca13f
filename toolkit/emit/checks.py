"""Everything that can be said against a spec without running it, short of its table's conflicts."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.emit.c.parser import CParser, Flags
from toolkit.emit.c.scanner import byte_encoding
from toolkit.emit.python.parser_actions import read_parser_actions
from toolkit.emit.python.scanner_actions import read_actions
from toolkit.lexing.automata import Automata, build_automata
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.meta.lex_checks import check_everything
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.lex_rules import read_rules
from toolkit.meta.lex_spec import LexSpec
from toolkit.meta.pair_checks import Returns, check_pair
from toolkit.runtime.text import Document
from toolkit.source.report import Report


class ExaminedScanner(NamedTuple):
    spec: LexSpec
    automata: Automata
    kinds: set[str]  # that it visibly returns


def examine_scanner(document: Document, grammars: list[Document], report: Report) -> ExaminedScanner:
    spec = read_lex(document)
    report.add(spec.remarks)
    # On its own, a C scanner matches bytes.
    matches_bytes = spec.choice.language == "c" and not spec.options.get("unicode") and not grammars
    rule_set = read_rules(spec, report, byte_encoding(spec) if matches_bytes else None)
    kinds = set(Returns(spec).kinds)
    if spec.choice.language == "python":
        kinds |= read_actions(spec, report).returned()
    automata = build_automata(rule_set)
    if len(rule_set.rules) + sum(rule.at_end_of_file for rule in spec.rules) == len(spec.rules):  # no pattern is faulty
        check_everything(spec, automata, report, "\n".join(each.text for each in grammars))
    return ExaminedScanner(spec, automata, kinds)


def examine_grammar(spec: GrammarSpec, scanner: ExaminedScanner | None, method: str, report: Report) -> None:
    report.add(spec.remarks)
    read_parser_actions(spec, method, report)
    if scanner:
        check_pair(scanner.spec, scanner.automata, spec, report)
    if spec.choice.language == "c" and not report.failed:
        CParser(spec, report, Flags()).translated_actions()
