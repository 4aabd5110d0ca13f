"""The public face of a compiled .g file."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from .batches import batches, until_failure
from .buffer import DocumentFeed
from .depth import MAX_DEPTH, room_for
from .errors import Diagnostic, InputError, SpecError, ToolkitError
from .lexer import Lexer, Source, call_main, fresh
from .scanner import Scanner
from .syntax_errors import ParserTables, syntax_error
from .tokens import END, INVALID, KindsOnDemand, TokenTable
from .tree import Record, Tree

# Given the kinds and a second list, it returns the start symbol's function and one that tells the position.
Descent = Callable[[Any, list[Any]], tuple[Callable[[], Any], Callable[[], int]]]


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
        tokens = TokenTable()
        entries: list[Any] = []
        kinds = _read_all(scanner, tokens)
        self._descend(*self._build_tree(kinds, entries), kinds, tokens)
        return Record(entries, tokens).node(len(entries) - 4)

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
                    names["yyerror"](error.diagnostics[0].message)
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
        kinds: Any
        if self._interleaved or not isinstance(names["yyin"], DocumentFeed):
            kinds = KindsOnDemand(tokens, batches(scanner, use_runs=not self._steers_scanner))
        else:
            kinds = _read_all(scanner, tokens)
        start, position = fresh(self._run_actions, names)(kinds, tokens.values)
        # From now on, yyerror() in a grammar's action points at the last token that the parser took.
        scanner.last_parsed = lambda: tokens.token(max(position() - 1, 0)).span if tokens.kinds else None
        return self._descend(start, position, kinds, tokens)

    def _descend(self, start: Callable[[], Any], position: Callable[[], int], kinds: Any, tokens: TokenTable) -> Any:
        # Without left recursion, each nonterminal opens at most once for each token.
        depth = len(kinds) * len(self._tables.first) if isinstance(kinds, list) else MAX_DEPTH
        too_deep = False
        try:
            with room_for(depth):
                value = start()
            index = position()
            if self._tables.terminal_of.get(kinds[index]) == self._tables.end and (
                kinds[index] == END or kinds[index + 1] == END
            ):
                return value
        except Mismatch:
            pass
        except Exception as error:
            too_deep = isinstance(error, RecursionError) and _in_descent(error)
            if not too_deep:
                if not isinstance(error, ToolkitError) and not hasattr(error, "__notes__") and position():
                    error.add_note(f"after parsing up to {tokens.token(position() - 1).span}")
                raise
        index = position()
        if too_deep:
            message = f"the input nests too deeply: more than {MAX_DEPTH:,} rules are open here"
            raise InputError(Diagnostic(message, tokens.token(min(index, len(tokens.kinds) - 1)).span))
        if kinds[index] == INVALID:
            raise tokens.values[index]
        raise InputError(syntax_error(self._tables, tokens, index))


def _read_all(scanner: Scanner, tokens: TokenTable) -> list[str]:
    for batch in until_failure(scanner):
        tokens.add(batch)
        if batch[0][0] == INVALID:
            break
    return tokens.kinds


def _in_descent(error: RecursionError) -> bool:
    """Whether the parser's own functions, rather than an action's, fill the stack."""
    trace, depth = error.__traceback__, 0
    while trace:
        depth += trace.tb_frame.f_code.co_name.startswith("yyparse_")
        trace = trace.tb_next
    return depth > MAX_DEPTH // 2
