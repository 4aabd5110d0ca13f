"""After a first error: goes on from a few tokens before it, and reports every error of the input."""

from __future__ import annotations

from bisect import bisect_right
from collections import deque

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.parsing.glr.splits import terminal_at
from toolkit.runtime.parsing.incomplete import is_incomplete
from toolkit.runtime.parsing.mismatch import end_of, spoken_label, unexpected_at
from toolkit.runtime.parsing.stepping.machine import EMPTY, Machine, Stack
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.parsing.window import NEVER, Window
from toolkit.runtime.recovery.listener import Listener
from toolkit.runtime.recovery.partial_tree import build_partial_tree
from toolkit.runtime.recovery.repair import CLOSERS, LOOK_BACK, Repair, Repairer, TokenEdit
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, in_file_order
from toolkit.text.wording import quoted

_WORK_PER_TOKEN = 200  # steps of the machine that recovery may take, beyond a fixed allowance
_ALLOWANCE = 3_000_000
_FORGETTING = 5_000  # tokens between two clearings of what is no longer needed


def recover(tables: ParserTables, tokens: Window, position: int, listener: Listener | None = None) -> BaseException:
    """What to raise for an input that a parser has refused at a position.

    The `listener` hears of that error before any more is scanned, and so with no word of a repair.
    """
    source = tokens.scanner.names["yyin"]
    is_typed = hasattr(source, "isatty") and source.isatty()  # someone must hear at once, not after typing more
    if tokens.ambiguity:  # but an input with a syntax error has no reading at all
        if is_typed or (later := _next_error(tables, tokens, position)) is None:
            return InputError(tokens.ambiguity)
        position = later
    tokens, start = tokens.for_recovery(position), max(position - LOOK_BACK, 0)
    incomplete = is_incomplete(tables, tokens, start, position)
    machine = machine_for(tables.moves, tokens.stack_before(start))
    replay = _Replay(machine, tables, tokens, start, listener)
    tokens.forgets_after = NEVER  # repairs look back as well as ahead
    if is_typed:
        replay.most_tokens = position + 1
    error = replay.error(position)
    if isinstance(error, InputError):
        error.incomplete = incomplete
    return error


def _next_error(tables: ParserTables, tokens: Window, position: int) -> int | None:
    position = max(position - LOOK_BACK, 0)
    machine = machine_for(tables.moves, tokens.stack_before(position))
    stack: Stack | None = machine.stacks.base
    while stack:
        stack = machine.shift(stack, terminal_at(tables, tokens, position))
        position += 1
    return position - 1 if stack is None else None


def first_error(tables: ParserTables, tokens: Window, position: int) -> BaseException:
    """That error alone, for which nothing more is scanned."""
    if tokens.ambiguity:
        return InputError(tokens.ambiguity)
    token, start = tokens.token(position), max(position - LOOK_BACK, 0)
    if token.kind == INVALID:
        failure: BaseException = token.value
        return failure
    machine = machine_for(tables.moves, tokens.stack_before(start))
    stack = machine.stacks.base
    for index in range(start, position):
        stack = machine.shift(stack, tables.terminal_of[tokens.kind(index)]) or stack
    return InputError(unexpected_at(tables, tokens.token, position, machine, stack))


class _Replay:
    """`at` counts the tokens that the scanner accepted, while an index of the window counts the INVALID ones too."""

    def __init__(
        self, machine: Machine, tables: ParserTables, tokens: Window, start: int, listener: Listener | None
    ) -> None:
        self.most_tokens: int | None = None
        self._machine, self._tables, self._tokens, self._listener = machine, tables, tokens, listener
        self._start = self._seen = start
        self._forgets_after = tokens.forgets_after
        self._invalid: list[int] = []  # for each INVALID token, the `at` of the next one
        self._end: Token | None = None  # once it has been seen, or made up
        self._lexical: list[Diagnostic] = []
        self._failure: BaseException | None = None  # an action's exception, which ended the scan
        self._is_cut_short = False

    def error(self, position: int) -> BaseException:
        machine, end = self._machine, self._machine.end
        repairer = Repairer(machine, self._tables.labels, self._terminal, lambda index: self._token(index).line)
        stacks, at = deque([machine.stacks.base], maxlen=LOOK_BACK + 1), self._start
        edits: list[TokenEdit] = []
        syntax: list[Diagnostic] = []
        waiting = self._listener
        while stacks[-1] != EMPTY:
            if waiting and at == position:
                self._tell_first(waiting, at, stacks[-1])
                waiting = None
            if (after := machine.shift(stacks[-1], self._terminal(at))) is not None:
                stacks.append(after)
                at += 1
                if not at % _FORGETTING:
                    self._forget_before(at - 2 * LOOK_BACK)
                continue
            is_last = len(syntax) + 1 >= MAX_ERRORS or machine.work > _ALLOWANCE + _WORK_PER_TOKEN * self._seen
            found = repairer.repair(at, stacks)
            if not self._is_echo(at):
                syntax.append(self._explained(at, stacks[-1], found))
                if self._listener:
                    self._listener.note_error(syntax[-1], self._index(at))
            edits.append(found.edit)
            at, stacks = found.edit.at + found.edit.skipped, deque([found.stack], maxlen=LOOK_BACK + 1)
            if is_last:
                self._is_cut_short = self._is_cut_short or self._terminal(at) != end
                break
        return self._exception(syntax, edits)

    def _tell_first(self, listener: Listener, at: int, stack: Stack) -> None:
        token = self._tokens.token(at)
        if token.kind != INVALID:
            listener.tell_early(self._unexpected(at, stack))
        elif isinstance(token.value, InputError):
            listener.tell_early(token.value.diagnostics[0])

    def _forget_before(self, at: int) -> None:
        self._machine.shifts.clear()
        if self._listener:
            self._listener.forget(at)
        if self._is_long_stream():
            self._tokens.forget(at)

    def _is_long_stream(self) -> bool:
        return self._forgets_after != NEVER and self._tokens.span_before(self._seen).end > self._forgets_after

    def _is_echo(self, at: int) -> bool:
        """Next to a lexical error, or where the scan was cut short, a syntax error only follows from that."""
        lexical = self._invalid[:-1] if self._failure else self._invalid
        if any(abs(at - each) <= 1 for each in lexical):
            return True
        return self._is_cut_short and self._terminal(at) == self._machine.end

    def _exception(self, syntax: list[Diagnostic], edits: list[TokenEdit]) -> BaseException:
        if self._failure and not syntax and not self._lexical:
            return self._failure
        found = in_file_order(dict.fromkeys(syntax + self._lexical))
        if self._tables.feeds_back and len(found) > 1:  # with no actions, the later tokens may be of the wrong kinds
            reason = say("later errors are not told: the grammar's actions steer the scanner, and they have stopped")
            found = [found[0]._replace(help=f"{found[0].help}\n{reason}".strip())]
        if len(found) > MAX_ERRORS or (self._is_cut_short and not self._failure and len(found) > 1):
            found[MAX_ERRORS:] = [
                Diagnostic(say("stopped after {count} errors", count=min(len(found), MAX_ERRORS)), severity="note")
            ]
        error = InputError(*found)
        if not self._is_long_stream():
            error._make_tree = lambda: build_partial_tree(self._tables, self._token, self._terminal, edits)
        return error

    # The tokens

    def _index(self, at: int) -> int | None:
        """In the window. None from the end of input on."""
        while self._end is None and self._seen - len(self._invalid) <= at:
            self._read_on()
        index = at + bisect_right(self._invalid, at)
        return index if index < self._seen else None

    def _read_on(self) -> None:
        tokens = self._tokens
        if self._failure or len(self._lexical) > MAX_ERRORS or self._seen == self.most_tokens:
            self._is_cut_short = True
            self._end = Token(END, "", None, end_of(tokens.token(self._seen - 1)))
            return
        kind = tokens.kind(self._seen)
        if self._listener:
            self._listener.note_token(self._seen)
        if kind == END:
            self._end = tokens.token(self._seen)
        elif kind == INVALID:
            self._invalid.append(self._seen - len(self._invalid))
            if isinstance(problem := tokens.token(self._seen).value, InputError):
                self._lexical += problem.diagnostics
                if self._listener:
                    self._listener.note_error(problem.diagnostics[0], self._seen)
            else:
                self._failure = problem
        if kind != END:
            self._seen += 1

    def _token(self, at: int) -> Token:
        index = self._index(at)
        if index is not None:
            return self._tokens.token(index)
        assert self._end
        return self._end

    def _terminal(self, at: int) -> str:
        index, end = self._index(at), self._machine.end
        if index is None:
            return end
        terminal = self._tables.terminal_of.get(self._tokens.kind(index), INVALID)
        is_early_marker = terminal == end and self._index(at + 1) is not None
        return INVALID if is_early_marker else terminal

    # The message

    def _unexpected(self, at: int, stack: Stack) -> Diagnostic:
        return unexpected_at(self._tables, self._token, at, self._machine, stack)

    def _explained(self, at: int, stack: Stack, found: Repair) -> Diagnostic:
        labels, edit, error = self._tables.labels, found.edit, self._unexpected(at, stack)
        token, previous = self._token(at), self._token(at - 1) if at else None
        if edit.at < at and not found.rivals:
            return error._replace(help=self._suspicion(edit))
        if previous and edit == TokenEdit(at, 0, edit.inserted) and edit.inserted:
            on_next_line = token.line > previous.span.end_line
            is_only = not any(each.at == at and not each.skipped for each in found.rivals)
            if is_only or (edit.inserted in CLOSERS and (on_next_line or token.kind == END or edit.inserted != ";")):
                message = say(
                    "missing {label} after {previous}: {error}",
                    label=spoken_label(labels[edit.inserted]),
                    previous=quoted(previous.text),
                    error=error.message,
                )
                return error._replace(message=message, span=end_of(previous) if on_next_line else error.span)
        return error

    def _suspicion(self, edit: TokenEdit) -> str:
        token = self._token(edit.at)
        where = say(
            "{text} at line {line}, column {column}", text=quoted(token.text), line=token.line, column=token.column
        )
        if edit.inserted is None:
            return say("it would all fit without the {where}", where=where)
        label = spoken_label(self._tables.labels[edit.inserted])
        if edit.skipped:
            return say("it would all fit with {label} instead of the {where}", label=label, where=where)
        return say("it would all fit with {label} before the {where}", label=label, where=where)
