"""The public face of a compiled .l file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from functools import partial
from io import TextIOBase
from itertools import chain
from typing import IO, Any

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.namespace import GeneratedCode, bound_to, call_main, import_all
from toolkit.runtime.scanning.automaton import Automaton
from toolkit.runtime.scanning.batches import batches
from toolkit.runtime.scanning.controls import FLEX_NAMES, offer_controls
from toolkit.runtime.scanning.scanner import Actions, Scanner
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.trees.tokens import END, INVALID, Batch, Token, tokens_of
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed

Source = str | Document | IO[str] | IO[bytes] | TextIOBase


class Lexer:
    """A scanner. It keeps nothing between runs, so threads may share it."""

    def __init__(self, tables: ScannerTables, code: GeneratedCode, recipe: Any = ()) -> None:
        self._automaton = Automaton(tables)
        self._code = code
        self._recipe = recipe  # how pickle makes it again

    def __reduce__(self) -> Any:
        return self._recipe

    def tokens(self, source: Source) -> Iterator[Token]:
        """The tokens of a text, a document or an open file.

        The first character that no rule matches raises InputError, which also lists the later ones.
        """
        return chain.from_iterable(map(tokens_of, _valid(batches(self._open(source)))))

    def run(self, source: Source, output: IO[str] | None = None) -> int:
        """Run as a filter, like a compiled flex program: `main()` if the spec has one, else to the end.

        ECHO and unmatched characters go to `output`, by default `sys.stdout`. The result is the exit status.
        """
        scanner = self._open(source, output, is_filter=True)
        if "main" in scanner.names:
            return call_main(scanner.names) or 0
        while scanner.lex():
            pass
        return 0

    def _open(self, source: Source, output: IO[str] | None = None, is_filter: bool = False) -> Scanner:
        if isinstance(source, str):
            source = Document(source)
        if not isinstance(source, Document) and not hasattr(source, "read"):
            raise TypeError(f"the input must be a str, a Document or an open file, not {type(source).__name__}")
        file = DocumentFeed(source) if isinstance(source, Document) else source
        scanner = Scanner(self._automaton, {"yyin": file, "yyout": output or sys.stdout}, is_filter)
        offer_controls(scanner)
        scanner.actions = Actions(*run_block(scanner, self._code["yyscanner_actions"]))
        run_block(scanner, self._code["yyscanner_epilogue"])
        return scanner


def run_block(scanner: Scanner, block: Callable[..., Any]) -> Any:
    """Run the generated function that holds some `%{ %}` blocks, or a last section."""
    kept = FLEX_NAMES.union(scanner.tables.starts)
    return bound_to(scanner.names, block)(partial(import_all, scanner.names, kept))


def _valid(stream: Iterator[Batch]) -> Iterator[Batch]:
    for batch in stream:
        if batch[0][0] == INVALID:
            errors = batch[2][0].diagnostics
            for kinds, _, values, _ in stream:
                if kinds[0] == INVALID:
                    errors += values[0].diagnostics
                if len(errors) >= MAX_ERRORS:
                    break
            raise InputError(*dict.fromkeys(errors))
        if batch[0][0] != END:
            yield batch
