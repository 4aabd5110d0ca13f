"""A DFA over bytes, laid out for the C scanner's loop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from toolkit.lexing.automata import Automata
from toolkit.lexing.patterns import fixed_length


@dataclass(frozen=True)
class Trailing:
    """How to cut a match of `r/s`: by a fixed length if either part has one, else by their automata."""

    head_length: int | None
    tail_length: int | None
    head_start: int
    tail_start: int


class ByteTables:
    """All states are rows of one array, and a state is the offset of its row; row 0 is the jam.

    A row holds the winning rule, whether any move leaves it, where its list of rules starts in `choices`, and
    then a move for each class. NUL has two classes: one that always jams, since a NUL also marks the end of
    the buffer, and its true one.
    """

    _FIRST_CLASS = 4  # after the three facts and the class that jams

    def __init__(self, automata: Automata, numbers: Mapping[int, int]) -> None:
        """`numbers` gives each rule the number that C code sees."""
        dfa = automata.minimal
        width = self._FIRST_CLASS + len(dfa.alphabet)

        def row(state: int) -> int:
            return (state + 1) * width

        self.state_count = len(dfa.moves)
        self.classes = [self._FIRST_CLASS + dfa.alphabet.class_of(byte) for byte in range(256)]
        self.nul_class, self.classes[0] = self.classes[0], self._FIRST_CLASS - 1
        self.starts = [row(state) for pair in automata.entries(dfa.starts).values() for state in pair]
        self.choices = [0]
        self.rows = [0] * width
        lists: dict[tuple[int, ...], int] = {(): 0}
        for moves, rules in zip(dfa.moves, dfa.accepts, strict=True):
            if rules not in lists:
                lists[rules] = len(self.choices)
                self.choices += [*(numbers[rule] for rule in rules), 0]
            self.rows += [numbers[rules[0]] if rules else 0, int(bool(moves)), lists[rules], 0]
            self.rows += (row(moves[each]) if each in moves else 0 for each in range(len(dfa.alphabet)))
        starts = automata.trailing(dfa)
        self.trailing = {
            numbers[rule.number]: Trailing(
                fixed_length(rule.pattern), fixed_length(rule.trailing), *map(row, starts[rule.number])
            )
            for rule in automata.rule_set.rules
            if rule.trailing is not None
        }
        self.has_variable_trailing = any(
            each.head_length is None and each.tail_length is None for each in self.trailing.values()
        )
