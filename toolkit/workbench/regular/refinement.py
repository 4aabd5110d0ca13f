"""Minimisation by Moore's rounds: after round k, the states of a class agree on all words of up to k symbols."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from toolkit.grammar.graphs import closure
from toolkit.workbench.regular.automaton import Arc, FiniteAutomaton
from toolkit.workbench.regular.operations import unused_name


@dataclass(frozen=True)
class Refinement:
    dfa: FiniteAutomaton
    unreachable: tuple[str, ...]  # they take no part in the rounds
    sink: str | None  # the state that was added for the missing moves. Its class is left out of `minimal`
    table: Mapping[str, tuple[str, ...]]  # where each state of the rounds goes on each symbol
    rounds: list[dict[str, str]]  # each state's class, named by its first state. One more round would change nothing
    minimal: FiniteAutomaton

    def classes(self, round: int = -1) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for state, name in self.rounds[round].items():
            found.setdefault(name, []).append(state)
        return found

    def separating_word(self, one: str, other: str) -> tuple[str, ...]:
        """The symbols of a shortest word after which two states of different classes do not accept alike."""
        length = next(number for number, names in enumerate(self.rounds) if names[one] != names[other])
        word = []
        for names in reversed(self.rounds[:length]):
            choices = zip(self.dfa.symbols, self.table[one], self.table[other], strict=True)
            symbol, one, other = next(each for each in choices if names[each[1]] != names[each[2]])
            word.append(symbol)
        return tuple(word)

    def after(self, state: str, word: tuple[str, ...]) -> str:
        for symbol in word:
            state = self.table[state][self.dfa.symbols.index(symbol)]
        return state


def minimise(dfa: FiniteAutomaton) -> Refinement:
    """`dfa` is deterministic. The result is complete if it is; otherwise the result has no dead state."""
    sink = unused_name("∅", dfa.states)
    rows = {
        state: tuple(dfa.targets.get((state, symbol), [sink])[0] for symbol in dfa.symbols)
        for state in (*dfa.states, sink)
    }
    reached = set(closure(list(dfa.starts), rows.__getitem__))
    table = {state: row for state, row in rows.items() if state in reached}
    rounds = [_classes({state: (state in dfa.finals, dfa.rules.get(state)) for state in table})]
    while (refined := _refined(rounds[-1], table)) != rounds[-1]:
        rounds.append(refined)
    unreachable = tuple(state for state in dfa.states if state not in reached)
    minimal = _quotient(dfa, table, rounds[-1], rounds[-1].get(sink))
    return Refinement(dfa, unreachable, sink if sink in reached else None, table, rounds, minimal)


def _classes(signatures: Mapping[str, Hashable]) -> dict[str, str]:
    firsts: dict[Hashable, str] = {}
    return {state: firsts.setdefault(signature, state) for state, signature in signatures.items()}


def _refined(names: dict[str, str], table: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    return _classes({state: (names[state], *map(names.get, row)) for state, row in table.items()})


def _quotient(
    dfa: FiniteAutomaton, table: Mapping[str, tuple[str, ...]], names: dict[str, str], dead: str | None
) -> FiniteAutomaton:
    start = names[dfa.starts[0]]
    states = tuple(name for name in dict.fromkeys(names.values()) if name != dead or name == start)
    moves = tuple(
        Arc(state, symbol, names[target])
        for state in states
        for symbol, target in zip(dfa.symbols, table[state], strict=True)
        if names[target] != dead
    )
    rules = {state: dfa.rules[state] for state in states if state in dfa.rules}
    return replace(dfa, states=states, moves=moves, starts=(start,), finals=dfa.finals & set(states), rules=rules)
