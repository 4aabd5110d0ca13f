"""The fast LR parser: one loop that shifts and reduces, whether it computes values or records a tree."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parsing.tables import ShiftReduceTables
from toolkit.runtime.trees.tokens import END, TokenColumns
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

# Head; size; the slots above the first; what computes its value, if that is not $1; the symbol of its node, if any.
Reduction = tuple[str, int, slice, Callable[[], Any] | None, str | None]


class LrLoop:
    """`rows` is ACTION by kind of token, less the shifts of the end. An empty row reduces without looking ahead."""

    def __init__(
        self,
        tables: ShiftReduceTables,
        rows: Sequence[Mapping[str, int]],
        terminal_of: Mapping[str, str],
        kinds: Any,
        tokens: TokenColumns,
        keeps_starts: bool,
    ) -> None:
        self.tables, self.terminal_of, self.kinds, self.tokens = tables, terminal_of, kinds, tokens
        self.states = [0]
        self.values: list[Any] = [None]
        self.starts = [(0, 0)]  # where each symbol starts, among the tokens and among the entries
        self.entries: list[Any] = []  # the record of the tree
        self.position = 0  # of the next token to shift
        self.has_lookahead = False  # as the current action runs
        self.size = 0  # of the rule whose action runs
        self._rows = rows
        self._keeps_starts = keeps_starts
        self._watched_position, self._steps_left = -1, 0

    def advance(self, reductions: Sequence[Reduction]) -> bool:
        """Up to the end, which gives True, or to a syntax error."""
        rows, defaults, gotos = self._rows, self.tables.defaults, self.tables.gotos
        kinds, token_values, keeps_starts = self.kinds, self.tokens.values, self._keeps_starts
        states, values, starts, entries = self.states, self.values, self.starts, self.entries
        is_watched = self.tables.may_loop or self.tables.error
        state, position = states[-1], self.position
        seen = position if self.has_lookahead else -1  # the last token that was looked at
        while True:
            if row := rows[state]:
                seen = position
                action = row.get(kinds[position], defaults[state])
                if action > 0:
                    state = action
                    states.append(state)
                    values.append(token_values[position])
                    if keeps_starts:
                        starts.append((position, len(entries)))
                    position += 1
                    continue
            else:
                action = defaults[state]
            if is_watched:
                self._watch(position)
            if not action:
                self.position, self.has_lookahead = position, True
                state = self._after_end(state)
                if not state or state >= self.tables.first_final:
                    return state > 0
                self.push(state, None, position)
                continue
            head, size, above, reducer, label = reductions[-action]
            if reducer:
                self.position, self.has_lookahead, self.size = position, seen == position, size
                value = reducer()
                position = self.position  # yyclearin moves it
                if size:
                    values[-size] = value
                else:
                    self.push(0, value, position)
            elif not size:
                self.push(0, None, position)
            if size > 1:
                del states[above], values[above]
                if keeps_starts:
                    del starts[above]
            if label:
                first, descendants = starts[-1]
                entries += label, first, position, descendants
            states[-1] = state = gotos[states[-2]][head]

    def push(self, state: int, value: Any, first_token: int) -> None:
        self.states.append(state)
        self.values.append(value)
        if self._keeps_starts:
            self.starts.append((first_token, len(self.entries)))

    def pop(self, size: int) -> int:
        """Gives the first token that the popped symbols covered, where that is known."""
        height = len(self.states) - size
        first_token = self.starts[height][0] if len(self.starts) > height else self.position
        del self.states[height:], self.values[height:], self.starts[height:]
        return first_token

    def span(self, first: int, stop: int) -> Span:
        """Of the slots between two offsets from the top of the stack."""
        return self.tokens.span(*(self.starts[each][0] if each else self.position for each in (first, stop)))

    def _after_end(self, state: int) -> int:
        """The state that the next token is shifted to, if it is the end of input; else 0."""
        kind, end = self.kinds[self.position], self.tables.end
        is_end = kind == END or (self.terminal_of.get(kind) == end and self.kinds[self.position + 1] == END)
        return max(self.tables.actions[state].get(end, 0), 0) if is_end else 0

    def _watch(self, position: int) -> None:
        """Settled conflicts, or an `error` rule that reads nothing, can make a parser go round for ever."""
        if position != self._watched_position:
            self._watched_position = position
            self._steps_left = (len(self.states) + 10) * len(self._rows)
        self._steps_left -= 1
        if not self._steps_left:
            span = self.tokens.span(position, min(position + 1, len(self.tokens.kinds)))
            help = "look at the grammar's conflicts, and at any `error` rule that calls yyerrok without reading a token"
            raise InputError(Diagnostic("the parser would go round for ever here", span, help))
