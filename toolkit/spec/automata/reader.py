"""Reads a .fa or .jff file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.spec.automata.declarations import AutomatonLine, declaration
from toolkit.spec.automata.jflap import read_jflap
from toolkit.spec.automata.moves import moves_in, read_moves
from toolkit.spec.automata.notation import ARROW, QUOTED, StateNames, symbols_of
from toolkit.spec.automata.table import CORNER, read_table
from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.spec.extensions import is_jflap
from toolkit.spec.spans import stripped
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span

_RULER = re.compile(r"[-=+:|\s─-╿]*(?:--|==|─|═|:-)[-=+:|\s─-╿]*|[{}]")


def read_automaton(document: Document) -> WrittenAutomaton:
    whole = Span(document, 0, len(document.text))
    if is_jflap(document.name):
        return read_jflap(whole)
    lines = [(line, declaration(line)) for line in _lines(whole)]
    declarations = [found for _, found in lines if found]
    body = [line for line, found in lines if not found]
    declared = {
        word
        for kind, values in declarations
        if kind in ("start", "final", "states")
        for word in re.findall(r"[\w'′’]+", values.text)
    }
    body += [values for kind, values in declarations if kind == "moves" and values.text.strip("{ ")]
    if body and not declarations and (word := re.match(r"(?i:start|initial|final)(?=\s+\w+$)", body[0].text)):
        raise spec_error(say("a colon is missing after {word}", word=word[0]), body[0])
    automaton = WrittenAutomaton()
    read = read_table if _is_table(body, declared) else read_moves
    _declare(declarations, read(body, declared, automaton), automaton)
    if not automaton.starts:
        help = say("put -> before its row, or add a line such as start: 0")
        raise spec_error(say("the automaton has no start state"), body[0] if body else whole.part(0, 0), help)
    if not automaton.finals and all(kind != "final" for kind, _ in declarations):
        help = say("put * before its row, or add a line such as final: 1")
        automaton.warn(say("the automaton has no final state"), automaton.states[automaton.starts[0]], help)
    for symbol, place in automaton.symbols.items():
        if len(symbol) > 1 and set(symbol) <= automaton.symbols.keys() and '"' not in place.text:
            help = say("to read its letters in turn, add states between them; or put it in double quotes")
            automaton.warn(say("{symbol} is read as one symbol", symbol=symbol), place, help)
    return automaton


def _lines(whole: Span) -> Iterator[Span]:
    """Without comments, or the rules of a table."""
    for match in re.finditer(r"[^\r\n]+", whole.text):
        comments = (each for each in re.finditer(rf"{QUOTED}|((?<!\S)//|^\s*#)", match[0]) if each[1])
        end = next((each.start() for each in comments), len(match[0]))
        line = stripped(whole.part(match.start(), match.start() + end))
        if line.text and not _RULER.fullmatch(line.text):
            yield line


def _is_table(lines: list[Span], declared: set[str]) -> bool:
    """`δ a b` and `a b c` begin tables, but have the shape of `0 a 1`, as do rows with two cells."""
    if not lines:
        return False
    first, *others = map(moves_in, lines)
    if not first:
        is_faulty_move = re.search(rf"\w.*{ARROW}|\(.*,.*\)", re.sub(QUOTED, "q", lines[0].text))
        return bool(others) and not is_faulty_move
    if not first[0].is_bare or first[0].on.text == "|":
        return first[0].is_bare
    word = first[0].source.text
    later = {each for line in lines[1:] for each in re.findall(r"[\w'′’]+", line.text)}
    if CORNER.fullmatch(word) and word not in later | declared:
        return True
    if others and all(others) and word not in later | declared:
        cells = {each.text for (move, *_) in others for each in (move.on, move.targets)}
        if cells <= {move.source.text for (move, *_) in others} | {"-"} and first[0].on.text not in later:
            help = say("write δ in the corner of a table, or write moves as 0 -a-> 1")
            raise spec_error(say("this may be a table or a list of moves"), lines[0], help)
    return bool(others) and not any(others)


def _declare(declarations: list[AutomatonLine], names: StateNames, automaton: WrittenAutomaton) -> None:
    listed = {
        state: place for kind, values in declarations if kind == "states" for state, place in names.in_cell(values)
    }
    if listed:
        for state, place in automaton.states.items():
            if state not in listed:
                raise spec_error(say("{state} is not in the list of states", state=state), place)
        automaton.states = listed
    alphabet = {each: values for kind, values in declarations if kind == "alphabet" for each in symbols_of(values)}
    if alphabet:
        for symbol, place in automaton.symbols.items():
            if symbol not in alphabet:
                raise spec_error(say("{symbol} is not in the alphabet", symbol=symbol), place)
        automaton.symbols = {each: place for each, place in alphabet.items() if each}
    has_states = bool(automaton.states)
    for kind, values in declarations:
        if kind not in ("start", "final"):
            continue
        for state, place in names.in_cell(values):
            if state not in automaton.states:
                if state in ("and", "et"):
                    continue
                if has_states:
                    help = say("if it is a state with no move, name all the states in a line such as states: 0 1 2")
                    raise spec_error(say("the automaton has no state {state}", state=state), place, help)
                automaton.states[state] = place
            (automaton.starts if kind == "start" else automaton.finals).append(state)
