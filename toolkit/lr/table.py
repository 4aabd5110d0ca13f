"""ACTION and GOTO. The four methods differ only in the terminals on which a complete item reduces:

    lr0: all    slr: FOLLOW of its head    lalr: see lalr.py    lr1: its own lookaheads

Conflicts are settled as bison does: by precedence; else shift before reduce, and the earlier rule first.
GLR has the table of LALR, and tries all the actions that precedence leaves in a cell.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Grammar, Rule
from toolkit.lr.automaton import State, is_final, lr0_automaton, lr1_automaton, renumbered
from toolkit.lr.items import Item, Items, Terminals, number_items
from toolkit.lr.lalr import Relations, build_relations
from toolkit.lr.productions import Productions

METHOD_NAMES = {"lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "lr1": "LR(1)"}  # the classes of grammars
TABLE_NAMES = {**METHOD_NAMES, "glr": "GLR"}


class LrConflict(NamedTuple):
    """A cell that precedence has not settled. `reductions` are complete items, the earliest rule first."""

    state: int
    terminal: str
    shifts: bool
    reductions: tuple[Item, ...]


def count_conflicts(conflicts: Collection[LrConflict]) -> dict[str, int]:
    """Of each kind, as bison counts them."""
    return {
        "shift/reduce": sum(1 for each in conflicts if each.shifts),
        "reduce/reduce": sum(len(each.reductions) - 1 for each in conflicts),
    }


class Settled(NamedTuple):
    """Precedence chose to shift, to reduce, or to make the terminal an error."""

    terminal: str
    rule: Rule
    outcome: str


class Row(NamedTuple):
    """What a state may do on terminals, once precedence has spoken."""

    shifts: Terminals
    reductions: dict[Item, Terminals]
    refused: Terminals
    settled: list[Settled]

    def winners(self) -> dict[Item, Terminals]:
        """The reductions that are made, each with the terminals that no shift and no earlier rule takes from it."""
        found, taken = {}, self.shifts | self.refused
        for item, lookaheads in self.reductions.items():
            if won := lookaheads & ~taken:
                found[item] = won
            taken |= lookaheads
        return found


LrAction = int | Rule | None  # shift to a state, reduce, or an error that %nonassoc asks for


@dataclass(frozen=True, eq=False)
class LrTable:
    """As in bison, the states that precedence has cut off are dropped. `kept` has the others' former numbers."""

    productions: Productions
    method: str
    items: Items
    relations: Relations | None  # for LALR; they use the former numbers
    kept: list[int]
    states: list[State]
    rows: list[Row]

    @property
    def grammar(self) -> Grammar:
        return self.productions.grammar

    @cached_property
    def final(self) -> set[int]:
        return {number for number, state in enumerate(self.states) if is_final(self.items, state)}

    @cached_property
    def conflicts(self) -> list[LrConflict]:
        found = []
        for number, row in enumerate(self.rows):
            taken, disputed = row.shifts, 0
            for lookaheads in row.reductions.values():
                disputed |= taken & lookaheads
                taken |= lookaheads
            for name in self.items.names(disputed):
                bit = self.items.bit[name]
                rivals = tuple(item for item, lookaheads in row.reductions.items() if lookaheads & bit)
                found.append(LrConflict(number, name, bool(row.shifts & bit), rivals))
        return found

    @property
    def shift_reduce_count(self) -> int:
        return count_conflicts(self.conflicts)["shift/reduce"]

    @property
    def reduce_reduce_count(self) -> int:
        return count_conflicts(self.conflicts)["reduce/reduce"]

    def reduced_rules(self) -> set[int]:
        """The numbers of those that win a cell."""
        if self.method == "glr":
            return {self.items.rule[item].number for row in self.rows for item, on in row.reductions.items() if on}
        return {self.items.rule[item].number for row in self.rows for item in row.winners()}

    @cached_property
    def actions(self) -> list[dict[str, LrAction]]:
        return [self._cells(state) for state in range(len(self.states))]

    def _cells(self, state: int, without: Item | None = None) -> dict[str, LrAction]:
        items, row = self.items, self.rows[state]
        cells: dict[str, LrAction] = {}
        for item, lookaheads in reversed(row.winners().items()):
            if item != without:
                cells.update(dict.fromkeys(items.names(lookaheads), items.rule[item]))
        for (name, is_terminal), to in self.states[state].moves.items():
            if is_terminal and items.bit[name] & row.shifts:
                cells[name] = to
        cells.update(dict.fromkeys(items.names(row.refused)))
        return cells

    @cached_property
    def gotos(self) -> list[dict[str, int]]:
        return [{each.name: to for each, to in state.moves.items() if not each.is_terminal} for state in self.states]

    def with_default(self, state: int, policy: str, error: str | None) -> tuple[dict[str, LrAction], Rule | None]:
        """A state's cells, less those of the reduction that it makes on any other token.

        Where no cell is left, the parser need not read ahead. `policy` is bison's lr.default-reduction.
        """
        default = self.default(state, policy, error)
        cells = self._cells(state, without=default)
        if default is not None:
            return cells, self.items.rule[default]
        for name in self.items.names(self.rows[state].refused):  # any token without a cell is an error
            del cells[name]
        return cells, None

    def default(self, state: int, policy: str, error: str | None) -> Item | None:
        row = self.rows[state]
        is_alone = len(row.reductions) == 1 and not row.shifts and not row.settled
        if is_alone and policy != "accepting":
            return next(iter(row.reductions))
        if policy != "most" or row.shifts & self.items.bit.get(error or "", 0):
            return None
        winners = row.winners()
        return max(winners, key=lambda item: winners[item].bit_count(), default=None)


def build_lr_table(productions: Productions, method: str) -> LrTable:
    items = number_items(productions.grammar)
    states = lr1_automaton(items) if method == "lr1" else lr0_automaton(items)
    relations = build_relations(items, states) if method in ("lalr", "glr") else None
    lookaheads = relations.lookaheads if relations else _simple_lookaheads(method, items, states)
    rows = []
    for number, state in enumerate(states):
        shifts = items.terminals_among(state.moves)
        reductions = {item: lookaheads(number, item) for item in _reducible(items, state)}
        rows.append(_settle(productions, items, shifts, reductions))
    kept = _reachable(items, states, rows)
    kept_rows = [rows[number] for number in kept]
    return LrTable(productions, method, items, relations, kept, renumbered(states, kept), kept_rows)


def _simple_lookaheads(method: str, items: Items, states: list[State]) -> Callable[[int, Item], Terminals]:
    """For a state and a complete item, in the methods that need no relations."""
    match method:
        case "lr1":
            return lambda state, item: states[state].items[item]
        case "slr":
            follow = {name: items.bits(terminals) for name, terminals in items.sets.follow.items()}
            return lambda _, item: follow[items.rule[item].head]
        case _:
            every_terminal = items.bits(items.grammar.terminals)
            return lambda _state, _item: every_terminal


def _reducible(items: Items, state: State) -> list[Item]:
    """Its complete items, the earliest rule first. The goal is accepted, not reduced."""
    return sorted(item for item in state.items if not items.next[item] and items.rule[item].head != items.grammar.start)


def _settle(productions: Productions, items: Items, shifts: Terminals, reductions: dict[Item, Terminals]) -> Row:
    """Where a terminal could be shifted or a rule reduced, and both have a precedence, that decides."""
    refused, settled = 0, []
    for item in reductions:
        rule = items.rule[item]
        for name in items.names(reductions[item] & shifts):
            outcome, bit = productions.written.settle(productions.roles[rule].level, name), items.bit[name]
            match outcome:
                case "shift":
                    reductions[item] &= ~bit
                case "reduce":
                    shifts &= ~bit
                case "error":  # %nonassoc
                    reductions[item] &= ~bit
                    shifts &= ~bit
                    refused |= bit
                case None:
                    continue
            settled.append(Settled(name, rule, outcome))
    return Row(shifts, reductions, refused, settled)


def _reachable(items: Items, states: list[State], rows: list[Row]) -> list[int]:
    """The states that gotos and the remaining shifts still lead to."""

    def successors(number: int) -> list[int]:
        if not rows[number].settled:
            return list(states[number].moves.values())
        moves = states[number].moves.items()
        return [to for (name, is_terminal), to in moves if not is_terminal or items.bit[name] & rows[number].shifts]

    return sorted(closure([0], successors))
