"""yacc's way with errors, around the LR loop: `error` rules, and YYERROR and the like in actions."""

from __future__ import annotations

import sys
from typing import Any, Literal, NoReturn

from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.namespace import is_users
from toolkit.runtime.parsing.incomplete import is_incomplete
from toolkit.runtime.parsing.lr_loop import LrLoop
from toolkit.runtime.parsing.mismatch import Mismatch, unexpected_at
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic

YACC_CONTROLS = ("yyerrok", "yyclearin", "YYRECOVERING", "YYERROR", "YYABORT", "YYACCEPT")
_QUIET = 3  # tokens to shift after an error before another is reported


class _Jump(BaseException):
    """Leaves an action, past any `except Exception` in it."""

    def __init__(self, kind: Literal["error", "abort", "accept"], value: Any = None) -> None:
        self.kind, self.value = kind, value


class YaccRun:
    """Each method with a name of yacc's is that name in the spec's namespace."""

    def __init__(self, loop: LrLoop, tables: ParserTables, moves: ShiftReduceTables, scanner: Scanner) -> None:
        self._loop, self._tables, self._scanner = loop, tables, scanner
        self._moves, self._names = moves, scanner.names
        self._loud_from = 0  # the position from which errors are reported again
        self._error_start = 0  # the first token that the `error` symbol covers
        self._reported: list[Diagnostic] = []
        self._has_dropped = False  # an action has thrown a token away
        self._is_incomplete = False  # more input could have mended the first error

    def yyerrok(self) -> None:
        self._loud_from = 0

    def yyclearin(self) -> None:
        loop = self._loop
        if loop.has_lookahead and loop.tokens.kind(loop.position) != END:
            self._raise_failure(loop.tokens.token(loop.position))
            self._discard()
            self._has_dropped = True
            self._resume()

    def YYRECOVERING(self) -> bool:
        return self._loop.position < self._loud_from

    def YYERROR(self) -> NoReturn:
        raise _Jump("error")

    def YYABORT(self) -> NoReturn:
        raise _Jump("abort")

    def YYACCEPT(self, value: Any = None) -> NoReturn:
        raise _Jump("accept", value)

    def value(self) -> Any:
        """Of the start symbol."""
        loop = self._loop
        while True:
            try:
                if loop.advance():
                    return loop.result()
                self._on_syntax_error()
            except _Jump as jump:
                if jump.kind == "accept":
                    return jump.value
                if jump.kind == "error":
                    self._names["yynerrs"] += 1
                size, loop.failed_rule_size = loop.failed_rule_size, -1
                if jump.kind == "abort" or not self._moves.error or size < 0:  # only a rule can be given up
                    raise self._aborted() from None
                self._pop(size)
            self._shift_error()

    def offer_controls(self) -> None:
        names, scanner = self._names, self._scanner
        names.update({name: getattr(self, name) for name in YACC_CONTROLS}, yynerrs=0)
        if self._moves.error and not is_users(names, "yyerror"):
            names["yyerror"] = lambda message: self._report(scanner.error(str(message)).diagnostics[0])

    def _on_syntax_error(self) -> None:
        loop = self._loop
        if not self._moves.error and not self._has_dropped:
            raise Mismatch
        if loop.tokens.ambiguity:
            raise InputError(loop.tokens.ambiguity)
        self._error_start = loop.position
        token = loop.tokens.token(loop.position)
        kind, value = token.kind, token.value
        self._raise_failure(token)
        if not self._names["yynerrs"]:
            self._is_incomplete = is_incomplete(self._tables, loop.tokens, loop.position, loop.position)
        if not self._moves.error:  # no repair can be tried, since the tokens no longer tell what the parser did
            error = value if kind == INVALID else InputError(self._explained())
            error.incomplete = self._is_incomplete
            raise error
        if not self.YYRECOVERING():
            self._names["yynerrs"] += 1
            self._report(value.diagnostics[0] if kind == INVALID else self._explained())
        shifted_nothing = loop.position + _QUIET == self._loud_from  # since the last error
        if shifted_nothing or kind == INVALID:
            if kind == END:
                raise self._aborted()
            self._discard()

    def _raise_failure(self, token: Token) -> None:
        """The exception of a scanner's action is no token to skip."""
        if token.kind == INVALID and not isinstance(token.value, InputError):
            raise token.value

    def _discard(self) -> None:
        self._loop.position += 1
        self._loop.has_lookahead = False
        self._loud_from += 1

    def _pop(self, size: int) -> None:
        self._error_start = self._loop.first_token(-size)
        self._loop.pop(size)

    def _shift_error(self) -> None:
        """Pop down to a state that takes `error`, and shift it."""
        loop = self._loop
        for depth, state in enumerate(reversed(loop.states)):
            if (following := self._moves.actions[state].get(self._moves.error or "", 0)) > 0:
                if depth:
                    self._pop(depth)
                loop.push(following, None, self._error_start)
                self._loud_from = loop.position + _QUIET
                self._resume()
                return
        raise self._aborted()

    def _resume(self) -> None:
        """The parser has left the rules' path, so what was worked out along it no longer holds."""
        self._loop.tokens.resume(self._loop.states, self._loop.position)
        self._loop.follow([])

    def _explained(self) -> Diagnostic:
        """Default reductions forget some of what could have come, so this asks for the stack from before them."""
        loop = self._loop
        machine = machine_for(self._moves, loop.tokens.stack_before(loop.position) or loop.states)
        return unexpected_at(self._tables, loop.tokens.token, loop.position, machine, machine.stacks.base)

    def _report(self, diagnostic: Diagnostic) -> None:
        self._reported.append(diagnostic)
        if is_users(self._names, "yyerror"):
            self._names["yyerror"](diagnostic.message)
        else:
            sys.stdout.flush()
            print(diagnostic, file=sys.stderr)

    def _aborted(self) -> Aborted:
        error = Aborted(*self._reported or self._scanner.error(say("an action stops the parse here")).diagnostics)
        error.incomplete = self._is_incomplete
        return error
