"""From generated code to a Lexer or a Parser. The compiler is imported only if the cache lacks that code."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from types import CodeType
from typing import Any

from toolkit.host import cache
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.parsing.depth import without_collector
from toolkit.runtime.parsing.descent import Descent
from toolkit.spec.nesting import room_for_nesting
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.limits import LIMIT_PREFIX
from toolkit.text.log import DiagnosticLog


def load_lexer(document: Document, log: DiagnosticLog | None = None) -> Lexer:
    """Warnings and notes go to `report`."""

    def compiled(log: DiagnosticLog) -> list[CodeType]:
        from toolkit.compile import compiler

        return [compiler.scanner_source(compiler.read_scanner(document, log), document).compile()]

    (code,) = _cached("lexer", [document], compiled, log or DiagnosticLog())
    return lexer_of(code, document, (load_lexer, (document,)))


def load_parser(
    grammar: Document, lexer: Document | None, log: DiagnosticLog | None = None, method: str | None = None
) -> Parser:
    return parser_of(_pair_codes(grammar, lexer, method, False, log or DiagnosticLog()), grammar, lexer, method)


def _pair_codes(
    grammar: Document, lexer: Document | None, method: str | None, in_full: bool, log: DiagnosticLog
) -> list[CodeType]:
    def compiled(log: DiagnosticLog) -> list[CodeType]:
        from toolkit.compile import compiler

        scanner, spec = compiler.scanner_and_grammar(grammar, lexer, log)
        return [each.compile() for each in compiler.pair_sources(scanner, spec, log, method, in_full)]

    return _cached(f"parser {method} {in_full}", [grammar] if lexer is None else [grammar, lexer], compiled, log)


def lexer_of(code: CodeType, document: Document, recipe: tuple[Any, ...] = ()) -> Lexer:
    """`recipe` is how pickle makes it again."""
    module = _run(code, document)
    return Lexer(module["yyscanner_tables"], module["yyscanner_actions"], module["yyscanner_epilogue"], recipe)


def parser_of(codes: Sequence[CodeType], grammar: Document, lexer: Document | None, method: str | None) -> Parser:
    module = _run(codes[1], grammar)
    engine = module["yyengine"]
    if isinstance(engine, Descent) and not engine.run_actions:  # a grammar with no action is seldom run
        engine.load_actions = lambda: _run(_pair_codes(grammar, lexer, method, True, DiagnosticLog())[1], grammar)[
            "yyrun_actions"
        ]
    return Parser(
        lexer_of(codes[0], grammar, (_lexer_of_grammar, (grammar, method)))
        if lexer is None
        else lexer_of(codes[0], lexer, (load_lexer, (lexer,))),
        engine,
        module["yyparser_code"],
        recipe=(load_parser, (grammar, lexer, None, method)),
        **module["yyparser_traits"],
    )


def spec_of(lexer: Lexer) -> Document | None:
    """The .l file that a lexer was made from. Each parser compiles its own, to share a namespace with it."""
    make, arguments = lexer.__reduce__()
    return arguments[0] if make is load_lexer else None


def _lexer_of_grammar(grammar: Document, method: str | None) -> Lexer:
    return load_parser(grammar, None, None, method).lexer


def _cached(
    role: str, documents: list[Document], compiled: Callable[[DiagnosticLog], list[CodeType]], log: DiagnosticLog
) -> list[CodeType]:
    """The diagnostics are kept too, with each span as the index of its document and two offsets."""
    settings = sorted(each for each in os.environ.items() if each[0].startswith(LIMIT_PREFIX))
    key = role, settings, [(each.name, each.encoding, each.text) for each in documents]
    if found := cache.fetch(key):
        codes, remarks = found
        log.add(Diagnostic(text, at and Span(documents[at[0]], *at[1:]), *rest) for text, at, *rest in remarks)
        return list(codes)
    with room_for_nesting(), without_collector():
        codes = compiled(log)
    if all(span is None or span.document in documents for _, span, *_ in log.diagnostics):
        remarks = [(text, at and (documents.index(at.document), *at[1:]), *rest) for text, at, *rest in log.diagnostics]
        cache.store(key, (codes, remarks))
    return codes


def _run(code: CodeType, document: Document) -> dict[str, Any]:
    if code.co_filename == document.name:  # it holds some of the spec's own code
        import linecache

        # With no date, linecache keeps these lines: the file may be in UTF-16, or not be a file at all.
        lines = [line + "\n" for line in document.text.split("\n")]
        linecache.cache[document.name] = len(document), None, lines, document.name
    # Classes look their module up by name, so the spec's code borrows one that exists.
    module: dict[str, Any] = {"__name__": "toolkit.runtime", "__file__": document.name}
    exec(code, module)
    return module
