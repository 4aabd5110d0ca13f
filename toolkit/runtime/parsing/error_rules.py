"""yacc's way with errors, around the LR loop: `error` rules, and YYERROR and the like in actions."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, Literal, NoReturn

from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.namespace import is_users
from toolkit.runtime.parsing.lr_loop import LrLoop, Reduction
from toolkit.runtime.parsing.lr_machine import LrMachine
from toolkit.runtime.parsing.machine import EMPTY, expected
from toolkit.runtime.parsing.mismatch import Mismatch, unexpected
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID
from toolkit.text.diagnostics import Diagnostic

YACC_CONTROLS = ("yyerrok", "yyclearin", "YYRECOVERING", "YYERROR", "YYABORT", "YYACCEPT")
_QUIET = 3  # tokens to shift after an error before another is reported


class _Jump(BaseException):
    """Leaves an action, past any `except Exception` in it."""

    def __init__(self, kind: Literal["error", "abort", "accept"], value: Any = None) -> None:
        self.kind, self.value = kind, value


class YaccRun:
    """Each method with a name of yacc's is that name in the spec's namespace."""

    def __init__(self, loop: LrLoop, tables: ParserTables, scanner: Scanner) -> None:
        self._loop, self._tables, self._scanner = loop, tables, scanner
        self._names = scanner.names
        self._loud_from = 0  # the position from which errors are reported again
        self._error_start = 0  # the first token that the `error` symbol covers
        self._reported: list[Diagnostic] = []
        self._known = [0], 0  # the states at some position, from which to replay the tokens

    def yyerrok(self) -> None:
        self._loud_from = 0

    def yyclearin(self) -> None:
        loop = self._loop
        if loop.has_lookahead and loop.kinds[loop.position] != END:
            self._discard()

    def YYRECOVERING(self) -> bool:
        return self._loop.position < self._loud_from

    def YYERROR(self) -> NoReturn:
        raise _Jump("error")

    def YYABORT(self) -> NoReturn:
        raise _Jump("abort")

    def YYACCEPT(self, value: Any = None) -> NoReturn:
        raise _Jump("accept", value)

    def value(self, reductions: Sequence[Reduction]) -> Any:
        """Of the start symbol."""
        loop = self._loop
        self._offer_controls()
        while True:
            try:
                if loop.advance(reductions):
                    return loop.values[1] if len(loop.values) > 1 else None
                self._on_syntax_error()
            except _Jump as jump:
                if jump.kind == "accept":
                    return jump.value
                if jump.kind == "error":
                    self._names["yynerrs"] += 1
                if jump.kind == "abort" or not loop.tables.error:
                    raise self._aborted() from None
                self._error_start = loop.pop(loop.size)
            except (Mismatch, InputError):
                raise
            except Exception as error:
                loop.tokens.note_progress(error, loop.position)
                raise
            self._shift_error()

    def _offer_controls(self) -> None:
        names, loop, scanner = self._names, self._loop, self._scanner
        names.update({name: getattr(self, name) for name in YACC_CONTROLS}, yynerrs=0)
        if loop.tables.error and not is_users(names, "yyerror"):
            names["yyerror"] = lambda message: self._report(scanner.error(str(message)).diagnostics[0])
        scanner.last_parsed = lambda: loop.tokens.span_before(loop.position)

    def _on_syntax_error(self) -> None:
        loop = self._loop
        if not loop.tables.error:
            raise Mismatch
        self._error_start = loop.position
        kind, value = loop.kinds[loop.position], loop.tokens.values[loop.position]
        if kind == INVALID and not isinstance(value, InputError):  # the exception of a scanner's action
            raise value
        if not self.YYRECOVERING():
            self._names["yynerrs"] += 1
            self._report(value.diagnostics[0] if kind == INVALID else self._explained())
        shifted_nothing = loop.position + _QUIET == self._loud_from  # since the last error
        if shifted_nothing or kind == INVALID:
            if kind == END:
                raise self._aborted()
            self._discard()

    def _discard(self) -> None:
        self._loop.position += 1
        self._loop.has_lookahead = False
        self._loud_from += 1

    def _shift_error(self) -> None:
        loop = self._loop
        while (state := loop.tables.actions[loop.states[-1]].get(loop.tables.error or "", 0)) <= 0:
            if len(loop.states) == 1:
                raise self._aborted()
            self._error_start = loop.pop(1)
        loop.push(state, None, self._error_start)
        self._loud_from = loop.position + _QUIET
        self._known = loop.states.copy(), loop.position

    def _explained(self) -> Diagnostic:
        """Default reductions forget some of what could have come, so the tokens are replayed without them."""
        loop, labels, terminal_of = self._loop, self._tables.labels, self._tables.terminal_of
        machine = LrMachine(loop.tables)
        states, start = self._known
        stack = machine.stacks.push_all(states, EMPTY)
        for index in range(start, loop.position):
            following = machine.shift(stack, terminal_of.get(loop.kinds[index], INVALID))
            if not following:  # an action has dropped a token
                stack = machine.stacks.push_all(loop.states, EMPTY)
                break
            stack = following
        wanted = {name: labels[name] for name in expected(machine, stack, labels)}
        previous = loop.tokens.token(loop.position - 1) if loop.position else None
        return unexpected(loop.tokens.token(loop.position), previous, wanted, terminal_of)

    def _report(self, diagnostic: Diagnostic) -> None:
        self._reported.append(diagnostic)
        if is_users(self._names, "yyerror"):
            self._names["yyerror"](diagnostic.message)
        else:
            sys.stdout.flush()
            print(diagnostic, file=sys.stderr)

    def _aborted(self) -> Aborted:
        return Aborted(*self._reported or self._scanner.error("an action stops the parse here").diagnostics)
