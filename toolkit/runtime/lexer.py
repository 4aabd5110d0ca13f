"""The public face of a compiled .l file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from io import TextIOBase
from itertools import chain
from types import FunctionType
from typing import IO, Any

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.scanning.batches import batches
from toolkit.runtime.scanning.controls import Controls
from toolkit.runtime.scanning.scanner import Scanner, ScannerTables
from toolkit.runtime.trees.tokens import END, INVALID, Batch, Token, tokens_of
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed

Source = str | Document | IO[str] | IO[bytes] | TextIOBase


def fresh(code: Callable[..., Any], names: dict[str, Any]) -> Any:
    """The generated function `code`, with `names` as its globals: each run has a namespace of its own."""
    for name, value in code.__globals__.get("yynamespace", code.__globals__).items():
        names.setdefault(name, value)
    return FunctionType(code.__code__, names)


class Lexer:
    """A scanner. It keeps nothing between runs, so threads may share it."""

    def __init__(
        self,
        tables: ScannerTables,
        actions: Callable[[], Any],
        user_code: Callable[[], None],
        recipe: tuple[Any, ...] | str = (),
    ) -> None:
        self._tables = tables
        self._actions = actions
        self._user_code = user_code
        self._recipe = recipe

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
        scanner = self._prepare(source, output, is_filter=True)
        fresh(self._user_code, scanner.names)()
        if "main" in scanner.names:
            return call_main(scanner.names) or 0
        while scanner.lex():
            pass
        return 0

    def _open(self, source: Source) -> Scanner:
        scanner = self._prepare(source, None, is_filter=False)
        fresh(self._user_code, scanner.names)()
        return scanner

    def _prepare(self, source: Source, output: IO[str] | None, is_filter: bool) -> Scanner:
        if isinstance(source, str):
            source = Document(source)
        if not isinstance(source, Document) and not hasattr(source, "read"):
            raise TypeError(f"the input must be a str, a Document or an open file, not {type(source).__name__}")
        file = DocumentFeed(source) if isinstance(source, Document) else source
        scanner = Scanner(self._tables, {"yyin": file, "yyout": output or sys.stdout}, is_filter)
        Controls(scanner)
        scanner.actions = fresh(self._actions, scanner.names)()
        return scanner


def call_main(names: dict[str, Any]) -> int | None:
    """Call the spec's `main()` or `main(argv)`, and give the status that it returns, if any."""
    main = names["main"]
    required = main.__code__.co_argcount - len(main.__defaults__ or ())
    status = main(sys.argv) if required else main()
    return status if isinstance(status, int) else None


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
