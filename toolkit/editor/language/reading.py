"""One parse of a text, which keeps all its tokens whatever goes wrong. The scanner's actions run here."""

from __future__ import annotations

import traceback
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import IO, Any

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.lexer import Lexer, Source
from toolkit.runtime.namespace import Names
from toolkit.runtime.parser import Parser
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.recovery.replay import recover
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document, Span
from toolkit.views.failures import action_failure

FAILURES = (Exception, SystemExit, KeyboardInterrupt)  # of a user's code. Any other exception is there to stop it


@dataclass
class ParsedText:
    document: Document
    tokens: list[Token] = field(default_factory=list)  # INVALID ones too; the last is END, unless the scan failed
    tree: Tree | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def holds(self, span: Span) -> bool:
        """An action may switch to another file. The scanner may also read a copy of this one."""
        return span.document.name == self.document.name and span.end <= len(self.document)

    def placed(self) -> Iterator[tuple[Token, Span]]:
        """The tokens that have some text of their own here. Those that an action has pushed back have none."""
        reached = 0
        for token in self.tokens:
            span = token.span
            if self.holds(span) and max(reached, span.start) < span.end:
                yield token, Span(self.document, max(reached, span.start), span.end)
                reached = span.end


class _PersistentLexer(Lexer):
    """An action that fails is one more lexical error, so the rest of the text keeps its colours and its errors."""

    def __init__(self, lexer: Lexer, specs: Sequence[Document]) -> None:
        super().__init__(lexer._tables, lexer._code, lexer._scanner_class)
        self._specs = specs

    def _open(
        self,
        source: Source,
        output: IO[str] | None = None,
        is_filter: bool = False,
        forgets: bool = False,
        is_steered: bool = False,
    ) -> Scanner:
        # A steered scanner knows its place at all times.
        scanner = super()._open(source, output, is_filter, forgets, is_steered=True)
        scanner.actions = tuple(each and partial(self._attempt, each, scanner) for each in scanner.actions)
        return scanner

    def _attempt(self, action: Callable[[], Any], scanner: Scanner) -> Any:
        try:
            return action()
        except ToolkitError:
            raise
        except (Exception, SystemExit) as failure:
            raise scanner.error(failure_diagnostics(failure, None, self._specs)[0].message) from None


def unshaped(parser: Parser, specs: Sequence[Document]) -> Parser:
    """Less %drop and %collapse, since a fold needs its brackets. As for `@1`, its window keeps every token."""
    tables = parser._tables._replace(dropped=(), collapsed=(), uses_locations=True)
    return Parser(_PersistentLexer(parser.lexer, specs), tables, parser._code, type(parser._driver))


def parse_text(parser: Parser, document: Document, params: Names, specs: Sequence[Document]) -> ParsedText:
    parsed = ParsedText(document)
    try:
        window = parser._window_to_parse(document, params)
        loop = parser._driver.tree_loop(window)
        if loop.advance():
            parsed.tree = parser._driver.tree(loop)
        elif isinstance(error := recover(parser._tables, window, loop.position), InputError):
            parsed.tree, parsed.diagnostics = error.tree, list(error.diagnostics)
        parsed.tokens += _tokens(window)
    except FAILURES as failure:  # of a block of code, before any token
        parsed.diagnostics += failure_diagnostics(failure, None, specs)
    if parsed.tokens and _is_failure(last := parsed.tokens[-1]):
        parsed.diagnostics += failure_diagnostics(last.value, last.span, specs)
    return parsed


def _tokens(window: Window) -> Iterator[Token]:
    """A scanner that is stuck gives the same error at each try, and END never comes."""
    errors_at: Counter[Span] = Counter()
    for token in map(window.token, count()):
        yield token
        if token.kind == INVALID:
            errors_at[token.span] += 1
        if token.kind == END or _is_failure(token) or (token.kind == INVALID and errors_at[token.span] > MAX_ERRORS):
            return


def _is_failure(token: Token) -> bool:
    return token.kind == INVALID and not isinstance(token.value, InputError)


def failure_diagnostics(failure: BaseException, span: Span | None, specs: Sequence[Document]) -> list[Diagnostic]:
    """What the user's code has raised, at the place of the text that it was working on."""
    if isinstance(failure, ToolkitError):
        return failure.diagnostics
    summary = next(line for line in traceback.format_exception_only(failure) if not line.startswith(" ")).strip()
    found = action_failure(failure, specs)
    frame = traceback.extract_tb(failure.__traceback__)[-1]
    place = found[0].span if found else f"{frame.filename}:{frame.lineno}"
    return [Diagnostic(say("the code at {place} stopped here: {error}", place=place, error=summary), span)]
