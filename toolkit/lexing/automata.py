"""The three automata of a rule set: NFA, DFA and minimal DFA."""

from __future__ import annotations

from dataclasses import dataclass, replace

from toolkit.lexing.alphabet import build_alphabet
from toolkit.lexing.dfa import Dfa, determinize
from toolkit.lexing.minimize import minimize
from toolkit.lexing.nfa import Nfa
from toolkit.lexing.patterns import RuleSet, Sequence


@dataclass(frozen=True)
class Automata:
    """All have the same list of start states: two for each start condition, then two for each `r/s` rule."""

    rule_set: RuleSet
    nfa: Nfa
    nfa_starts: list[int]
    dfa: Dfa
    minimal: Dfa

    def entries(self, starts: list[int]) -> dict[str, tuple[int, int]]:
        """Where each start condition begins: inside a line, and at the start of one."""
        names = self.rule_set.conditions
        return {name: (starts[2 * index], starts[2 * index + 1]) for index, name in enumerate(names)}

    def condition_starts(self, dfa: Dfa) -> list[int]:
        return dfa.starts[: 2 * len(self.rule_set.conditions)]

    def trailing(self, dfa: Dfa) -> dict[int, tuple[int, int]]:
        """For each rule `r/s`, where `r` alone and `s` backwards begin. They find the cut in a match."""
        numbers = [rule.number for rule in self.rule_set.rules if rule.trailing is not None]
        starts = dfa.starts[2 * len(self.rule_set.conditions) :]
        return {number: (starts[2 * index], starts[2 * index + 1]) for index, number in enumerate(numbers)}


def build_automata(rule_set: RuleSet, keep_losers: bool = False) -> Automata:
    """With `keep_losers`, the minimal DFA remembers every rule that matches, as REJECT needs."""
    nfa, starts = _build_nfa(rule_set)
    alphabet = build_alphabet((chars for chars, _ in nfa.moves.values()), rule_set.universe)
    dfa = determinize(nfa, starts, alphabet)
    winners = dfa if keep_losers else replace(dfa, accepts=[rules[:1] for rules in dfa.accepts])
    return Automata(rule_set, nfa, starts, dfa, minimize(winners))


def _build_nfa(rule_set: RuleSet) -> tuple[Nfa, list[int]]:
    """With its start states."""
    nfa = Nfa()
    entries = {name: (nfa.new_state(), nfa.new_state()) for name in rule_set.conditions}
    starts = [state for pair in entries.values() for state in pair]
    for rule in rule_set.rules:
        whole = rule.pattern if rule.trailing is None else Sequence((rule.pattern, rule.trailing))
        first = nfa.add(whole, rule)
        for name in rule.conditions:
            inside_line, at_line_start = entries[name]
            nfa.empty_moves[at_line_start].append(first)
            if not rule.at_line_start:
                nfa.empty_moves[inside_line].append(first)
        if rule.trailing is not None:
            starts += nfa.add(rule.pattern, rule), nfa.add(rule.trailing, rule, backwards=True)
    return nfa, starts
