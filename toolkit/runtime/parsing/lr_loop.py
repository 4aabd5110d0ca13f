"""The Python engine's LR parser: one loop that shifts and reduces, whether it computes values or records a tree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from toolkit.runtime.parsing.glr.splits import Splits
from toolkit.runtime.parsing.loop import Loop, Reducer
from toolkit.runtime.parsing.python_window import PythonWindow
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.scanning.buffer import Starved
from toolkit.runtime.trees.tokens import END

Reduction = tuple[str, int, slice, str | None]  # head; size; the slots above the first; the symbol of its node, if any


class LrLoop(Loop):
    """`rows` is ACTION by kind of token, less the shifts of the end. An empty row reduces without looking ahead."""

    def __init__(
        self,
        tables: ParserTables,
        moves: ShiftReduceTables,
        rows: Sequence[Mapping[str, int]],
        reductions: Sequence[Reduction],
        tokens: PythonWindow,
        is_for_tree: bool,
    ) -> None:
        self.tokens: PythonWindow = tokens
        self.reducers: Sequence[Reducer] = [None] * len(reductions) if is_for_tree else ()
        self._moves, self._terminal_of, self._reductions = moves, tables.terminal_of, reductions
        self.states = [0]
        self.values = [None]
        self.starts = [(0, 0)]  # where each symbol starts, among the tokens and among the entries
        self.entries: list[Any] = []  # the record of the tree
        self.position = 0  # of the next token to shift
        self.has_lookahead = False  # as the current action runs
        self.failed_rule_size = -1  # of the rule whose action has raised, if one has
        self._rows = rows
        self._is_for_tree, self._keeps_starts = is_for_tree, is_for_tree or tables.uses_locations
        self._watched_position, self._steps_left = -1, 0
        self._splits = Splits(tables, moves)
        self._choices: list[int] = []  # the next one last

    def advance(self) -> bool:
        reductions, reducers, is_for_tree = self._reductions, self.reducers, self._is_for_tree
        rows, defaults, gotos = self._rows, self._moves.defaults, self._moves.gotos
        kinds, token_values, keeps_starts = self.tokens.kinds, self.tokens.values, self._keeps_starts
        states, values, starts, entries = self.states, self.values, self.starts, self.entries
        is_watched = self._moves.may_loop or self._moves.error
        state, position = states[-1], self.position
        seen = position if self.has_lookahead else -1  # the last token that was looked at
        while True:
            if row := rows[state]:
                seen = position
                try:
                    action = row.get(kinds[position], defaults[state])
                except Starved:
                    self.position = position
                    raise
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
                action = self._rare_action(state)
                if not action or action >= self._moves.first_final:
                    return action > 0
                if action > 0:
                    self.push(state := action, token_values[position], position)
                    if self._terminal_of[kinds[position]] != self._moves.end:
                        position += 1
                    continue
            head, size, above, label = reductions[-action]
            if reducer := reducers[-action]:
                self.position, self.has_lookahead = position, seen == position
                try:
                    value = reducer()
                except BaseException:
                    self.failed_rule_size = size
                    raise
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
            if is_for_tree and label:
                first, descendants = starts[-1]
                entries += label, first, position, descendants
            states[-1] = state = gotos[states[-2]][head]

    def push(self, state: int, value: Any, first_token: int) -> None:
        self.states.append(state)
        self.values.append(value)
        if self._keeps_starts:
            self.starts.append((first_token, len(self.entries)))

    def pop(self, size: int) -> None:
        height = len(self.states) - size
        del self.states[height:], self.values[height:], self.starts[height:]

    def first_token(self, offset: int) -> int:
        return self.starts[offset][0] if offset and self._keeps_starts else self.position

    def follow(self, choices: list[int]) -> None:
        self._choices = choices[::-1]

    def _rare_action(self, state: int) -> int:
        """One of those that `rows` leaves out: a choice among several, or a shift of the end. Else 0."""
        kind, end = self.tokens.kinds[self.position], self._moves.end
        if self._moves.splits and self._terminal_of.get(kind) in self._moves.splits[state]:
            if not self._choices:
                self.follow(self._splits.choices(self))
            return self._choices.pop() if self._choices else 0
        is_end = kind == END or (self._terminal_of.get(kind) == end and self.tokens.kinds[self.position + 1] == END)
        return max(self._moves.actions[state].get(end, 0), 0) if is_end else 0

    def _watch(self, position: int) -> None:
        """Settled conflicts, or an `error` rule that reads nothing, can make a parser go round for ever."""
        if position != self._watched_position:
            self._watched_position = position
            self._steps_left = (len(self.states) + 10) * len(self._rows)
        self._steps_left -= 1
        if not self._steps_left:
            self.position = position
            self.refuse_going_round()
