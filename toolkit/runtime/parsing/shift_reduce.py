"""The LR parser's loops: one records a tree, and one runs the actions and follows yacc's rules for `error`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn

from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.lexer import fresh
from toolkit.runtime.parsing.lr_machine import LrMachine, ShiftReduceTables
from toolkit.runtime.recovery.repair import expected
from toolkit.runtime.recovery.replay import Recovery, unexpected
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID, Batch, TokenColumns
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

# Given the stack of values and a way to locate its slots, it returns what computes each rule's value, if anything.
Reducers = Callable[[list[Any], Callable[[int, int], Span]], Sequence[Callable[[], Any] | None]]
_Reduction = tuple[str, int, slice, Callable[[], Any] | None]  # head, size, the slots above the first, action

_QUIET = 3  # tokens to shift after an error before another is reported


class ShiftReduce:
    def __init__(self, tables: ShiftReduceTables, reducers: Reducers, locates: bool) -> None:
        self.tables, self.reducers, self.locates = tables, reducers, locates
        self.reads_on_demand = bool(tables.error)
        kinds: dict[str, list[str]] = {}
        for kind, terminal in tables.terminal_of.items():
            kinds.setdefault(terminal, []).append(kind)
        # By kind. A state with an empty row reduces without looking ahead.
        self.rows = [{kind: to for name, to in row.items() for kind in kinds.get(name, ())} for row in tables.actions]
        for row, actions in zip(self.rows, tables.actions, strict=True):
            row.update({INVALID: 0} if actions and not row else {})

    def after_end(self, state: int, kinds: Any, position: int) -> int | None:
        """Where the token leads if it is the end of input."""
        kind, tables = kinds[position], self.tables
        is_end = kind == END or (tables.terminal_of.get(kind) == tables.end and kinds[position + 1] == END)
        return tables.at_end.get(state) if is_end else None

    def record(self, kinds: Any, tokens: TokenColumns, more: Iterator[Batch]) -> list[Any]:
        rows, defaults, gotos, rules = self.rows, self.tables.defaults, self.tables.gotos, self.tables.rules
        watch = _Watch(self.tables, tokens) if self.tables.may_loop else None
        entries: list[Any] = []
        states, starts = [0], [(0, 0)]  # where each symbol starts, among the tokens and the entries
        state = position = 0
        while True:
            action = rows[state].get(kinds[position], defaults[state])
            if action > 0:
                states.append(state := action)
                starts.append((position, len(entries)))
                position += 1
                continue
            if watch:
                watch.step(position, len(states))
            head, size, label = rules[-action]
            if size > 1:
                del states[1 - size :], starts[1 - size :]
            elif not size:
                states.append(0)
                starts.append((position, len(entries)))
            if label:
                first, mark = starts[-1]
                entries += label, first, position, mark
            if action:
                states[-1] = state = gotos[states[-2]][head]
            elif (following := self.after_end(state, kinds, position)) is None:
                raise Recovery(LrMachine(self.tables), tokens, more).error()
            elif following:
                states[-1] = state = following
            else:
                return [*entries, self.tables.root, 0, position, 0] if self.tables.root else entries

    def evaluate(self, scanner: Scanner, kinds: Any, tokens: TokenColumns, more: Iterator[Batch]) -> Any:
        return _Run(self, scanner, kinds, tokens, more).value()


class _Watch:
    """Settled conflicts, or an `error` rule that reads nothing, can make a parser go round for ever."""

    def __init__(self, tables: ShiftReduceTables, tokens: TokenColumns) -> None:
        self._size, self._tokens = len(tables.actions), tokens
        self._position, self._allowed = -1, 0

    def step(self, position: int, height: int) -> None:
        if position != self._position:
            self._position, self._allowed = position, (height + 10) * self._size
        self._allowed -= 1
        if not self._allowed:
            span = self._tokens.span(position, min(position + 1, len(self._tokens.kinds)))
            help = "look at the grammar's conflicts, and at any `error` rule that calls yyerrok without reading a token"
            raise InputError(Diagnostic("the parser would go round for ever here", span, help))


class _Jump(BaseException):
    """Leaves an action, past any `except Exception` in it."""

    def __init__(self, kind: str, value: Any = None) -> None:
        self.kind, self.value = kind, value


class _Run:
    """Each method with a name of yacc's is that name in the spec's namespace."""

    def __init__(
        self, engine: ShiftReduce, scanner: Scanner, kinds: Any, tokens: TokenColumns, more: Iterator[Batch]
    ) -> None:
        self._engine, self._tables, self._scanner, self._names = engine, engine.tables, scanner, scanner.names
        self._kinds, self._tokens, self._more = kinds, tokens, more
        self._states, self._firsts = [0], [0]  # with each symbol's first token, if an action asks for a location
        self._values: list[Any] = [None]
        self._position = 0  # of the next token to shift
        self._loud_from = 0  # the position from which errors are reported again
        self._has_lookahead = False  # as the current action runs
        self._size = 0  # of the rule whose action runs
        self._error_start = 0  # the first token that the `error` symbol covers
        self._reported: list[Diagnostic] = []
        self._known: tuple[list[int], int] = [0], 0  # the states at some position, from which to replay the tokens
        self._names.update({name: getattr(self, name) for name in CONTROLS}, yynerrs=0)
        self._own_yyerror = getattr(self._names["yyerror"], "__globals__", None) is self._names
        if self._tables.error and not self._own_yyerror:
            self._names["yyerror"] = lambda message: self._log(scanner.error(str(message)).diagnostics[0])
        scanner.last_parsed = lambda: tokens.token(max(self._position - 1, 0)).span if tokens.kinds else None

    def yyerrok(self) -> None:
        self._loud_from = 0

    def yyclearin(self) -> None:
        if self._has_lookahead and self._kinds[self._position] != END:
            self._discard()

    def YYRECOVERING(self) -> bool:
        return self._position < self._loud_from

    def YYERROR(self) -> NoReturn:
        raise _Jump("error")

    def YYABORT(self) -> NoReturn:
        raise _Jump("abort")

    def YYACCEPT(self, value: Any = None) -> NoReturn:
        raise _Jump("accept", value)

    def value(self) -> Any:
        reducers = fresh(self._engine.reducers, self._names)(self._values, self._span)
        reductions = [
            (head, size, slice(1 - size, None), reducer)
            for (head, size, _), reducer in zip(self._tables.rules, reducers, strict=True)
        ]
        watch = _Watch(self._tables, self._tokens) if self._tables.may_loop or self._tables.error else None
        while True:
            try:
                if self._advance(reductions, watch):
                    return self._values[1] if len(self._values) > 1 else None
                self._on_syntax_error()
            except _Jump as jump:
                if jump.kind == "accept":
                    return jump.value
                self._names["yynerrs"] += jump.kind == "error"
                if jump.kind == "abort" or not self._tables.error:
                    raise self._aborted() from None
                self._pop(self._size)
            except Exception as error:
                if not isinstance(error, InputError) and not hasattr(error, "__notes__") and self._position:
                    error.add_note(f"after parsing up to {self._tokens.token(self._position - 1).span}")
                raise
            self._shift_error()

    def _advance(self, reductions: Sequence[_Reduction], watch: _Watch | None) -> bool:
        """Up to the end, which gives True, or to a syntax error."""
        rows, defaults, gotos = self._engine.rows, self._tables.defaults, self._tables.gotos
        kinds, token_values, locates = self._kinds, self._tokens.values, self._engine.locates
        states, values, firsts = self._states, self._values, self._firsts
        state, position, seen = states[-1], self._position, self._position if self._has_lookahead else -1
        while True:
            if row := rows[state]:
                action = row.get(kinds[seen := position], defaults[state])
                if action > 0:
                    states.append(state := action)
                    values.append(token_values[position])
                    if locates:
                        firsts.append(position)
                    position += 1
                    continue
            else:
                action = defaults[state]
            if watch:
                watch.step(position, len(states))
            if not action:
                self._position, self._has_lookahead = position, True
                if not (following := self._engine.after_end(state, kinds, position)):
                    return following is not None
                self._push(state := following, None, position)
                continue
            head, size, above, reducer = reductions[-action]
            if reducer:
                self._position, self._has_lookahead, self._size = position, seen == position, size
                value, position = reducer(), self._position
                if size:
                    values[-size] = value
                else:
                    self._push(0, value, position)
            if size > 1:
                del states[above], values[above]
                if locates:
                    del firsts[above]
            states[-1] = state = gotos[states[-2]][head]

    def _push(self, state: int, value: Any, first: int) -> None:
        self._states.append(state)
        self._values.append(value)
        self._firsts += [first] * self._engine.locates

    def _pop(self, size: int) -> None:
        height = len(self._states) - size
        self._error_start = self._firsts[height] if len(self._firsts) > height else self._position
        del self._states[height:], self._values[height:], self._firsts[height:]

    def _span(self, first: int, stop: int) -> Span:
        """Of the slots between two offsets from the top of the stack."""
        return self._tokens.span(*(self._firsts[each] if each else self._position for each in (first, stop)))

    # yacc's recovery

    def _on_syntax_error(self) -> None:
        if not self._tables.error:
            raise Recovery(LrMachine(self._tables), self._tokens, self._more).error()
        kind, self._error_start = self._kinds[self._position], self._position
        if kind == INVALID and not isinstance(problem := self._tokens.values[self._position], InputError):
            raise problem
        if not self.YYRECOVERING():
            self._names["yynerrs"] += 1
            self._log(problem.diagnostics[0] if kind == INVALID else self._explained())
        if self._position + _QUIET == self._loud_from or kind == INVALID:  # nothing was shifted since the last error
            if kind == END:
                raise self._aborted()
            self._discard()

    def _discard(self) -> None:
        self._position += 1
        self._loud_from += 1
        self._has_lookahead = False

    def _shift_error(self) -> None:
        while (state := self._tables.actions[self._states[-1]].get(self._tables.error or "", 0)) <= 0:
            if len(self._states) == 1:
                raise self._aborted()
            self._pop(1)
        self._push(state, None, self._error_start)
        self._loud_from = self._position + _QUIET
        self._known = self._states.copy(), self._position

    def _explained(self) -> Diagnostic:
        """Default reductions forget some of what could have come, so the tokens are replayed without them."""
        machine, (states, start), at = LrMachine(self._tables), self._known, self._position
        replayed: int | None = machine.stack_of(states)
        for index in range(start, at):
            replayed = replayed and machine.shift(replayed, self._tables.terminal_of.get(self._kinds[index], INVALID))
        labels = {
            name: self._tables.labels[name] for name in expected(machine, replayed or machine.stack_of(self._states))
        }
        return unexpected(
            self._tokens.token(at), self._tokens.token(at - 1) if at else None, labels, self._tables.terminal_of
        )

    def _log(self, diagnostic: Diagnostic) -> None:
        self._reported.append(diagnostic)
        if self._own_yyerror:
            self._names["yyerror"](diagnostic.message)
        else:
            sys.stdout.flush()
            print(diagnostic, file=sys.stderr)

    def _aborted(self) -> Aborted:
        return Aborted(*self._reported or self._scanner.error("an action stops the parse here").diagnostics)


CONTROLS = ("yyerrok", "yyclearin", "YYRECOVERING", "YYERROR", "YYABORT", "YYACCEPT")
