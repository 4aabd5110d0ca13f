"""The public face of a compiled grammar."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, cast

from toolkit.runtime.arguments import StartError, named_arguments, refuse_missing, refuse_unknown, unknown_start
from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.lexer import Lexer, Source, run_block
from toolkit.runtime.namespace import GeneratedCode, Names, bound_to, call_main, is_users
from toolkit.runtime.parsing.driver import Driver
from toolkit.runtime.parsing.error_rules import YaccRun
from toolkit.runtime.parsing.glr.splits import all_choices
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.lr_loop import LrLoop
from toolkit.runtime.parsing.mismatch import Mismatch
from toolkit.runtime.parsing.python_driver import PythonDriver
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables, starting_from
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.pushing.push import Push, start_push
from toolkit.runtime.recovery.listener import Listener
from toolkit.runtime.recovery.replay import recover
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.supply import is_token_source, supply_from_yylex, supply_tokens
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, SpecError, ToolkitError


def no_actions_note() -> Diagnostic:
    message = say(
        "`parse` runs none of the grammar's actions, which steer the scanner here: `run` may get other tokens"
    )
    return Diagnostic(message, severity="note")


class Parser:
    """A scanner and a parser, which run in step. It keeps nothing of a run, so threads may share it."""

    def __init__(
        self,
        lexer: Lexer,
        tables: ParserTables,
        code: GeneratedCode,
        driver_class: type[Driver] = PythonDriver,
        recipe: Any = (),
    ) -> None:
        self.lexer = lexer
        self._tables, self._code = tables, code
        self._driver = driver_class(tables, code)
        self._recipe = recipe  # how pickle makes it again
        self._by_start: dict[str, Parser] = {}
        self._general: Callable[[], Parser] | None = None  # makes the GLR parser of the same specs

    def __reduce__(self) -> Any:
        return self._recipe

    def parse(self, source: Source | Iterable[Token], *, start: str | None = None, **params: Any) -> Tree:
        """The syntax tree of a text, a document, an open file or tokens. The grammar's actions do not run."""
        if self._tables.feeds_back and not is_token_source(source):
            warnings.warn(no_actions_note().message, stacklevel=2)
        return self._from(start)._tree(source, params)

    def trees(self, source: Source | Iterable[Token], *, start: str | None = None, **params: Any) -> Iterator[Tree]:
        """Every tree that precedence allows, each built when it is asked for. A syntax error is raised at once."""
        if self._tables.drops_readings:
            if not self._general:
                message = say("`trees` needs the method glr here, since this grammar has conflicts")
                raise SpecError(Diagnostic(message))
            return self._general().trees(source, start=start, **params)
        if self._tables.feeds_back and not is_token_source(source):
            warnings.warn(no_actions_note().message, stacklevel=2)
        return self._from(start)._trees(source, params)

    def _trees(self, source: Any, params: Names) -> Iterator[Tree]:
        moves = self._tables.moves
        if not isinstance(moves, ShiftReduceTables) or not moves.splits:
            return iter([self._tree(source, params)])
        tokens = self._window_to_parse(source, params)
        readings = all_choices(self._tables, moves, tokens)
        if isinstance(readings, int):
            raise recover(self._tables, tokens, readings)
        return (self._tree_of_reading(tokens, choices) for choices in readings)

    def _tree_of_reading(self, tokens: Window, choices: list[int]) -> Tree:
        loop = self._driver.tree_loop(tokens)
        loop.follow(choices)
        loop.advance()
        return self._driver.tree(loop)

    def _window_to_parse(self, source: Any, params: Names) -> Window:
        is_text = not is_token_source(source)
        if is_text and self._tables.needed_to_scan:
            refuse_missing(params, self._tables.needed_to_scan)
        if self._tables.serves_scanner or params or not is_text:
            scanner = self._open(source, False, params, runs_blocks=is_text)
        else:
            scanner = self.lexer._open(source)
        if self._tables.dropped:
            scanner.count_as_skipped(self._tables.dropped)
        return self._driver.open_window(scanner, forgets=False)

    def _tree(self, source: Any, params: Names) -> Tree:
        tokens = self._window_to_parse(source, params)
        loop = self._driver.tree_loop(tokens)
        if loop.advance():
            return self._driver.tree(loop)
        position = loop.position
        del loop  # with all that it has built
        raise recover(self._tables, tokens, position)

    def run(self, source: Source | Iterable[Token], *, start: str | None = None, **params: Any) -> Any:
        """Run the grammar's actions, and return the value of the start symbol."""
        if start is not None:
            return self._from(start).run(source, **params)
        if self._tables.needed_to_run:
            refuse_missing(params, self._tables.needed_to_run)
        return self._run(self._open(source, not self._tables.uses_locations, params))

    def push(self, *, start: str | None = None, **params: Any) -> Push:
        """Like `run`, for a text that comes piece by piece."""
        if start is not None:
            return self._from(start).push(**params)
        refuse_missing(params, self._tables.needed_to_run)

        def begin(feed: Source) -> tuple[Loop, Callable[[], Any]]:
            scanner = self._open(feed, not self._tables.uses_locations, params)
            loop = self._driver.pausing_loop(self._window_to_run(scanner), scanner.names)
            return loop, partial(_value_of, loop, self._yacc_run(loop, scanner), scanner)

        return start_push(self.lexer._tables, self._tables, begin)

    def main(self, source: Source | Iterable[Token], *, start: str | None = None, **params: Any) -> int:
        """Run like a compiled program: the specs' `main()`, or else `yyparse()`. Returns the exit status."""
        return self._main(source, start, params)

    def _main(self, source: Any, start: str | None, params: Names) -> int:
        tables = self._tables
        scanner = self._open(source, not tables.uses_locations, params)
        names = scanner.names
        last_resort = 0  # the status, if main() gives none

        def yyparse(*values: Any, **named: Any) -> int:
            nonlocal last_resort
            parser = self._from(named.pop("start", start))
            named |= named_arguments(values, tables.parameters)
            refuse_unknown(named, tables.parameters)
            refuse_missing(params | named, tables.needed_to_run)
            names.update(named)
            if tables.has_own_yylex and not is_token_source(source):
                supply_from_yylex(scanner, tables)
            status = parser._parse_and_report(scanner)
            last_resort = last_resort or status
            return status

        names["yyparse"] = yyparse
        status = call_main(names) if "main" in names else yyparse()
        return last_resort if status is None else status

    def _from(self, start: str | None) -> Parser:
        """The same parser, for one of its start symbols."""
        if start is None or start == self._tables.start:
            return self
        if start not in self._by_start:
            if start not in self._tables.entries:
                raise StartError(unknown_start(start, list(self._tables.entries)))
            tables = starting_from(self._tables, start)
            self._by_start[start] = Parser(self.lexer, tables, self._code, type(self._driver))
        return self._by_start[start]

    def _open(self, source: Any, forgets: bool, params: Names, runs_blocks: bool = True) -> Scanner:
        """The parameters come after the blocks, which may give them defaults."""
        is_text = not is_token_source(source)
        scanner = self.lexer._open(source if is_text else "", forgets=forgets, is_steered=self._tables.steers_scanner)
        if not is_text:
            supply_tokens(scanner, source)
        if runs_blocks and "yyparser_code" in self._code:
            run_block(scanner, self._code["yyparser_code"])
        if params:
            refuse_unknown(params, self._tables.parameters)
            scanner.names.update(params)
        if is_text and self._tables.has_own_yylex:
            supply_from_yylex(scanner, self._tables)
        return scanner

    def _run(self, scanner: Scanner, listener: Listener | None = None) -> Any:
        tokens = self._window_to_run(scanner)
        loop = self._driver.value_loop(tokens, scanner.names)
        try:
            return _value_of(loop, self._yacc_run(loop, scanner), scanner)
        except Mismatch:
            position = loop.position
        del loop
        raise recover(self._tables, tokens, position, listener)

    def _window_to_run(self, scanner: Scanner) -> Window:
        if self._tables.has_c_actions:
            help = say("`parse` builds its tree; `toolkit run` builds and runs the C")
            raise SpecError(Diagnostic(say("this grammar's actions are C, which cannot run here"), help=help))
        if "yyinitial_action" in self._code:
            bound_to(scanner.names, self._code["yyinitial_action"])()
        return self._driver.open_window(scanner, scanner.forgets and not scanner.buffer.is_in_memory)

    def _yacc_run(self, loop: Loop, scanner: Scanner) -> YaccRun | None:
        tables = self._tables
        if not tables.uses_yacc_controls:
            return None
        run = YaccRun(cast(LrLoop, loop), tables, cast(ShiftReduceTables, tables.moves), scanner)
        run.offer_controls()
        return run

    def _parse_and_report(self, scanner: Scanner) -> int:
        names = scanner.names
        names["yynerrs"] = 0
        listener = Listener(names) if is_users(names, "yyerror") else None
        try:
            self._run(scanner, listener)
        except Aborted:
            return 1
        except InputError as error:
            if listener:
                listener.tell_the_rest(error.diagnostics)
            else:
                names["yynerrs"] += sum(each.severity == "error" for each in error.diagnostics)
                sys.stdout.flush()
                print(error, file=sys.stderr)
            return 1
        return 0


def _value_of(loop: Loop, yacc_run: YaccRun | None, scanner: Scanner) -> Any:
    """Of the start symbol. It raises Mismatch at a syntax error."""
    outer, scanner.parser = scanner.parser, loop
    try:
        if yacc_run:
            return yacc_run.value()
        if loop.advance():
            return loop.result()
    except Exception as error:
        if not isinstance(error, ToolkitError | Mismatch) and not hasattr(error, "__notes__") and loop.position:
            error.add_note(say("after parsing up to {place}", place=loop.tokens.span_before(loop.position)))
        raise
    finally:
        scanner.parser = outer
    raise Mismatch
