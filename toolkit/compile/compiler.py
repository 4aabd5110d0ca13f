"""The way from specs to Python source: read, check, generate."""

from __future__ import annotations

from dataclasses import dataclass

from toolkit.backends.python.parser import write_parser
from toolkit.backends.python.scanner import write_scanner
from toolkit.backends.python.writer import Writer
from toolkit.checks.grammar import checked_predictive, checked_table
from toolkit.compile.implied_scanner import implied_scanner
from toolkit.compile.loading import lexer_of, parser_of
from toolkit.compile.reading import read_lex
from toolkit.lexing.automata import Automata, build_automata
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.spec.actions.parser_actions import ParserActions, read_parser_actions
from toolkit.spec.actions.scanner_actions import ScannerActions, read_actions
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.rules import read_rules
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.parser_options import method_of
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog


@dataclass(frozen=True)
class CheckedScanner:
    automata: Automata
    actions: ScannerActions
    spec: LexSpec | None = None  # None for the scanner that a grammar implies


def check_scanner(spec: LexSpec, log: DiagnosticLog, keep_losers: bool = False) -> CheckedScanner:
    log.add(spec.remarks)
    rule_set = read_rules(spec, log)
    actions = read_actions(spec, log)
    log.stop_on_errors()
    return CheckedScanner(build_automata(rule_set, keep_losers or "REJECT" in actions.names), actions, spec)


def read_scanner(document: Document, log: DiagnosticLog) -> CheckedScanner:
    return check_scanner(read_lex(document), log)


def scanner_source(scanner: CheckedScanner, document: Document, grammar: ParserActions | None = None) -> Writer:
    out = Writer(document)
    grammar = grammar or ParserActions()
    options = scanner.spec.options if scanner.spec else {}
    write_scanner(out, scanner.automata, scanner.actions, options, grammar.blocks.bound, grammar.names)
    return out


def make_lexer(scanner: CheckedScanner, document: Document) -> Lexer:
    return lexer_of(scanner_source(scanner, document).compile(), document)


def scanner_and_grammar(
    grammar: Document, lexer: Document | None, log: DiagnosticLog
) -> tuple[CheckedScanner, GrammarSpec]:
    """Both are read even if the first is faulty, so that one run reports on both."""
    scanner = spec = None
    with log.collecting():
        scanner = read_scanner(lexer, log) if lexer is not None else None
    with log.collecting():
        spec = read_grammar(grammar, scanner.actions.returned() if scanner else ())
        log.add(spec.remarks)
    log.stop_on_errors()
    assert spec
    if scanner is None:
        rule_set, kinds = implied_scanner(spec)
        scanner = CheckedScanner(
            build_automata(rule_set),
            ScannerActions(kinds, terminals=tuple(each for each in spec.terminals if each != spec.error_token)),
        )
    return scanner, spec


def pair_sources(
    scanner: CheckedScanner, spec: GrammarSpec, log: DiagnosticLog, method: str | None, in_full: bool = True
) -> list[Writer]:
    """The scanner's, then the parser's. Unless `in_full`, a grammar with no action gets only what builds trees."""
    method = method_of(spec, method)
    actions = read_parser_actions(spec, method, log)
    predictive = checked_predictive(spec, log) if method == "ll1" else checked_table(spec, method, log)
    log.stop_on_errors()
    out = Writer(spec.document)
    write_parser(
        out,
        spec,
        predictive,
        actions,
        scanner.actions.bound,
        scanner.actions.returned(),
        not (in_full or actions.codes),
    )
    traits = {
        "is_in_c": spec.choice.language == "c" and any(spec.code()),
        "interleaved": actions.interleaves_with(scanner.actions),
        "steers_scanner": actions.steers_scanner,
    }
    out.line()
    out.line(f"yyparser_traits = {traits}")
    return [scanner_source(scanner, (scanner.spec or spec).document, actions), out]


def make_parser(scanner: CheckedScanner, spec: GrammarSpec, log: DiagnosticLog, method: str | None = None) -> Parser:
    codes = [each.compile() for each in pair_sources(scanner, spec, log, method)]
    return parser_of(codes, spec.document, scanner.spec.document if scanner.spec else None, method)
