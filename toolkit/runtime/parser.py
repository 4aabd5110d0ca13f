"""The public face of a compiled .g file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

from .batches import until_failure
from .buffer import DocumentFeed
from .depth import MAX_DEPTH, room_for
from .errors import Diagnostic, InputError, SpecError, ToolkitError
from .lexer import Lexer, Source, call_main, fresh
from .machine import ParserTables
from .recovery import Recovery
from .scanner import Scanner
from .tokens import END, INVALID, Batch, KindsOnDemand, TokenTable
from .tree import Record, Tree

# Given the kinds and what to build with, it returns the start symbol's function and one that tells the position.
Descent = Callable[..., tuple[Callable[[], Any], Callable[[], int]]]


class Mismatch(Exception):
    """Raised by generated code when the current token does not fit."""


class Parser:
    """A scanner and an LL(1) parser. It keeps nothing between runs, so threads may share it."""

    def __init__(
        self,
        lexer: Lexer,
        tables: ParserTables,
        build_tree: Descent,
        run_actions: Descent | None,  # None if they are written in C
        user_code: Callable[[], None],
        interleaved: bool,
        steers_scanner: bool,
        recipe: tuple[Any, ...] = (),
    ) -> None:
        self.lexer = lexer
        self._tables = tables
        self._build_tree = build_tree
        self._run_actions = run_actions
        self._user_code = user_code
        self._interleaved = interleaved  # the order between the two files' actions can be observed
        self._steers_scanner = steers_scanner  # the grammar's code uses yytext, BEGIN or the like
        self._recipe = recipe

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def parse(self, source: Source) -> Tree:
        """The syntax tree of a text, a document or an open file. The grammar's actions do not run."""
        scanner = self._open(source) if self._interleaved else self.lexer._open(source)
        tokens, stream = TokenTable(), until_failure(scanner)
        entries: list[Any] = []
        kinds = _read_ahead(stream, tokens)
        self._descend(*self._build_tree(kinds, entries), kinds, tokens, stream)
        shape = self._tables.shape
        return shape.root(Record(entries, tokens, shape).node(len(entries) - 4))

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
        if self._run_actions is None:
            help = "`parse` builds its tree; to run actions, write them in Python"
            raise SpecError(Diagnostic("this grammar's actions are C, which cannot run here", help=help))
        names, tokens = scanner.names, TokenTable()
        stream = until_failure(scanner, use_runs=not self._steers_scanner)
        is_in_memory = isinstance(names["yyin"], DocumentFeed)
        kinds = _read_ahead(stream, tokens) if is_in_memory and not self._interleaved else KindsOnDemand(tokens, stream)
        start, position = fresh(self._run_actions, names)(kinds, tokens.values, tokens.span)
        # From now on, yyerror() in a grammar's action points at the last token that the parser took.
        scanner.last_parsed = lambda: tokens.token(max(position() - 1, 0)).span if tokens.kinds else None
        # Someone at a terminal must hear of an error at once, not after typing the rest.
        is_typed = getattr(names["yyin"], "isatty", bool)()
        return self._descend(start, position, kinds, tokens, iter(()) if is_typed else stream)

    def _descend(
        self,
        start: Callable[[], Any],
        position: Callable[[], int],
        kinds: Any,
        tokens: TokenTable,
        more: Iterator[Batch],
    ) -> Any:
        tables = self._tables
        # Without left recursion, each nonterminal opens at most once for each token.
        depth = len(kinds) * len(tables.rules) if isinstance(kinds, list) else MAX_DEPTH
        too_deep = False
        try:
            with room_for(depth):
                value = start()
            kind = kinds[position()]
            if kind == END or (tables.terminal_of.get(kind) == tables.end and kinds[position() + 1] == END):
                return value
        except Mismatch:
            pass
        except Exception as error:
            too_deep = isinstance(error, RecursionError) and _in_descent(error)
            if not too_deep:
                if not isinstance(error, ToolkitError) and not hasattr(error, "__notes__") and position():
                    error.add_note(f"after parsing up to {tokens.token(position() - 1).span}")
                raise
        if too_deep:
            message = f"the input nests too deeply: more than {MAX_DEPTH:,} rules are open here"
            raise InputError(Diagnostic(message, tokens.token(min(position(), len(tokens.kinds) - 1)).span))
        raise Recovery(tables, tokens, more).error()


def _read_ahead(stream: Iterator[Batch], tokens: TokenTable) -> list[str]:
    """Up to the end, or to the first token where the parser is sure to stop."""
    for batch in stream:
        tokens.add(batch)
        if batch[0][0] == INVALID:
            break
    return tokens.kinds


def _in_descent(error: RecursionError) -> bool:
    """Whether the parser's own functions, rather than an action's, fill the stack."""
    trace, depth = error.__traceback__, 0
    while trace:
        depth += trace.tb_frame.f_code.co_name.startswith("yyparse")
        trace = trace.tb_next
    return depth > MAX_DEPTH // 2
