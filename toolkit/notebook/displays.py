"""What a notebook shows for each of the library's objects. None leaves an object to its plain `repr`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from toolkit.compile.library import loader_of
from toolkit.compile.pipeline import Pipeline
from toolkit.compile.stage import Outcome
from toolkit.ll.table import build_ll_table
from toolkit.notebook.html import render_html
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.log import DiagnosticLog
from toolkit.views.blocks import Block, Grid, Paragraph
from toolkit.views.formats.svg import render_svg
from toolkit.views.grammar import rules_page, table_page
from toolkit.views.lr.analysis import LrView
from toolkit.views.pictures.canvas import Framing, shortened
from toolkit.views.regular.automata import automata_page
from toolkit.workbench.rewritten import show_rewriting
from toolkit.workbench.verdict import verdict_of

_MOST_LINES = 100  # of a tree as text, or of a list of tokens
_LONGEST = 120  # characters in one of those


def tree_svg(tree: Tree) -> str:
    return render_svg([tree], Framing())


def tree_html(tree: Tree) -> str:
    return render_html([tree])


def print_tree(tree: Tree, printer: Any, is_cycle: bool) -> None:
    """For a terminal. A notebook stores it too, so it is cut as the picture is."""
    lines = [shortened(line, 2 * _LONGEST) for line in islice(tree.lines(), _MOST_LINES + 1)]
    if len(lines) > _MOST_LINES:
        lines[-1] = "…"
    printer.text(lines[0])
    for line in lines[1:]:
        printer.break_()
        printer.text(line)


def token_html(token: Token) -> str | None:
    return tokens_html([token])


def tokens_html(items: Sequence[object]) -> str | None:
    """For a list that holds tokens and nothing else."""
    if not items or not all(isinstance(each, Token) for each in items):
        return None
    rows = [_token_row(each) for each in items[:_MOST_LINES] if isinstance(each, Token)]
    page: list[Block] = [Grid([say("line"), say("column"), say("token"), say("text"), say("value")], rows)]
    if len(items) > len(rows):
        page.append(Paragraph(say("These are the first {shown} of {total} rows.", shown=len(rows), total=len(items))))
    return render_html(page)


def _token_row(token: Token) -> list[str]:
    cells = str(token.line), str(token.column), str(token.kind), token.text, repr(token.value)
    return [shortened(each, _LONGEST) for each in cells]


def lexer_html(lexer: Lexer) -> str | None:
    """Its warnings, its rules and its minimal automaton."""
    if not (loader := loader_of(lexer)):
        return None
    pipeline = loader.pipeline
    remarks = _remarks(pipeline.lexer, pipeline.scanner_checks) if loader.scanner_file else []
    return render_html([*remarks, *automata_page(pipeline.automata.get(), "minimal")])


def parser_html(parser: Parser) -> str | None:
    """Its warnings, and the table that it runs."""
    if not (loader := loader_of(parser)):
        return None
    return render_html([*_remarks(loader.pipeline.parser_tables), *_parser_page(loader.pipeline)])


def _parser_page(pipeline: Pipeline) -> Iterator[Block]:
    spec = pipeline.grammar.get()
    if pipeline.method.value != "ll1":
        yield from LrView(spec, pipeline.lr_table.get()).page(None, with_steps=False)
        return
    table = build_ll_table(spec.lowered.grammar)
    if table.conflicts():
        yield Paragraph(say("The grammar is not LL(1) as written. This is the one that runs."))
        spec, table = show_rewriting(spec, pipeline.predictive.get())
    yield from rules_page(spec, table)
    yield from table_page(spec, table, verdict_of(table, spec.lowered.written_rule), writes_rules=False)


def _remarks(*outcomes: Outcome[Any]) -> list[Diagnostic]:
    log = DiagnosticLog()
    for outcome in outcomes:
        log.add(outcome.diagnostics)
    return log.in_order()


def diagnostic_html(diagnostic: Diagnostic) -> str:
    return render_html([diagnostic])


def error_html(error: ToolkitError) -> str:
    """Its messages, and what a parser could read in spite of them."""
    tree = error.tree if isinstance(error, InputError) else None
    return render_html([*error.diagnostics, tree] if tree else error.diagnostics)


def error_lines(error: ToolkitError) -> list[str]:
    """In place of a traceback: the fault is in a spec or an input, and the messages say where."""
    return [*str(error).split("\n"), *getattr(error, "__notes__", ())]
