"""When reading C actions is not enough. Each function gives a note that says why, or None."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import redirect_stdout
from io import StringIO

from toolkit.compile.pipeline import Pipeline
from toolkit.runtime.trees.tokens import INVALID
from toolkit.spec.actions.c_scanner_actions import helpers_that
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.workbench.traces.sentence import scan

_STEERS_PARSER = re.compile(
    r"\b(?:YYACCEPT|YYABORT|YYERROR|YYBACKUP|yyclearin|yychar(?=\s*=[^=])|return|BEGIN|(?:exit|yylex|yyerror)(?=\s*\())\b"
)
_ENDS_PROGRAM = r"\b(?:exit|yyerror)\s*\("
_TAKES_INPUT = re.compile(r"\b(?:scanf|gets|getchar)(?=\s*\()|\bcin\b|\bstdin(?=\s*\))|\byy_scan_\w+")
_OWN_SCANNER = re.compile(r"\byylex\s*\([^()]*\)\s*\{")


def why_run_scanner(pipeline: Pipeline) -> Diagnostic | None:
    spec = None if pipeline.scanner_file is None else pipeline.scanner.value
    if spec and spec.choice.language == "c":
        for each in pipeline.scanner_actions.diagnostics:
            if each.severity == "error" and each not in pipeline.scanner.diagnostics:
                return Diagnostic(each.message, each.span, severity="note")
    return None


def why_run_parser(pipeline: Pipeline, read_input: Callable[[], Document]) -> Diagnostic | None:
    grammar = pipeline.grammar.value
    if grammar is None or (grammar.choice.language == "python" and any(grammar.code())):
        return None
    if need := why_run_scanner(pipeline):
        return need
    if pipeline.language.value != "c" or pipeline.lexer.failed:
        return None
    scanner = None if pipeline.scanner_file is None else pipeline.scanner.value
    if scanner and scanner.choice.language == "python" and any(scanner.code()):
        return None
    with redirect_stdout(StringIO()):
        stray = next((each for each in scan(pipeline, read_input(), goes_on=True) if each.kind == INVALID), None)
    if scanner is None:  # an input that is written with the grammar's terminals is not for the program
        for code in grammar.code():
            if stray and (found := _OWN_SCANNER.search(blanked(code.text, "c"))):
                name = code.part(found.start(), found.start() + len("yylex"))
                return Diagnostic(say("this grammar has a yylex() of its own"), name, severity="note")
        return None
    if stray:
        return Diagnostic(say("only the C can tell what becomes of this text"), stray.span, severity="note")
    for code in (*grammar.code(), *scanner.code()):
        if found := _TAKES_INPUT.search(blanked(code.text, "c", strings=True)):
            message = say("this {name} may change what the scanner reads", name=found[0])
            return Diagnostic(message, code.part(*found.span()), severity="note")
    whole = blanked("\n".join(each.text for each in grammar.code()), "c", strings=True)
    helpers = helpers_that(whole, _STEERS_PARSER.pattern, _ENDS_PROGRAM)
    steers = re.compile("|".join([_STEERS_PARSER.pattern, *(rf"\b{name}\b" for name in sorted(helpers))]))
    for action in grammar.actions():
        if found := steers.search(blanked(action.span.text, "c", strings=True)):
            message = say("this {name} may change what the parser accepts", name=found[0])
            return Diagnostic(message, action.span.part(*found.span()), severity="note")
    return None
