"""The public face of a compiled grammar."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.lexer import Lexer, Source, run_block
from toolkit.runtime.namespace import GeneratedCode, call_main, is_users
from toolkit.runtime.parsing.depth import without_collector
from toolkit.runtime.parsing.descent import Descent
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.shift_reduce import ShiftReduce
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.recovery.replay import recover
from toolkit.runtime.scanning.batches import until_failure
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import INVALID, Batch, KindsOnDemand, TokenColumns
from toolkit.runtime.trees.tree import NodeRecord, Shape, Tree
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.feeds import DocumentFeed


class Parser:
    """A scanner and a parser. It keeps nothing between runs, so threads may share it."""

    def __init__(self, lexer: Lexer, tables: ParserTables, code: GeneratedCode, recipe: Any = ()) -> None:
        self.lexer = lexer
        self._tables = tables
        self._code = code
        self._recipe = recipe  # how pickle makes it again

    def __reduce__(self) -> Any:
        return self._recipe

    def parse(self, source: Source) -> Tree:
        """The syntax tree of a text, a document or an open file. The grammar's actions do not run."""
        scanner = self._open(source) if self._tables.interleave else self.lexer._open(source)
        tokens, stream = TokenColumns(), until_failure(scanner)
        kinds = _read_ahead(stream, tokens)
        try:
            with without_collector():
                entries = self._driver.record(kinds, tokens)
        except Mismatch:
            pass
        else:
            shape = Shape(frozenset(self._tables.dropped), frozenset(self._tables.collapsed))
            return shape.root(NodeRecord(entries, tokens, shape).node(len(entries) - 4))
        raise recover(self._tables, tokens, stream)

    def run(self, source: Source) -> Any:
        """Run the grammar's actions, and return the value of the start symbol."""
        return self._run(self._open(source))

    def main(self, source: Source) -> int:
        """Run like a compiled program: the specs' `main()`, or else `yyparse()`. Returns the exit status."""
        scanner = self._open(source)
        names = scanner.names
        last_resort = 0  # the status, if main() gives none

        def yyparse() -> int:
            nonlocal last_resort
            try:
                self._run(scanner)
            except InputError as error:
                if not isinstance(error, Aborted):
                    _report(error, names)
                last_resort = 1
                return 1
            return 0

        names["yyparse"] = yyparse
        status = call_main(names) if "main" in names else yyparse()
        return last_resort if status is None else status

    @cached_property
    def _driver(self) -> Descent | ShiftReduce:
        if isinstance(self._tables.moves, ShiftReduceTables):
            return ShiftReduce(self._tables, self._tables.moves, self._code)
        return Descent(self._tables, self._code)

    def _open(self, source: Source) -> Scanner:
        scanner = self.lexer._open(source)
        run_block(scanner, self._code["yyparser_code"])
        return scanner

    def _run(self, scanner: Scanner) -> Any:
        if self._tables.are_in_c:
            help = "`parse` builds its tree; `toolkit run` builds and runs the C"
            raise SpecError(Diagnostic("this grammar's actions are C, which cannot run here", help=help))
        source, tokens = scanner.names["yyin"], TokenColumns()
        stream = until_failure(scanner, use_runs=not self._tables.steer_scanner)
        on_demand = self._tables.interleave or self._driver.reads_on_demand or not isinstance(source, DocumentFeed)
        kinds = KindsOnDemand(tokens, stream) if on_demand else _read_ahead(stream, tokens)
        try:
            return self._driver.evaluate(scanner, kinds, tokens)
        except Mismatch:
            # Someone at a terminal must hear of an error at once, not after typing the rest.
            is_typed = hasattr(source, "isatty") and source.isatty()
        raise recover(self._tables, tokens, iter(()) if is_typed else stream)


def _report(error: InputError, names: dict[str, Any]) -> None:
    sys.stdout.flush()
    if is_users(names, "yyerror"):
        for diagnostic in error.diagnostics:
            names["yyerror"](diagnostic.message)
    else:
        print(error, file=sys.stderr)


def _read_ahead(stream: Iterator[Batch], tokens: TokenColumns) -> Any:
    """Up to the end, or to the first token where the parser is sure to stop."""
    batches = []
    for batch in stream:
        batches.append(batch)
        if batch[0][0] == INVALID:
            for each in batches:
                tokens.add(each)
            break
    else:
        tokens.add_all(batches)
    return tokens.kinds
