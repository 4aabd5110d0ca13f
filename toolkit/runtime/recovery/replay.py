"""After a first error: goes through the whole input again, and reports every error in it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.parsing.depth import without_collector
from toolkit.runtime.parsing.ll_machine import LlMachine
from toolkit.runtime.parsing.lr_machine import LrMachine
from toolkit.runtime.parsing.machine import EMPTY, Machine, expected
from toolkit.runtime.parsing.mismatch import end_of, unexpected
from toolkit.runtime.parsing.tables import ParserTables, PredictiveTables
from toolkit.runtime.recovery.partial_tree import build_partial_tree
from toolkit.runtime.recovery.repair import CLOSERS, LOOK_BACK, Edit, Repair, Repairer
from toolkit.runtime.trees.tokens import END, INVALID, Batch, Token, TokenColumns
from toolkit.text.diagnostics import Diagnostic, in_file_order
from toolkit.text.wording import quoted

_WORK_PER_TOKEN = 200  # steps of the machine that recovery may take, beyond a fixed allowance
_ALLOWANCE = 3_000_000
_FORGETTING = 50_000  # tokens between two clearings of the machine's memory


def recover(tables: ParserTables, tokens: TokenColumns, more: Iterator[Batch]) -> BaseException:
    """What to raise for an input that a parser has refused. `more` gives the tokens that it had not asked for."""
    moves = tables.moves
    machine = LlMachine(moves) if isinstance(moves, PredictiveTables) else LrMachine(moves)
    with without_collector():
        return _Replay(machine, tables, tokens, more).error()


class _Replay:
    """Indices count the tokens that the scanner accepted."""

    def __init__(self, machine: Machine, tables: ParserTables, tokens: TokenColumns, more: Iterator[Batch]) -> None:
        self._machine, self._tables, self._tokens, self._more = machine, tables, tokens, more
        self._indices: list[int] = []  # into the table of tokens
        self._seen = 0
        self._lexical: list[Diagnostic] = []
        self._after_invalid: set[int] = set()
        self._failure: BaseException | None = None  # an action's exception, which ended the scan
        self._is_cut_short = False

    def error(self) -> BaseException:
        machine, end = self._machine, self._machine.end
        repairer = Repairer(machine, self._tables.labels, self._terminal, lambda index: self._token(index).line)
        stacks, at = deque([machine.start()], maxlen=LOOK_BACK + 1), 0
        edits: list[Edit] = []
        syntax: list[Diagnostic] = []
        while stacks[-1] != EMPTY:
            if (after := machine.shift(stacks[-1], self._terminal(at))) is not None:
                stacks.append(after)
                at += 1
                if not at % _FORGETTING:
                    machine.shifts.clear()
                continue
            is_last = len(syntax) + 1 >= MAX_ERRORS or machine.work > _ALLOWANCE + _WORK_PER_TOKEN * self._seen
            found = repairer.repair(at, stacks)
            if not self._is_echo(at):
                syntax.append(self._explained(at, expected(machine, stacks[-1], self._tables.labels), found))
            edits.append(found.edit)
            at, stacks = found.edit.at + found.edit.skipped, deque([found.stack], maxlen=LOOK_BACK + 1)
            if is_last:
                self._is_cut_short = self._is_cut_short or self._terminal(at) != end
                break
        return self._exception(syntax, edits)

    def _is_echo(self, at: int) -> bool:
        """Next to a lexical error, or where the scan was cut short, a syntax error only follows from that."""
        if not self._after_invalid.isdisjoint((at - 1, at, at + 1)):
            return True
        return self._is_cut_short and self._terminal(at) == self._machine.end

    def _exception(self, syntax: list[Diagnostic], edits: list[Edit]) -> BaseException:
        if self._failure and not syntax and not self._lexical:
            return self._failure
        found = in_file_order(dict.fromkeys(syntax + self._lexical))
        if len(found) > MAX_ERRORS or (self._is_cut_short and not self._failure and len(found) > 1):
            found[MAX_ERRORS:] = [Diagnostic(f"stopped after {min(len(found), MAX_ERRORS)} errors", severity="note")]
        error = InputError(*found)
        error._make_tree = lambda: build_partial_tree(self._tables, self._token, self._terminal, edits)
        return error

    # The tokens

    def _reach(self, at: int) -> int:
        """The index in the table of a token, or of the end if there are fewer."""
        tokens, indices = self._tokens, self._indices
        while len(indices) <= at and not (indices and tokens.kinds[indices[-1]] == END):
            if self._seen == len(tokens.kinds):
                self._read_on()
            if tokens.kinds[self._seen] != INVALID:
                indices.append(self._seen)
            elif isinstance(problem := tokens.values[self._seen], InputError):
                self._lexical += problem.diagnostics
                self._after_invalid.add(len(indices))
            else:
                self._failure = problem
            self._seen += 1
        return indices[min(at, len(indices) - 1)]

    def _read_on(self) -> None:
        batch = None if len(self._lexical) > MAX_ERRORS else next(self._more, None)
        if batch is None:
            self._is_cut_short = True
            document, _, end = self._tokens.token(self._seen - 1).span
            batch = [END], [""], [None], (document, end, end)
        self._tokens.add(batch)

    def _token(self, at: int) -> Token:
        return self._tokens.token(self._reach(at))

    def _terminal(self, at: int) -> str:
        kind, end = self._tokens.kinds[self._reach(at)], self._machine.end
        terminal = self._tables.terminal_of.get(kind, INVALID)
        is_early_marker = terminal == end and kind != END and self._tokens.kinds[self._reach(at + 1)] != END
        return INVALID if is_early_marker else terminal

    # The message

    def _explained(self, at: int, expected: list[str], found: Repair) -> Diagnostic:
        labels, edit = self._tables.labels, found.edit
        token, previous = self._token(at), self._token(at - 1) if at else None
        error = unexpected(token, previous, {name: labels[name] for name in expected}, self._tables.terminal_of)
        if edit.at < at and not found.rivals:
            return error._replace(help=self._suspicion(edit))
        if previous and edit == Edit(at, 0, edit.inserted) and edit.inserted:
            on_next_line = token.line > previous.span.end_line
            is_only = not any(each.at == at and not each.skipped for each in found.rivals)
            if is_only or (edit.inserted in CLOSERS and (on_next_line or token.kind == END or edit.inserted != ";")):
                message = f"missing {labels[edit.inserted]} after {quoted(previous.text)}: {error.message}"
                return error._replace(message=message, span=end_of(previous) if on_next_line else error.span)
        return error

    def _suspicion(self, edit: Edit) -> str:
        token = self._token(edit.at)
        where = f"{quoted(token.text)} at line {token.line}, column {token.column}"
        if edit.inserted is None:
            return f"it would all fit without the {where}"
        label = self._tables.labels[edit.inserted]
        return f"it would all fit with {label} {'instead of' if edit.skipped else 'before'} the {where}"
