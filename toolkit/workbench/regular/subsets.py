"""The subset construction. Its states are A, B, C..., as they are found; the empty set is left out."""

from __future__ import annotations

from string import ascii_uppercase
from typing import NamedTuple

from toolkit.workbench.regular.automaton import Arc, FiniteAutomaton, check_size


class SubsetStep(NamedTuple):
    """From `source`, `symbol` leads to the NFA's states `moved`, whose ε-closure is `target`."""

    source: str
    symbol: str
    moved: tuple[str, ...]
    target: str
    is_new: bool


class Subsets(NamedTuple):
    nfa: FiniteAutomaton
    dfa: FiniteAutomaton
    members: dict[str, tuple[str, ...]]  # the NFA's states in each of the DFA's
    steps: list[SubsetStep]


def determinise(nfa: FiniteAutomaton) -> Subsets:
    subsets = [nfa.closure(nfa.starts)]
    names = {subsets[0]: letter_name(0)}
    steps = []
    for subset in subsets:
        for symbol in nfa.symbols:
            if moved := nfa.move(subset, symbol):
                target = nfa.closure(moved)
                if is_new := target not in names:
                    names[target] = letter_name(len(names))
                    subsets.append(target)
                    check_size(len(subsets))
                steps.append(SubsetStep(names[subset], symbol, moved, names[target], is_new))
    members = {name: subset for subset, name in names.items()}
    finals = [name for name, subset in members.items() if not nfa.finals.isdisjoint(subset)]
    rules = {name: min(nfa.rules[each] for each in members[name] if each in nfa.rules) for name in finals if nfa.rules}
    moves = tuple(Arc(step.source, step.symbol, step.target) for step in steps)
    dfa = FiniteAutomaton(tuple(members), nfa.symbols, moves, (letter_name(0),), frozenset(finals), nfa.classes, rules)
    return Subsets(nfa, dfa, members, steps)


def letter_name(number: int) -> str:
    """A to Z, then AA, AB..."""
    before, last = divmod(number, len(ascii_uppercase))
    return (letter_name(before - 1) if before else "") + ascii_uppercase[last]
