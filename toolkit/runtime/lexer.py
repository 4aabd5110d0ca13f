"""The public face of a compiled .l file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from io import TextIOBase
from itertools import chain
from typing import IO, Any

from toolkit.runtime.arguments import ParameterError
from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.namespace import GeneratedCode, Names, bound_to, call_main, import_all, is_named_in, module_names
from toolkit.runtime.own_classes import explain_own_classes
from toolkit.runtime.scanning.automaton import Automaton
from toolkit.runtime.scanning.controls import FLEX_NAMES, first_names, offer_controls
from toolkit.runtime.scanning.runs import RunScanner
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.scanning.unfinished import open_ends
from toolkit.runtime.scanning.yields import with_yields
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed

Source = str | Document | IO[str] | IO[bytes] | TextIOBase


class Lexer:
    """A scanner. It keeps nothing between runs, so threads may share it."""

    def __init__(
        self, tables: ScannerTables, code: GeneratedCode, scanner_class: type[Scanner] = RunScanner, recipe: Any = ()
    ) -> None:
        self._tables, self._code, self._scanner_class = tables, code, scanner_class
        self._recipe = recipe  # how pickle makes it again

    @cached_property
    def _automaton(self) -> Automaton:
        return self._scanner_class.automaton_class(self._tables)

    @cached_property
    def _first_names(self) -> Names:
        return module_names(self._code) | first_names(self._tables)

    def __reduce__(self) -> Any:
        return self._recipe

    def tokens(self, source: Source, *, with_end: bool = False, **params: Any) -> Iterator[Token]:
        """The tokens of a text, a document or an open file.

        The first character that no rule matches raises InputError, which also lists the later ones.
        `with_end` adds a last token of kind "", whose `leading` is what follows the others.
        The `params` are globals for the actions, as a parser's run would give them.
        """
        for name in params:
            if not is_named_in(self._code, name):
                raise ParameterError(Diagnostic(say("the scanner's code does not use {name}", name=name)))
        scanner = self._open(source, is_steered=bool(params))
        scanner.names.update(params)
        return chain.from_iterable(_valid(scanner, with_end))

    def run(self, source: Source, output: IO[str] | None = None) -> int:
        """Run as a filter, like a compiled flex program: `main()` if the spec has one, else to the end.

        ECHO and unmatched characters go to `output`, by default `sys.stdout`. The result is the exit status.
        """
        scanner = self._open(source, output, is_filter=True, forgets=True)
        if "main" in scanner.names:
            return call_main(scanner.names) or 0
        while scanner.lex():
            pass
        return 0

    def _open(
        self,
        source: Source,
        output: IO[str] | None = None,
        is_filter: bool = False,
        forgets: bool = False,
        is_steered: bool = False,
    ) -> Scanner:
        """It `is_steered` if a grammar's code may use flex's names."""
        tables, code = self._tables, self._code
        names = self._first_names.copy()
        names["yyin"], names["yyout"] = _as_yyin(source, "yyin" in tables.flex_names), output or sys.stdout
        scanner = self._scanner_class(self._automaton, names, is_filter, forgets, tables.is_private and not is_steered)
        if not forgets:
            scanner.keep_gaps()
        if tables.indented:
            scanner.start_indentation()
        if tables.flex_names:
            offer_controls(scanner)
        if "yyscanner_actions" in code:
            scanner.actions, scanner.converters, scanner.on_entry = run_block(scanner, code["yyscanner_actions"])
            if tables.yielding:
                scanner.actions = with_yields(scanner, scanner.actions)
        if "yyscanner_epilogue" in code:
            run_block(scanner, code["yyscanner_epilogue"])
        return scanner


def _as_yyin(source: Source, must_be_file: bool) -> Any:
    if isinstance(source, str):
        return DocumentFeed(Document(source)) if must_be_file else Document(source)
    if isinstance(source, Document):
        return DocumentFeed(source) if must_be_file or type(source) is not Document else source
    if not hasattr(source, "read"):
        raise TypeError(
            say("the input must be a str, a Document or an open file, not {name}", name=type(source).__name__)
        )
    return source


def run_block(scanner: Scanner, block: Callable[..., Any]) -> Any:
    """Run the generated function that holds some `%{ %}` blocks, or a last section."""

    def import_all_from(module: str) -> None:
        import_all(scanner.names, FLEX_NAMES.union(scanner.tables.starts), module)

    result = bound_to(scanner.names, block)(import_all_from)
    explain_own_classes(block, scanner.names)
    return result


def _valid(scanner: Scanner, with_end: bool) -> Iterator[Iterable[Token]]:
    groups = scanner.groups()
    for group in groups:
        if type(group) is not tuple or group[0].kind not in (END, INVALID):
            yield group
        elif group[0].kind == INVALID:
            errors, incomplete = group[0].value.diagnostics, any(open_ends(scanner, group[0]))
            for token in chain.from_iterable(groups):
                if token.kind == INVALID:
                    errors += token.value.diagnostics
                if len(errors) >= MAX_ERRORS:
                    break
            error = InputError(*dict.fromkeys(errors))
            error.incomplete = incomplete
            raise error
        elif with_end:
            yield group
