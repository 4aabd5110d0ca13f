"""The public face of a compiled .g file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.lexer import Lexer, Source, call_main, fresh
from toolkit.runtime.parsing.depth import without_collector
from toolkit.runtime.parsing.descent import Descent
from toolkit.runtime.parsing.shift_reduce import ShiftReduce
from toolkit.runtime.scanning.batches import until_failure
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import INVALID, Batch, KindsOnDemand, TokenColumns
from toolkit.runtime.trees.tree import NodeRecord, Tree
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.feeds import DocumentFeed


class Parser:
    """A scanner and a parser. It keeps nothing between runs, so threads may share it."""

    def __init__(
        self,
        lexer: Lexer,
        engine: Descent | ShiftReduce,
        user_code: Callable[[], None],
        is_in_c: bool,
        interleaved: bool,
        steers_scanner: bool,
        recipe: tuple[Any, ...] | str = (),
    ) -> None:
        self.lexer = lexer
        self._engine = engine
        self._is_in_c = is_in_c
        self._user_code = user_code
        self._interleaved = interleaved  # the order between the two files' actions can be observed
        self._steers_scanner = steers_scanner  # the grammar's code uses yytext, BEGIN or the like
        self._recipe = recipe

    def __reduce__(self) -> Any:
        return self._recipe

    def parse(self, source: Source) -> Tree:
        """The syntax tree of a text, a document or an open file. The grammar's actions do not run."""
        scanner = self._open(source) if self._interleaved else self.lexer._open(source)
        tokens, stream = TokenColumns(), until_failure(scanner)
        kinds = _read_ahead(stream, tokens)
        with without_collector():
            entries = self._engine.record(kinds, tokens, stream)
        shape = self._engine.tables.shape
        return shape.root(NodeRecord(entries, tokens, shape).node(len(entries) - 4))

    def run(self, source: Source) -> Any:
        """Run the grammar's actions, and return the value of the start symbol."""
        return self._run(self._open(source))

    def main(self, source: Source) -> int:
        """Run like a compiled program: the specs' `main()`, or else `yyparse()`. Returns the exit status."""
        scanner = self._open(source)
        names = scanner.names
        failed = False

        def yyparse() -> int:
            nonlocal failed
            try:
                self._run(scanner)
            except Aborted:
                failed = True
                return 1
            except InputError as error:
                failed = True
                sys.stdout.flush()
                if getattr(names["yyerror"], "__globals__", None) is names:
                    for diagnostic in error.diagnostics:
                        names["yyerror"](diagnostic.message)
                else:
                    print(error, file=sys.stderr)
                return 1
            return 0

        names["yyparse"] = yyparse
        status = call_main(names) if "main" in names else yyparse()
        return int(failed) if status is None else status

    def _open(self, source: Source) -> Scanner:
        scanner = self.lexer._open(source)
        fresh(self._user_code, scanner.names)()
        return scanner

    def _run(self, scanner: Scanner) -> Any:
        if self._is_in_c:
            help = "`parse` builds its tree; `toolkit run` builds and runs the C"
            raise SpecError(Diagnostic("this grammar's actions are C, which cannot run here", help=help))
        names, tokens = scanner.names, TokenColumns()
        stream = until_failure(scanner, use_runs=not self._steers_scanner)
        on_demand = self._interleaved or self._engine.reads_on_demand or not isinstance(names["yyin"], DocumentFeed)
        kinds = _read_ahead(stream, tokens) if not on_demand else KindsOnDemand(tokens, stream)
        # Someone at a terminal must hear of an error at once, not after typing the rest.
        is_typed = getattr(names["yyin"], "isatty", bool)()
        return self._engine.evaluate(scanner, kinds, tokens, iter(()) if is_typed else stream)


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
