"""The way from specs to a Lexer or a Parser: read, check, generate Python, and run it from memory."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from toolkit.emit.python.parser import write_parser
from toolkit.emit.python.parser_actions import ParserActions, read_parser_actions
from toolkit.emit.python.scanner import write_scanner
from toolkit.emit.python.scanner_actions import ScannerActions, read_actions
from toolkit.emit.python.writer import Writer
from toolkit.lexing.automata import Automata, build_automata
from toolkit.meta.grammar_checks import checked_plan
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.meta.implied_scanner import implied_scanner
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.lex_rules import read_rules
from toolkit.meta.lex_spec import LexSpec
from toolkit.meta.lr_conflicts import checked_table
from toolkit.meta.parser_options import method_of
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.text import Document
from toolkit.source.report import Report


@dataclass(frozen=True)
class CheckedScanner:
    automata: Automata
    actions: ScannerActions
    spec: LexSpec | None = None  # None for the scanner that a grammar implies


def check_scanner(spec: LexSpec, report: Report, keep_losers: bool = False) -> CheckedScanner:
    report.add(spec.remarks)
    rule_set = read_rules(spec, report)
    actions = read_actions(spec, report)
    report.stop_on_errors()
    return CheckedScanner(build_automata(rule_set, keep_losers or "REJECT" in actions.names), actions, spec)


def make_lexer(scanner: CheckedScanner, document: Document, grammar: ParserActions | None = None) -> Lexer:
    out = Writer(document)
    grammar = grammar or ParserActions()
    options = scanner.spec.options if scanner.spec else {}
    write_scanner(out, scanner.automata, scanner.actions, options, grammar.blocks.bound, grammar.names)
    module = _run(out)
    recipe = (load_lexer, (document,)) if scanner.spec else (_lexer_of_grammar, (document,))
    return Lexer(module["yyscanner_tables"], module["yyscanner_actions"], module["yyscanner_epilogue"], recipe)


def load_lexer(document: Document, report: Report | None = None) -> Lexer:
    """Warnings and notes go to `report`."""
    return make_lexer(check_scanner(read_lex(document), report or Report()), document)


def scanner_and_grammar(
    grammar: Document, lexer: Document | None, report: Report
) -> tuple[CheckedScanner, GrammarSpec]:
    """Both are read even if the first is faulty, so that one run reports on both."""
    scanner = spec = None
    with report.collecting():
        scanner = check_scanner(read_lex(lexer), report) if lexer is not None else None
    with report.collecting():
        spec = read_grammar(grammar, scanner.actions.returned()[0] if scanner else ())
        report.add(spec.remarks)
    report.stop_on_errors()
    assert spec
    if scanner is None:
        rule_set, kinds = implied_scanner(spec)
        scanner = CheckedScanner(
            build_automata(rule_set),
            ScannerActions(kinds, terminals=tuple(each for each in spec.terminals if each != spec.error_token)),
        )
    return scanner, spec


def make_parser(scanner: CheckedScanner, spec: GrammarSpec, report: Report, method: str | None = None) -> Parser:
    method = method_of(spec, method)
    actions = read_parser_actions(spec, method, report)
    plan = checked_plan(spec, report) if method == "ll1" else checked_table(spec, method, report)
    report.stop_on_errors()
    out = Writer(spec.document)
    write_parser(out, spec, plan, actions, scanner.actions.bound, scanner.actions.returned()[0])
    module = _run(out)
    lexer = scanner.spec.document if scanner.spec else None
    return Parser(
        make_lexer(scanner, spec.document if lexer is None else lexer, actions),
        module["yyengine"],
        module["yyparser_code"],
        is_in_c=spec.choice.language == "c" and any(spec.code()),
        interleaved=actions.interleaves_with(scanner.actions),
        steers_scanner=actions.steers_scanner,
        recipe=(load_parser, (spec.document, lexer, None, method)),
    )


def load_parser(
    grammar: Document, lexer: Document | None, report: Report | None = None, method: str | None = None
) -> Parser:
    report = report or Report()
    return make_parser(*scanner_and_grammar(grammar, lexer, report), report, method)


def spec_of(lexer: Lexer) -> Document | None:
    """The .l file that a lexer was made from. Each parser compiles its own, to share a namespace with it."""
    make, (document,) = lexer.__reduce__()
    return document if make is load_lexer else None


def _lexer_of_grammar(grammar: Document) -> Lexer:
    return make_lexer(scanner_and_grammar(grammar, None, Report())[0], grammar)


def _run(out: Writer) -> dict[str, Any]:
    # Classes look their module up by name, so the spec's code borrows one that exists.
    module: dict[str, Any] = {"__name__": "toolkit.runtime", "__file__": out.document.name}
    exec(out.compile(), module)
    return module
