"""A compiled grammar, as plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

# The symbol of the node that it makes, if any; how many values it takes; and under how many others they lie.
NodeMarker = tuple[str | None, int, int]
LlSymbol = str | int  # a terminal is its name, a nonterminal its index, and the marker of index n is ~n
LlBody = tuple[LlSymbol, ...]
# How a reduction makes its value. "keep" is the first that it takes, or None; a number picks the one at that offset.
Operation = Literal["keep", "new list", "list of last", "append", "constant", "call"] | int


class PredictiveTables(NamedTuple):
    """The LL(1) table of the grammar that runs. Nonterminal 0 is the start symbol, and None is an error.

    A row lists only what its default does not cover, so FOLLOW sets take no room. An empty row needs no lookahead.
    """

    bodies: Sequence[Sequence[LlBody]]  # of each nonterminal, a shortest first
    choices: Sequence[Mapping[str, int | None]]  # for each nonterminal, by terminal, the index of a body
    defaults: Sequence[int | None]  # on any other terminal; if it is wrong, a later match fails
    markers: Sequence[NodeMarker]
    own: Sequence[int]  # the nonterminals that the user wrote
    end: str


class ShiftReduceTables(NamedTuple):
    """ACTION and GOTO. An action is a state to shift to, minus a rule to reduce, or 0 for an error.

    Shifting the end of input does not use it up, since a rule may spell it too.
    """

    rules: Sequence[tuple[str, int, str | None]]  # head, size, and the symbol of the node that it makes, if any
    actions: Sequence[Mapping[str, int]]  # for each state, by terminal
    defaults: Sequence[int]  # for each state, the action on any other terminal
    gotos: Sequence[Mapping[str, int]]
    first_final: int  # this state and the later ones accept
    root: str | None  # the node above all, where the grammar spells its end out
    error: str | None  # the terminal that stands for an error, if some rule uses it
    may_loop: bool
    end: str

    # Only for GLR, and if the grammar has conflicts
    splits: Sequence[Mapping[str, tuple[int, ...]]] = ()  # by state, the cells with several actions; 0 in `actions`
    ranks: Sequence[int] = ()  # for each rule, its %dprec or 0
    longest: Mapping[int, int] = {}  # for each state that a symbol of %longest leads to, a number for that symbol


class ParserTables(NamedTuple):
    """`moves` is all that depends on the method."""

    moves: PredictiveTables | ShiftReduceTables
    start: str
    entries: Mapping[str, int]  # for each start symbol, the state or the nonterminal where its parse begins
    terminal_of: Mapping[str, str]  # by kind of token
    labels: Mapping[str, str]  # how messages write each terminal, in the order they list them
    dropped: tuple[str, ...]  # the kinds of %drop
    collapsed: tuple[str, ...]  # the symbols of %collapse

    # What is known of the actions
    operations: Sequence[Operation]  # for each marker, or each rule
    has_c_actions: bool
    uses_locations: bool  # one of them uses @n or @$; or GLR may have to show where an ambiguity starts
    uses_yacc_controls: bool  # one of them may use YYERROR or the like, or there are `error` rules
    steers_scanner: bool  # the grammar's code may use yytext, BEGIN or the like
    serves_scanner: bool  # the scanner's code may need the grammar's blocks
    feeds_back: bool  # they have a say in which tokens come
    has_own_yylex: bool
    parameters: tuple[str, ...]
    needed_to_run: tuple[str, ...]  # the parameters that some code uses, and that have no default
    needed_to_scan: tuple[str, ...]  # those of them that the scanner uses

    drops_readings: bool = False  # the method has settled conflicts that GLR would leave open


def has_splits(moves: PredictiveTables | ShiftReduceTables) -> bool:
    return isinstance(moves, ShiftReduceTables) and bool(moves.splits)


def longest_kind_of(tables: ParserTables) -> int:
    """In characters. No longer text can be the kind of a token that the grammar has."""
    return max(map(len, tables.terminal_of), default=0)


def starting_from(tables: ParserTables, start: str) -> ParserTables:
    """Every parse begins at row 0. With several start symbols nothing leads back there, so any row may replace it."""
    moves, entry = tables.moves, tables.entries[start]

    def entered(rows: Sequence[Any]) -> list[Any]:
        return [rows[entry], *rows[1:]]

    if isinstance(moves, PredictiveTables):
        moves = moves._replace(
            bodies=entered(moves.bodies), choices=entered(moves.choices), defaults=entered(moves.defaults)
        )
    else:
        moves = moves._replace(
            actions=entered(moves.actions), defaults=entered(moves.defaults), gotos=entered(moves.gotos)
        )
        moves = moves._replace(splits=moves.splits and entered(moves.splits))
    return tables._replace(moves=moves, start=start)
