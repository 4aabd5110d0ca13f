"""The three fixpoints as a course presents them: equations, rounds, and the reason for each member."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

from toolkit.grammar.graphs import closure, shortest_path
from toolkit.grammar.model import Rule
from toolkit.grammar.sets import Inclusion, SetName, Sets


class Equations:
    """`written_rule` maps each helper of an EBNF operator to the rule that it stands in. Helpers are solved away.

    In each round, every equation is applied to the values of the round before; the last round changes nothing.
    """

    def __init__(self, sets: Sets, written_rule: Mapping[str, Rule]) -> None:
        self._sets = sets
        self._written_rule = written_rule

    @cached_property
    def names(self) -> list[str]:
        return [name for name in self._sets.grammar.nonterminals if name not in self._written_rule]

    @cached_property
    def inclusions(self) -> dict[SetName, dict[SetName | str, Inclusion]]:
        """By target and source. A set that holds a helper's holds instead what that one holds."""
        helpers = self._written_rule
        held_by_helper: dict[SetName | str, list[SetName | str]] = defaultdict(list)
        for target, source, _ in self._sets.inclusions:
            if target.symbol in helpers:
                held_by_helper[target].append(source)
        found: dict[SetName, dict[SetName | str, Inclusion]] = defaultdict(dict)
        for target, source, rule in self._sets.inclusions:
            if target.symbol in helpers:
                continue
            written = helpers.get(rule.head, rule) if rule else None
            for each in closure([source], held_by_helper.__getitem__):
                if isinstance(each, str) or each.symbol not in helpers:
                    found[target].setdefault(each, Inclusion(target, each, written))
        return found

    def nullable_rounds(self) -> list[set[str]]:
        def vanishing(heads: set[str], known: set[str]) -> set[str]:
            rules = (rule for rule in self._sets.grammar.rules if rule.head in heads)
            return {
                rule.head for rule in rules if all(not each.is_terminal and each.name in known for each in rule.body)
            }

        rounds: list[set[str]] = [set()]
        while len(rounds) < 2 or rounds[-1] != rounds[-2]:
            known = set(rounds[-1])
            while helpers := vanishing(self._written_rule.keys() - known, known):
                known |= helpers
            rounds.append(vanishing(set(self.names), known))
        return rounds

    def rounds(self, family: str) -> list[dict[str, set[str]]]:
        """Of FIRST or of FOLLOW. Those of FOLLOW use the final FIRST sets."""

        def value(source: SetName | str) -> set[str]:
            if isinstance(source, str):
                return {source}
            if source.family == family:
                return rounds[-1][source.symbol]
            return self._sets.first[source.symbol]

        rounds: list[dict[str, set[str]]] = [{name: set() for name in self.names}]
        while len(rounds) < 2 or rounds[-1] != rounds[-2]:
            rounds.append(
                {name: set().union(*map(value, self.inclusions[SetName(family, name)])) for name in self.names}
            )
        return rounds

    def subsets(self, name: SetName) -> list[SetName]:
        return [source for source in self.inclusions[name] if not isinstance(source, str)]

    def reasons(self) -> dict[tuple[SetName, str], Inclusion]:
        """For each member of each set, the last step of a shortest chain that brings it there."""
        feeds: dict[SetName | str, list[Inclusion]] = defaultdict(list)
        for inclusions in self.inclusions.values():
            for source, inclusion in inclusions.items():
                feeds[source].append(inclusion)
        found: dict[tuple[SetName, str], Inclusion] = {}
        for terminal in self._sets.grammar.terminals:
            pending = feeds[terminal].copy()
            for inclusion in pending:
                if (inclusion.target, terminal) not in found:
                    found[inclusion.target, terminal] = inclusion
                    pending += feeds[inclusion.target]
        return found

    def why(self, target: SetName, terminal: str) -> list[Inclusion]:
        """A shortest chain that brings the terminal into the set, from where it first appears. Empty if none does."""
        origins: list[SetName | str] = [target]
        path = shortest_path(origins, lambda node: () if isinstance(node, str) else self.inclusions[node], terminal)
        steps = pairwise(path)
        return [self.inclusions[into][source] for into, source in steps if not isinstance(into, str)][::-1]
