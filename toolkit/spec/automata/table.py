"""A transition table: a line of symbols, then a row for each state."""

from __future__ import annotations

import re

from toolkit.spec.automata.notation import (
    CELL,
    MARK,
    QUOTED,
    STATE,
    SYMBOLS,
    StateNames,
    apply_marks,
    group,
    state_of,
    symbols_of,
)
from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.spec.spans import stripped
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.wording import did_you_mean

_BARS = "|│┃║"
_ROW = re.compile(rf"(?P<marks>(?>(?:{MARK}|[\s{_BARS}])*))(?P<state>{STATE})(?P<after>[*∗]?):?(?![^\s{_BARS}])")
CORNER = re.compile(r"[δΔ𝛿Σ]|(?i:delta|[ée]tats?|states?|q)|\w+\s*[\\/]\s*\w+")


def read_table(lines: list[Span], declared: set[str], automaton: WrittenAutomaton) -> StateNames:
    header, *rest = lines
    rows = [_row(line) for line in rest]
    names = StateNames(state for state, _, _ in rows)
    for state, marks, _ in rows:
        if state_of(state) in automaton.states:
            raise spec_error(say("the state {state} already has a row", state=state.text), state)
        automaton.states[state_of(state)] = state
        apply_marks(automaton, state_of(state), marks)
    known = declared | automaton.states.keys()
    headings = _headings(header, [cells for _, _, cells in rows])
    columns = _columns(headings, automaton)
    for (state, _, cells), line in zip(rows, rest, strict=True):
        found = _cells(cells, header, len(columns))
        if len(found) != len(columns):
            message = say(
                "this row needs one cell for each of {symbols}, but it has {count}",
                symbols=" ".join(each.text for each in headings),
                count=len(found),
            )
            raise spec_error(message, line, say("write - where there is no move, and {{1, 2}} for several states"))
        for symbols, cell in zip(columns, found, strict=True):
            for target, place in names.in_cell(cell):
                if target not in known:
                    help = did_you_mean(target, known, say("give it a row, with - where there is no move"))
                    raise spec_error(say("the state {state} has no row", state=target), place, help)
                for symbol in symbols:
                    automaton.add_move(state_of(state), symbol, target, place)
    return names


def _row(line: Span) -> tuple[Span, str, Span]:
    """Its state, marks and cells."""
    if not (match := _ROW.match(line.text)):
        help = say("a row is -> for a start state, * for a final one, the state, and then its cells")
        raise spec_error(say("this line is not a row of the table"), line, help)
    cells = stripped(line.part(match.end(), len(line.text)))
    return group(line, match, "state"), match["marks"] + match["after"], cells


def _between_bars(span: Span) -> list[Span]:
    bars = [each.start() for each in re.finditer(rf"{QUOTED}|([{_BARS}])", span.text) if each[1]]
    return [
        stripped(span.part(start + 1, end)) for start, end in zip([-1, *bars], [*bars, len(span.text)], strict=True)
    ]


def _words(span: Span, pattern: str) -> list[Span]:
    pieces = _between_bars(span)
    return [group(each, match) for each in pieces for match in re.finditer(rf"{pattern}(?!\S)|\S+", each.text)]


def _headings(header: Span, rows: list[Span]) -> list[Span]:
    """Without the corner. What might be a symbol is not taken for one, as rows may lack a cell."""
    words = _words(header, rf"(?:\w+\s+[\\/]\s+\w\w+|\w\w+\s+[\\/]\s+\w+|\w+\s+\\\s+\w+|{SYMBOLS})")
    if not words or all(len(_cells(row, header, len(words))) == len(words) for row in rows):
        return words
    first, *others = words
    is_lone_word = len(first.text) > 2 and first.text.isalpha() and all(len(each.text) == 1 for each in others)
    is_over_states = not any(len(_cells(row, header, len(words))) == len(words) for row in rows)
    return others if CORNER.fullmatch(first.text) or (is_lone_word and is_over_states) else words


def _columns(headings: list[Span], automaton: WrittenAutomaton) -> list[list[str]]:
    columns, seen = [], set()
    for heading in headings:
        if heading.text in ("δ", "Δ") or (len(heading.text) > 1 and re.match(MARK, heading.text)):
            raise spec_error(say("a table begins with a line that has a symbol for each column"), heading)
        columns.append(symbols_of(heading))
        for symbol in columns[-1]:
            if symbol in seen:
                raise spec_error(say("the symbol {symbol} already has a column", symbol=symbol or "ε"), heading)
            seen.add(symbol)
            if symbol:
                automaton.symbols[symbol] = heading
    return columns


def _cells(row: Span, header: Span, count: int) -> list[Span]:
    """Between bars, a cell may be empty, or have blanks in it."""
    pieces = _between_bars(row)
    if len(pieces) > 1 and not pieces[0].text:
        pieces = pieces[1:]
    if pieces and not pieces[-1].text and (header.text[-1] in _BARS or len(pieces) > count):
        pieces = pieces[:-1]
    has_bars = len(_between_bars(row)) > 1 and len(_between_bars(header)) > 1
    return pieces if has_bars and len(pieces) == count else _words(row, CELL)
