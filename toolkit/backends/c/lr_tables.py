"""An LR table, packed into the arrays of `y.tab.c`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from toolkit.grammar.model import Symbol, nonterminal
from toolkit.lr.productions import entry_token
from toolkit.lr.table import LrTable
from toolkit.runtime.parsing.tables import ShiftReduceTables


class Comb(NamedTuple):
    """Sparse rows, slid over one another: row r has column c at `values[bases[r] + c]`, if `columns` has c there.

    No two different rows share a base, and base 0 is for the empty ones.
    """

    bases: list[int]
    values: list[int]
    columns: list[int]


def combed(rows: Sequence[Mapping[int, int]], width: int) -> Comb:
    keys = [frozenset(row.items()) for row in rows]
    bases: dict[frozenset[tuple[int, int]], int] = {frozenset(): 0}
    cells: dict[int, tuple[int, int]] = {}
    occupied, taken = 0, 1  # as sets of bits
    for row in sorted(dict.fromkeys(filter(None, keys)), key=len, reverse=True):
        blocked = taken
        for column, _ in row:
            blocked |= occupied >> column
        bases[row] = base = (~blocked & (blocked + 1)).bit_length() - 1
        taken |= 1 << base
        occupied |= sum(1 << column for column, _ in row) << base
        cells.update((base + column, (value, column)) for column, value in row)
    values, columns = zip(*(cells.get(index, (0, width)) for index in range(max(bases.values()) + width)), strict=True)
    return Comb([bases[key] for key in keys], list(values), list(columns))


def packed_tables(table: LrTable, moves: ShiftReduceTables, numbers: Mapping[Symbol, int]) -> dict[str, Any]:
    """In C, 0 is an error, a state is itself, and a rule is its index plus the number of states."""
    rules, count = table.grammar.rules, len(table.states)

    def unsigned(action: int) -> int:
        return count - action if action < 0 else action

    of_terminal = {name: number for (name, is_terminal), number in numbers.items() if is_terminal}
    actions = [{of_terminal[name]: unsigned(action) for name, action in row.items()} for row in moves.actions]
    gotos = [{numbers[nonterminal(name)]: state for name, state in row.items()} for row in moves.gotos]
    # The symbol that leads to a state is the one before the dot in its kernel. An entry token is never on the stack.
    first_items = [next(iter(state.items)) for state in table.states[1:]]
    arrivals = [0, *(numbers.get(symbol, 0) for item in first_items if (symbol := table.items.next[item - 1]))]
    other_starts = table.productions.written.other_starts
    return {
        "comb": combed([*actions, *gotos], max(numbers.values()) + 1),
        "state_count": count,
        "entry_states": [0, *(table.states[0].moves[entry_token(name)] for name in other_starts)],
        "first_final": moves.first_final,
        "defaults": list(map(unsigned, moves.defaults)),
        "arrivals": arrivals,
        "heads": [numbers[nonterminal(head)] for head, _, _ in moves.rules],
        "sizes": [size for _, size, _ in moves.rules],
        "rule_numbers": [rule.number for rule in rules],
        "rule_lines": [rule.span.line if rule.span else 0 for rule in rules],
    }
