"""A DFA over bytes, laid out for the C scanner's loop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from toolkit.lexing.automata import Automata
from toolkit.lexing.patterns import fixed_length

_JAMMING_CLASS = 3  # after the three facts of a row
_FIRST_CLASS = 4


@dataclass(frozen=True)
class Trailing:
    """How to cut a match of `r/s`: by a fixed length if either part has one, else by their automata."""

    head_length: int | None
    tail_length: int | None
    head_start: int
    tail_start: int


@dataclass(frozen=True)
class ByteTables:
    """All states are rows of one array, and a state is the offset of its row; row 0 is the jam.

    A row holds the winning rule, whether any move leaves it, where its list of rules starts in `choices`, and
    then a move for each class. NUL has two classes: one that always jams, since a NUL also marks the end of
    the buffer, and its true one.
    """

    state_count: int
    classes: list[int]  # of each byte, as an offset in a row
    nul_class: int
    starts: list[int]
    rows: list[int]
    choices: list[int]  # lists of rules for REJECT, each ended by 0
    trailing: dict[int, Trailing]

    @property
    def has_variable_trailing(self) -> bool:
        return any(each.head_length is None and each.tail_length is None for each in self.trailing.values())


def lay_out_tables(automata: Automata, numbers: Mapping[int, int]) -> ByteTables:
    """`numbers` gives each rule the number that C code sees."""
    dfa = automata.minimal
    width = _FIRST_CLASS + len(dfa.alphabet)

    def row(state: int) -> int:
        return (state + 1) * width

    rows, choices = [0] * width, [0]
    lists: dict[tuple[int, ...], int] = {(): 0}
    for moves, rules in zip(dfa.moves, dfa.accepts, strict=True):
        if rules not in lists:
            lists[rules] = len(choices)
            choices += [*(numbers[rule] for rule in rules), 0]
        rows += [numbers[rules[0]] if rules else 0, 1 if moves else 0, lists[rules], 0]
        rows += (row(moves[each]) if each in moves else 0 for each in range(len(dfa.alphabet)))
    trailing, trailing_starts = {}, automata.trailing(dfa)
    for rule in automata.rule_set.rules:
        if rule.trailing is not None:
            lengths = fixed_length(rule.pattern), fixed_length(rule.trailing)
            trailing[numbers[rule.number]] = Trailing(*lengths, *map(row, trailing_starts[rule.number]))
    nul_class, *others = (_FIRST_CLASS + dfa.alphabet.class_of(byte) for byte in range(256))
    starts = [row(state) for pair in automata.entries(dfa.starts).values() for state in pair]
    return ByteTables(len(dfa.moves), [_JAMMING_CLASS, *others], nul_class, starts, rows, choices, trailing)
