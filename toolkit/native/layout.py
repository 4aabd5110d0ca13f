"""Lays plain tables out as the arrays of `engine.h`."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from typing import Any

from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, PredictiveTables, ShiftReduceTables
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT

_FIRST_CLASS = 2  # in a row of the DFA, after WINNER and HAS_MOVES
_ACTS, _GIVES_KIND = 0, 2
_EFFECTS = {SKIP: 1, WHOLE_TEXT: 3, FIRST_CHARACTER: 4}
_TERMINAL, _NONTERMINAL, _MARKER = range(3)
_SPLIT = -(1 << 30)
_OPERATIONS = {"keep": 0, "new list": 1, "list of last": 2, "append": 3, "constant": 4, "call": 5}


def _packed(numbers: Iterable[int]) -> bytes:
    return array("i", numbers).tobytes()


def _row_width(tables: ScannerTables) -> int:
    return _FIRST_CLASS + max(tables.classes) + 1


def lay_out_contest(tables: ScannerTables) -> tuple[Any, ...]:
    """What a `Context` needs to know of the scanner."""
    codes = {WHOLE_TEXT: 0, FIRST_CHARACTER: 1}
    by_rule = (tables.outcomes.get(rule) or (SKIP,) for rule in range(tables.rule_count + 1))
    outcomes = tuple(None if SKIP in kinds else tuple(codes.get(each, each) for each in kinds) for kinds in by_rule)
    return outcomes, tuple(map(tuple, tables.accepts)), _row_width(tables)


def lay_out_dfa(tables: ScannerTables) -> tuple[Any, ...]:
    """The arguments of `dfa_new`."""
    width = _row_width(tables)

    def row(state: int) -> int:
        return (state + 1) * width

    rows = array("i", [0]) * row(len(tables.moves))
    for state, (moves, winners) in enumerate(zip(tables.moves, tables.accepts, strict=True)):
        first = row(state)
        rows[first], rows[first + 1] = winners[0] if winners else 0, len(moves)
        for char_class, target in moves.items():
            rows[first + _FIRST_CLASS + char_class] = (target + 1) * width
    classes = [_FIRST_CLASS + each for each in tables.classes]
    rules: list[int] = []
    for rule in range(tables.rule_count + 1):
        is_plain = rule in tables.kinds and rule not in tables.with_values
        rules.append(_EFFECTS.get(tables.kinds[rule], _GIVES_KIND) if is_plain else _ACTS)
        rules += map(row, tables.trailing.get(rule, (-1, -1)))
    return (
        rows.tobytes(),
        _packed(classes[bisect_right(tables.cuts, code) - 1] for code in range(256)),
        _packed(tables.cuts),
        _packed(classes),
        _packed(row(start[0]) for pair in tables.starts.values() for start in pair),
        _packed(rules),
        tuple(map(tables.kinds.get, range(tables.rule_count + 1))),
        tables.counts_lines,
        bool(tables.end_rules),
    )


def lay_out_grammar(tables: ParserTables) -> tuple[Any, ...]:
    """The arguments of `grammar_new`."""
    moves = tables.moves
    terminals = tuple(dict.fromkeys([*tables.terminal_of.values(), moves.end]))
    number_of = {name: number for number, name in enumerate(terminals)}
    cells: list[int] = []
    if isinstance(moves, PredictiveTables):
        bodies, choices = _lay_out_predictive(moves, number_of, cells)
        gotos: list[int] = []
        ranks, longest = list[int](), list[int]()
        shapes = [(label, size, delay, 0) for label, size, delay in moves.markers]
    else:
        heads = {head: number for number, (head, _, _) in enumerate(moves.rules)}
        bodies, choices = _lay_out_actions(moves, number_of, cells)
        ranks, longest = list(moves.ranks), [moves.longest.get(state, 0) for state in range(len(moves.splits))]
        gotos = [each for row in moves.gotos for each in _add_row({heads[k]: to for k, to in row.items()}, 0, cells)]
        shapes = [(label, size, 0, heads[head]) for head, size, label in moves.rules]
    reductions: list[int] = []
    collapsed = set(tables.collapsed)
    for (label, size, delay, head), operation, rank in zip(
        shapes, tables.operations, ranks or [0] * len(shapes), strict=True
    ):
        code = operation if isinstance(operation, int) else _OPERATIONS[operation]
        reductions += size, delay, code, head, int(label in collapsed), rank
    dropped = {tables.terminal_of[kind] for kind in tables.dropped}
    is_lr = isinstance(moves, ShiftReduceTables)
    return (
        *map(_packed, (choices, gotos, cells, bodies, reductions, longest)),
        bytes(name in dropped for name in terminals),
        tuple(label for label, _, _, _ in shapes),
        {kind: number_of[name] for kind, name in tables.terminal_of.items()},
        terminals,
        is_lr,
        number_of[moves.end],
        moves.first_final if isinstance(moves, ShiftReduceTables) else 0,
        isinstance(moves, ShiftReduceTables) and (moves.may_loop or moves.error is not None),
    )


def _lay_out_predictive(
    moves: PredictiveTables, number_of: Mapping[str, int], cells: list[int]
) -> tuple[list[int], list[int]]:
    """The bodies, and the rows that choose among them."""

    def encode(symbol: LlSymbol) -> int:
        if isinstance(symbol, str):
            return 4 * number_of[symbol] + _TERMINAL
        return 4 * symbol + _NONTERMINAL if symbol >= 0 else 4 * ~symbol + _MARKER

    bodies, rows = [0], list[int]()
    for own_bodies, choices, default in zip(moves.bodies, moves.choices, moves.defaults, strict=True):
        offsets: dict[int | None, int] = {None: 0}
        for index, body in enumerate(own_bodies):
            offsets[index] = len(bodies)
            bodies += [len(body), *map(encode, reversed(body))]
        rows += _add_row({number_of[name]: offsets[index] for name, index in choices.items()}, offsets[default], cells)
    return bodies, rows


def _lay_out_actions(
    moves: ShiftReduceTables, number_of: Mapping[str, int], cells: list[int]
) -> tuple[list[int], list[int]]:
    """The actions of the cells that have several, and the rows."""
    bodies, rows = list[int](), list[int]()
    for state, (actions, default) in enumerate(zip(moves.actions, moves.defaults, strict=True)):
        row = {number_of[name]: action for name, action in actions.items()}
        for name, rivals in moves.splits[state].items() if moves.splits else ():
            row[number_of[name]] = _SPLIT - len(bodies)
            bodies += len(rivals), *rivals
        rows += _add_row(row, default, cells)
    return bodies, rows


def _add_row(row: Mapping[int, int], otherwise: int, cells: list[int]) -> tuple[int, int, int]:
    """Gives a `Row`. Its cells are indexed by as few low bits of their columns as tell them all apart."""
    if not row:
        return 0, -1, otherwise
    mask = (1 << (len(row) - 1).bit_length()) - 1
    while len({column & mask for column in row}) < len(row):
        mask = 2 * mask + 1
    first = len(cells) // 2
    cells += [-1, 0] * (mask + 1)
    for column, value in row.items():
        at = 2 * (first + (column & mask))
        cells[at : at + 2] = column, value
    return first, mask, otherwise
