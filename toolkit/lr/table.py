"""ACTION and GOTO. The four methods differ only in the terminals on which a complete item reduces:

    lr0: all    slr: FOLLOW of its head    lalr: see lalr.py    lr1: its own lookaheads

Conflicts are settled as bison does: by precedence; else shift before reduce, and the earlier rule first.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import cache, cached_property
from typing import NamedTuple

from toolkit.grammar.ebnf import Precedence
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Rule
from toolkit.lr.automaton import State, is_final, lr0_automaton, lr1_automaton, renumbered
from toolkit.lr.items import Item, Items, Terminals
from toolkit.lr.lalr import Relations
from toolkit.lr.productions import Productions

METHOD_NAMES = {"lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "lr1": "LR(1)"}


class LrConflict(NamedTuple):
    """A cell that precedence has not settled. `reductions` are complete items, the earliest rule first."""

    state: int
    terminal: str
    shifts: bool
    reductions: tuple[Item, ...]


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


LrAction = int | Rule | None  # shift to a state, reduce, or an error that %nonassoc asks for


class LrTable:
    """As in bison, the states that precedence has cut off are dropped. `kept` has the others' former numbers."""

    def __init__(self, productions: Productions, method: str) -> None:
        self.productions, self.method, self.grammar = productions, method, productions.grammar
        self.items = items = Items(self.grammar)
        states = lr1_automaton(items) if method == "lr1" else lr0_automaton(items)
        self.relations = Relations(items, states) if method == "lalr" else None
        self._follow = cache(lambda name: items.bits(items.sets.follow[name]))
        rows = [self._row(number, state) for number, state in enumerate(states)]

        def successors(number: int) -> list[int]:
            moves = states[number].moves.items()
            return [to for (name, is_terminal), to in moves if not is_terminal or items.bit[name] & rows[number].shifts]

        self.kept = sorted(closure([0], successors))
        self.rows = [rows[number] for number in self.kept]
        self.states = renumbered(states, self.kept)
        self.final = {number for number, state in enumerate(self.states) if is_final(items, state)}

    def _lookaheads(self, number: int, state: State, item: Item) -> Terminals:
        if self.relations:
            return self.relations.lookaheads(number, item)
        if self.method == "lr1":
            return state.items[item]
        items = self.items
        return self._follow(items.rule[item].head) if self.method == "slr" else (1 << len(items.bit)) - 1

    def _row(self, number: int, state: State) -> Row:
        items, levels = self.items, self.productions.written.precedence
        shifts, refused = items.bits(each.name for each in state.moves if each.is_terminal), 0
        complete = (item for item in state.items if not items.next[item])
        reductions = {
            item: self._lookaheads(number, state, item)
            for item in sorted(complete)
            if items.rule[item].head != self.grammar.start
        }
        settled = []
        for item in reductions:
            for name in items.names(reductions[item] & shifts):
                if outcome := _outcome(levels, self.productions.roles[items.rule[item]].level, name):
                    settled.append(Settled(name, items.rule[item], outcome))
                    shifts &= ~(items.bit[name] * (outcome != "shift"))
                    reductions[item] &= ~(items.bit[name] * (outcome != "reduce"))
                    refused |= items.bit[name] * (outcome == "error")
        return Row(shifts, reductions, refused, settled)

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
        return sum(conflict.shifts for conflict in self.conflicts)

    @property
    def reduce_reduce_count(self) -> int:
        return sum(len(conflict.reductions) - 1 for conflict in self.conflicts)

    @cached_property
    def actions(self) -> list[dict[str, LrAction]]:
        found = []
        for state, row in zip(self.states, self.rows, strict=True):
            cells: dict[str, LrAction] = {}
            for item, lookaheads in reversed(row.reductions.items()):
                cells.update(dict.fromkeys(self.items.names(lookaheads), self.items.rule[item]))
            moves = state.moves.items()
            cells.update((name, to) for (name, ends), to in moves if ends and self.items.bit[name] & row.shifts)
            found.append(cells | dict.fromkeys(self.items.names(row.refused)))
        return found

    @cached_property
    def gotos(self) -> list[dict[str, int]]:
        return [{each.name: to for each, to in state.moves.items() if not each.is_terminal} for state in self.states]

    def with_default(self, state: int, policy: str, error: str | None) -> tuple[dict[str, LrAction], Rule | None]:
        """A state's cells, less those of the reduction that it makes on any other token.

        Where no cell is left, the parser need not read ahead. `policy` is bison's lr.default-reduction.
        """
        cells, row = self.actions[state], self.rows[state]
        counts = Counter(each for each in cells.values() if isinstance(each, Rule))
        rules = [self.items.rule[item] for item in row.reductions]
        is_alone = len(rules) == 1 and not any(each.is_terminal for each in self.states[state].moves)
        default = None
        if is_alone and not row.settled and policy != "accepting":
            default = rules[0]
        elif counts and policy == "most" and not isinstance(cells.get(error or ""), int):
            default = max(rules, key=counts.__getitem__)
        return {name: action for name, action in cells.items() if action is not default}, default


def _outcome(levels: Mapping[str, Precedence], rule_level: str | None, terminal: str) -> str | None:
    rule, token = levels.get(rule_level or ""), levels.get(terminal)
    return rule.against(token) if rule and token else None


def build_lr_table(productions: Productions, method: str) -> LrTable:
    return LrTable(productions, method)
