"""The library's way to an analysis. The compiler is not imported before the call."""

from __future__ import annotations

from typing import TYPE_CHECKING

from toolkit.compile.library import Spec, issue_warnings, pair_of
from toolkit.runtime.lexer import Lexer
from toolkit.text.log import DiagnosticLog

if TYPE_CHECKING:
    from toolkit.notebook.analysis import GrammarAnalysis


def load_grammar(spec: Spec, lexer: Spec | Lexer | None = None, *, quiet: bool = False) -> GrammarAnalysis:
    """The sets, LL(1) table and verdict of a grammar, given as a path or as its text. It may have conflicts.

    A `lexer` tells which undeclared names are tokens. The spec's warnings become Python's, unless `quiet`.
    """
    from toolkit.notebook.analysis import GrammarAnalysis

    log = DiagnosticLog()
    scanner_file, grammar_file = pair_of(spec, lexer, log)
    analysis = GrammarAnalysis(grammar_file, scanner_file)
    analysis._pipeline.grammar.require(log)
    if not quiet:
        issue_warnings(log)
    return analysis
