"""An automaton from a file or a scanner; its completion, its complement, and its run on a word."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from toolkit.grammar.graphs import closure
from toolkit.lexing.automata import Automata
from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.text.documents import Document, Span
from toolkit.workbench.regular.automaton import EPSILON, Arc, FiniteAutomaton


def as_written(written: WrittenAutomaton) -> FiniteAutomaton:
    moves = tuple(Arc(*move) for move in dict.fromkeys(written.moves))
    starts = tuple(dict.fromkeys(written.starts))
    return FiniteAutomaton(tuple(written.states), tuple(written.symbols), moves, starts, frozenset(written.finals))


def matched_words(automata: Automata) -> FiniteAutomaton:
    """Those that some rule of a scanner matches whole, at the start of the input."""
    dfa = automata.minimal
    _, start = automata.entries(dfa.starts)["INITIAL"]
    moves = tuple(
        Arc(str(state), f"[{number}]", str(target))
        for state, row in enumerate(dfa.moves)
        for number, target in row.items()
    )
    classes = {f"[{number}]": dfa.alphabet.chars([number]) for number in range(len(dfa.alphabet))}
    finals = frozenset(str(state) for state, rules in enumerate(dfa.accepts) if rules)
    return FiniteAutomaton(
        tuple(map(str, range(len(dfa.moves)))), tuple(classes), moves, (str(start),), finals, classes
    )


def unused_name(name: str, taken: Iterable[str]) -> str:
    names = set(taken)
    while name in names:
        name += "'"
    return name


def missing_moves(automaton: FiniteAutomaton) -> list[tuple[str, str]]:
    pairs = ((state, symbol) for state in automaton.states for symbol in automaton.symbols)
    return [pair for pair in pairs if pair not in automaton.targets]


def completed(automaton: FiniteAutomaton) -> FiniteAutomaton:
    """The missing moves go to a new last state, P."""
    if not (missing := missing_moves(automaton)):
        return automaton
    sink = unused_name("P", automaton.states)
    missing += [(sink, symbol) for symbol in automaton.symbols]
    moves = (*automaton.moves, *(Arc(state, symbol, sink) for state, symbol in missing))
    return replace(automaton, states=(*automaton.states, sink), moves=moves)


def complemented(dfa: FiniteAutomaton) -> FiniteAutomaton:
    """`dfa` is deterministic and complete."""
    return replace(dfa, finals=frozenset(dfa.states) - dfa.finals)


def reachable_states(automaton: FiniteAutomaton) -> set[str]:
    return _reached(automaton.starts, ((source, target) for source, _, target in automaton.moves))


def live_states(automaton: FiniteAutomaton) -> set[str]:
    """Those that lead to a final state."""
    return _reached(automaton.finals, ((target, source) for source, _, target in automaton.moves))


def _reached(origins: Iterable[str], edges: Iterable[tuple[str, str]]) -> set[str]:
    following: dict[str, list[str]] = {}
    for source, target in edges:
        following.setdefault(source, []).append(target)
    return set(closure(list(origins), lambda state: following.get(state, [])))


def with_symbols_renamed(automaton: FiniteAutomaton, names: Mapping[str, str]) -> FiniteAutomaton:
    moves = tuple(move._replace(symbol=names.get(move.symbol, move.symbol)) for move in automaton.moves)
    symbols = tuple(dict.fromkeys(names.get(symbol, symbol) for symbol in automaton.symbols))
    return replace(automaton, symbols=symbols, moves=moves)


def letters_in(document: Document, symbols: Sequence[str]) -> list[Span]:
    """The longest symbol is taken at each place, or else one character. Blanks count only if they are symbols."""
    text = re.sub(r"\r?\n\Z", "", document.text)
    if text.strip() in ("ε", "ϵ", "λ") and text.strip() not in symbols:
        return []
    letter = "|".join([*map(re.escape, sorted(symbols, key=len, reverse=True)), r"\S"])
    return [Span(document, *match.span()) for match in re.finditer(letter, text)]


def states_along(automaton: FiniteAutomaton, word: Sequence[str]) -> list[tuple[str, ...]]:
    """Those before each letter and after the last, until there are none."""
    sets = [automaton.closure(automaton.starts)]
    for letter in word:
        sets.append(automaton.closure(automaton.move(sets[-1], letter)))
        if not sets[-1]:
            break
    return sets


def accepting_path(automaton: FiniteAutomaton, word: Sequence[str]) -> list[Arc] | None:
    """One with the fewest moves."""
    pending = [(state, 0) for state in automaton.starts]
    arrivals: dict[tuple[str, int], Arc | None] = dict.fromkeys(pending)
    for state, read in pending:
        if read == len(word) and state in automaton.finals:
            path = []
            while move := arrivals[state, read]:
                path.append(move)
                state = move.source
                if move.symbol != EPSILON:
                    read -= 1
            return path[::-1]
        for symbol in (EPSILON, *word[read : read + 1]):
            read_after = read if symbol == EPSILON else read + 1
            for target in automaton.targets.get((state, symbol), ()):
                if (place := (target, read_after)) not in arrivals:
                    arrivals[place] = Arc(state, symbol, target)
                    pending.append(place)
    return None
