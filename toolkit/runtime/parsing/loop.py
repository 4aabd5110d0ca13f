"""One parse under way, under either method and either engine."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parsing.window import Window
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.limits import INPUT_NESTING

Reducer = Callable[[], Any] | None  # computes a value from those on the stack; None keeps the first


class Loop:
    """It looks at a token only where it has a choice to make, and runs each action as soon as its turn has come."""

    tokens: Window
    position: int  # of the next token to take
    states: list[Any]  # the LR states, or the LL(1) symbols to come
    values: list[Any]  # one for each symbol, above a None

    def advance(self) -> bool:
        """Up to the end, which gives True, or to a syntax error."""
        raise NotImplementedError

    def first_token(self, offset: int) -> int:
        """Of the symbol at an offset from the top of the stack. For 0, the next one."""
        raise NotImplementedError

    def height(self) -> int:
        return len(self.states)

    def state_at(self, height: int) -> int:
        state: int = self.states[height]
        return state

    def follow(self, choices: list[int]) -> None:
        """The actions that a GLR loop is to take at its next cells with several, in the place of any others."""
        raise NotImplementedError

    def open_symbols(self) -> int:
        return len(self.values)

    def result(self) -> Any:
        return self.values[1] if len(self.values) > 1 else None

    def span(self, first: int, stop: int) -> Span:
        """Of the symbols between two offsets from the top of the stack."""
        return self.tokens.span(self.first_token(first), self.first_token(stop))

    def check_nesting(self) -> int:
        """Gives the limit, if the stack is within it."""
        most = INPUT_NESTING.value
        if self.open_symbols() > most:
            message = say("the input nests too deeply: more than {most:,} symbols are open here", most=most)
            raise InputError(Diagnostic(message, self.tokens.span_before(self.position), INPUT_NESTING.help()))
        return most

    def refuse_going_round(self) -> NoReturn:
        help = say(
            "look at the grammar's conflicts, and at any `error` rule that calls yyerrok without reading a token"
        )
        span = self.tokens.token(self.position).span
        raise InputError(Diagnostic(say("the parser would go round for ever here"), span, help))
