"""Each class here is a C type over the runtime's class of the same job: C has the fields and the hot methods."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from toolkit.native.layout import lay_out_contest, lay_out_dfa, lay_out_grammar
from toolkit.runtime.engine import extension
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.namespace import Names
from toolkit.runtime.parsing.driver import Driver
from toolkit.runtime.parsing.glr.splits import Splits
from toolkit.runtime.parsing.loop import Loop
from toolkit.runtime.parsing.stepping.context import MachineContext
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables, has_splits, longest_kind_of
from toolkit.runtime.parsing.window import NEVER, Window
from toolkit.runtime.scanning.automaton import Automaton
from toolkit.runtime.scanning.buffer import FORGETS_AFTER, Buffer
from toolkit.runtime.scanning.scanner import UNSET, Reject, Scanner, Terminate
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.documents import Document

extension.introduce(Token, Tree, Document, Reject, Terminate, InputError, UNSET, END, INVALID)


class NativeAutomaton(Automaton):
    @cached_property
    def dfa(self) -> object:
        return extension.dfa(*lay_out_dfa(self.tables))

    @cached_property
    def contest(self) -> tuple[Any, ...]:
        return lay_out_contest(self.tables)


class NativeBuffer(extension.Buffer, Buffer):  # type: ignore[misc]
    pass


class NativeScanner(extension.Scanner, Scanner):  # type: ignore[misc]
    automaton_class = NativeAutomaton
    buffer_class = NativeBuffer
    automaton: NativeAutomaton
    context: Any

    def rewind(self) -> None:
        self.buffer.restart(self.buffer.file)
        self.said_last_word = False
        if self.indentation:
            self.start_indentation()

    def groups(self) -> Iterator[Iterable[Token]]:
        while True:
            yield self
            if self.has_raised:
                return
            yield (self.stopper,)
            if self.stopper.kind == END:
                return


class NativeWindow(extension.Window, Window):  # type: ignore[misc]
    scanner: NativeScanner
    _parser_tables: ParserTables  # only if it guides the scanner, or for GLR

    def guide_scanner(self, tables: ParserTables, index: int = 0) -> None:
        """From here on it knows what the parser could take. The machine's stack is the one before this token."""
        self._parser_tables = tables
        self.scanner.context = self._context_before(index)
        for each in range(index, self.count):
            self.tell_context(self.kind(each))

    def _context_before(self, index: int) -> Any:
        return extension.Context(self, *self.scanner.automaton.contest, longest_kind_of(self._parser_tables))

    def tell_context(self, kind: str) -> None:
        """C does this itself, up to a token that does not fit."""
        context = self.scanner.context
        if isinstance(context, extension.Context):
            if kind == END or context.try_to_follow(kind):
                return
            context = self.scanner.context = MachineContext(self._parser_tables, context.stack())
        context.follow(kind)

    def resume(self, states: list[int], index: int) -> None:
        super().resume(states, index)
        if self.scanner.context:
            self.guide_scanner(self._parser_tables, index)

    def for_recovery(self, position: int) -> Window:
        if not self.is_fleeting:
            return self
        self.scanner.rewind()
        whole = NativeWindow(self.scanner, self.tables, NEVER, False)
        if self.scanner.context:
            whole.guide_scanner(self._parser_tables)
        whole.kind(position)
        return whole


class NativeGlrWindow(NativeWindow):
    """The step-by-step machine in C has one stack, so it is the Python one that follows these tokens."""

    _resumed: tuple[list[int], int] = [0], 0  # the last known states, and the token that they are before

    def stack_before(self, index: int) -> list[Any]:
        states, first = self._resumed
        return [*states, *map(self._parser_tables.terminal_of.get, map(self.kind, range(first, index)))]

    def _context_before(self, index: int) -> Any:
        return MachineContext(self._parser_tables, self.stack_before(index))

    def resume(self, states: list[int], index: int) -> None:
        self._resumed = states, index
        super().resume(states, index)


class NativeLoop(extension.Loop, Loop):  # type: ignore[misc]
    splits: Splits

    def choose(self) -> int:
        self.follow(self.splits.choices(self))
        return 0

    def open_symbols(self) -> int:
        return int(self.start_count or len(self.values))


class NativeDriver(Driver):
    @cached_property
    def _grammar(self) -> object:
        return extension.grammar(*lay_out_grammar(self.tables))

    @cached_property
    def _never_looks_back(self) -> bool:
        return not self.tables.uses_locations and not self.tables.uses_yacc_controls

    def open_window(self, scanner: Scanner, forgets: bool) -> Window:
        is_fleeting = self._never_looks_back and scanner.can_scan_twice()
        if has_splits(self.tables.moves):
            window: NativeWindow = NativeGlrWindow(scanner, self._grammar, NEVER, False)
            window._parser_tables = self.tables
        else:
            window = NativeWindow(scanner, self._grammar, FORGETS_AFTER if forgets else NEVER, is_fleeting)
        if scanner.supply:
            window.supply = ((each.kind, each.text, each.value, *each.span) for each in scanner.supply).__next__
        if scanner.tables.is_contextual:
            window.guide_scanner(self.tables)
        return window

    def tree_loop(self, tokens: Window) -> Loop:
        return self._loop(tokens, True)

    def _loop(self, tokens: Window, keeps_starts: bool) -> NativeLoop:
        loop, moves = NativeLoop(tokens, keeps_starts), self.tables.moves
        if isinstance(moves, ShiftReduceTables) and moves.splits:
            loop.splits = Splits(self.tables, moves)
        return loop

    def tree(self, loop: Any) -> Tree:
        moves = self.tables.moves
        symbol = moves.root if isinstance(moves, ShiftReduceTables) else None
        root: Tree = loop.root(symbol, symbol in self.tables.collapsed)
        return root

    def value_loop(self, tokens: Window, names: Names) -> Loop:
        loop = self._loop(tokens, self.tables.uses_locations)
        loop.reducers = self.reducers(loop, names)
        return loop
