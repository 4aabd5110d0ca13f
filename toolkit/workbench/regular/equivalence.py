"""Decides whether two automata accept the same words, by following both at once, shortest words first."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.lexing.alphabet import build_alphabet
from toolkit.lexing.charset import UNICODE, CharSet
from toolkit.lexing.queries import sample
from toolkit.text import limits
from toolkit.workbench.regular.automaton import FiniteAutomaton, check_size

_States = tuple[str, ...]


class Distinction(NamedTuple):
    word: tuple[str, ...]  # of letters: a class is stood for by one of its characters
    is_in_first: bool  # or else it is in the second alone


def distinguish(first: FiniteAutomaton, second: FiniteAutomaton) -> Distinction | None:
    """A shortest word that only one accepts, or None if there is none. Neither need be deterministic."""
    readings = [(letter, first.symbol_of(letter), second.symbol_of(letter)) for letter in _letters(first, second)]
    pending = [(first.closure(first.starts), second.closure(second.starts))]
    words: dict[tuple[_States, _States], tuple[str, ...]] = {pending[0]: ()}
    for left, right in pending:
        is_in_first = not first.finals.isdisjoint(left)
        is_in_second = not second.finals.isdisjoint(right)
        if is_in_first != is_in_second:
            return Distinction(words[left, right], is_in_first)
        check_size(len(pending), limits.DFA_STATES)
        for letter, one, other in readings:
            pair = _after(first, left, one), _after(second, right, other)
            if pair not in words:
                words[pair] = (*words[left, right], letter)
                pending.append(pair)
    return None


def _after(automaton: FiniteAutomaton, states: _States, symbol: str | None) -> _States:
    return () if symbol is None else automaton.closure(automaton.move(states, symbol))


def _letters(*automata: FiniteAutomaton) -> list[str]:
    """One for each way in which the automata can read a letter."""
    plain = {symbol for each in automata for symbol in each.symbols if symbol not in each.classes}
    sets = [chars for each in automata for chars in each.classes.values()]
    alphabet = build_alphabet([*sets, *(CharSet.of(symbol) for symbol in plain if len(symbol) == 1)], UNICODE)
    samples = {sample(alphabet.chars([number])) for chars in sets for number in alphabet.classes_of[chars]}
    return sorted(plain | samples, key=lambda letter: (not letter.isprintable(), letter))
