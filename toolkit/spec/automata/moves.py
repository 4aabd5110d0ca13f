"""A list of moves: `0 a 1`, `0 -a-> 1`, `δ(0, a) = 1` or `(0, a, 1)`."""

from __future__ import annotations

import re
from typing import NamedTuple

from toolkit.spec.automata.declarations import kind_named
from toolkit.spec.automata.notation import (
    ARROW,
    CELL,
    MARK,
    QUOTED,
    STATE,
    SYMBOL,
    SYMBOLS,
    StateNames,
    apply_marks,
    group,
    state_of,
    symbols_of,
)
from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span

_FROM, _ON, _TO = rf"(?P<source>{STATE})", rf"(?P<on>{SYMBOLS})", rf"(?P<targets>{CELL})"
_ONE = rf"(?P<on>{QUOTED}|[^\s,()]+|[()])"
_BARE = re.compile(rf"{_FROM}\s+(?!{ARROW}){_ON}\s+{_TO}\s*[;,]?$")
_PUNCTUATED = [
    re.compile(rf"{shape}\s*(?:[;,]\s*|$|(?<=\))\s*(?=\())")
    for shape in (
        rf"(?P<marks>(?:{MARK}\s*)*){_FROM}\s*[-–—]++\s*(?!>)(?P<on>.+?)\s*{ARROW}\s*{_TO}(?=\s*(?:;|,?$))",
        rf"(?:[δΔ𝛿dtT]|delta)?\s*\(\s*{_FROM}\s*,\s*{_ON}\s*\)\s*(?:{ARROW}|[=∋])\s*{_TO}",
        rf"\(\s*{_FROM}\s*,\s*{_ONE}\s*,\s*{_TO}\s*\)",
        rf"{_FROM}(?:\s*,\s*|\s+)(?P<on>{SYMBOL}(?:,\s*{SYMBOL})*)\s+{ARROW}\s*{_TO}",
        rf"{_FROM}\s*{ARROW}\s*{_TO}\s*:\s*{_ON}",
        rf"{_FROM}\s*,\s*{_ONE}\s*,\s*(?P<targets>{STATE})(?=\s*(?:;|$))",
    )
]


class WrittenMove(NamedTuple):
    source: Span
    on: Span
    targets: Span
    marks: str
    is_bare: bool  # only blanks say which part is which


def moves_in(line: Span) -> list[WrittenMove]:
    """None, unless the whole line is moves."""
    found, at = [], 0
    while at < len(line.text):
        match = next(filter(None, (shape.match(line.text, at) for shape in (*_PUNCTUATED, _BARE))), None)
        if not match:
            return []
        source, on, targets = (group(line, match, name) for name in ("source", "on", "targets"))
        found.append(WrittenMove(source, on, targets, match.groupdict().get("marks", ""), match.re is _BARE))
        at = match.end()
    return found


def read_moves(lines: list[Span], declared: set[str], automaton: WrittenAutomaton) -> StateNames:
    moves = []
    for line in lines:
        if not (found := moves_in(line)):
            help = say("write 0 a 1, 0 -a-> 1, δ(0, a) = 1 or (0, a, 1); and lines such as start: 0 and final: 1")
            raise spec_error(say("this line is not a move"), line, help)
        moves += found
    names = StateNames(move.source for move in moves)
    for move in moves:
        source = state_of(move.source)
        automaton.states.setdefault(source, move.source)
        apply_marks(automaton, source, move.marks)
        if move.on.text in ("Σ", "∑"):
            help = say("list the symbols with commas, as in a,b,c; or put this one in double quotes")
            raise spec_error(say("{text} is not one symbol", text=move.on.text), move.on, help)
        if not (symbols := symbols_of(move.on)):
            raise spec_error(say("cannot read {text} here", text=move.on.text), move.on)
        for symbol in symbols:
            if symbol:
                automaton.symbols.setdefault(symbol, move.on)
            for target, place in names.in_cell(move.targets):
                automaton.add_move(source, symbol, target, place)
    _check_order(moves, declared, automaton)
    _check_colons(moves, declared, automaton)
    return names


def _check_order(moves: list[WrittenMove], declared: set[str], automaton: WrittenAutomaton) -> None:
    """`0 1 a` has the shape of `0 a 1`."""
    known = declared | {state_of(move.source) for move in moves}
    targets = {target for _, _, target in automaton.moves}
    if targets and not targets & known and known & automaton.symbols.keys():
        help = say("the symbol goes between the two states, as in 0 a 1")
        raise spec_error(say("these moves seem to have a state where the symbol goes"), moves[0].on, help)


def _check_colons(moves: list[WrittenMove], declared: set[str], automaton: WrittenAutomaton) -> None:
    """So has `final 1 2`."""
    known = declared | {target for _, _, target in automaton.moves}
    for move in moves:
        if move.is_bare and move.source.text not in known and kind_named(move.source.text):
            raise spec_error(say("a colon is missing after {word}", word=move.source.text), move.source)
