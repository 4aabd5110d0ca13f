"""The three constructions for a scanner: of its rules together if a student can follow that, or else of each alone."""

from __future__ import annotations

from collections.abc import Sequence as Several
from typing import NamedTuple

from toolkit.lexing.patterns import Pattern, PatternRule, RuleSet, Sequence
from toolkit.workbench.regular.automaton import TooManyStates
from toolkit.workbench.regular.refinement import Refinement, minimise
from toolkit.workbench.regular.subsets import Subsets, determinise
from toolkit.workbench.regular.thompson import Thompson, thompson_of_rules

_MOST_READABLE_STATES = 80  # of an NFA of several rules


class Constructions(NamedTuple):
    thompson: Thompson
    subsets: Subsets
    refinement: Refinement


class RivalRules(NamedTuple):
    """Rules that compete. `entries` are where: start conditions, each with ^ after it for the start of a line."""

    rules: tuple[PatternRule, ...]
    entries: tuple[str, ...]
    constructions: Constructions | None  # None if they would be too large


class ScannerSteps(NamedTuple):
    groups: list[RivalRules]
    is_rule_by_rule: bool


def construct(built: Thompson) -> Constructions:
    subsets = determinise(built.nfa)
    return Constructions(built, subsets, minimise(subsets.dfa))


def whole_pattern(rule: PatternRule) -> Pattern:
    """The automaton of `r/s` reads `rs`."""
    return rule.pattern if rule.trailing is None else Sequence((rule.pattern, rule.trailing))


def scanner_steps(rule_set: RuleSet, together: bool = False) -> ScannerSteps:
    """With `together`, or with one rule, automata that are too large are an error."""
    rivals = _rivals(rule_set)
    if together or len(rule_set.rules) == 1:
        return ScannerSteps([RivalRules(rules, entries, construct(_nfa(rules))) for rules, entries in rivals], False)
    if all(_is_readable(rules) for rules, _ in rivals):
        return ScannerSteps([RivalRules(rules, entries, _attempt(rules)) for rules, entries in rivals], False)
    return ScannerSteps([RivalRules((rule,), (), _attempt([rule])) for rule in rule_set.rules], True)


def _rivals(rule_set: RuleSet) -> list[tuple[tuple[PatternRule, ...], tuple[str, ...]]]:
    """Entries that have the same rules share their automata."""
    entries: dict[tuple[int, ...], list[str]] = {}
    for name in rule_set.conditions:
        active = [rule for rule in rule_set.rules if name in rule.conditions]
        inside_line = tuple(rule.number for rule in active if not rule.at_line_start)
        if inside_line:
            entries.setdefault(inside_line, []).append(name)
        if len(inside_line) < len(active):
            entries.setdefault(tuple(rule.number for rule in active), []).append(name + "^")
    rules = {rule.number: rule for rule in rule_set.rules}
    return [(tuple(rules[each] for each in numbers), tuple(names)) for numbers, names in entries.items()]


def _nfa(rules: Several[PatternRule]) -> Thompson:
    return thompson_of_rules({rule.number: whole_pattern(rule) for rule in rules})


def _is_readable(rules: Several[PatternRule]) -> bool:
    try:
        return len(_nfa(rules).nfa.states) <= _MOST_READABLE_STATES
    except TooManyStates:
        return False


def _attempt(rules: Several[PatternRule]) -> Constructions | None:
    try:
        return construct(_nfa(rules))
    except TooManyStates:
        return None
