"""What can be said of a grammar at a glance: left recursion, common prefixes, and its form."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from toolkit.grammar.graphs import closure, components, cycles, shortest_path
from toolkit.grammar.model import Grammar, Rule, Symbols, nonterminal
from toolkit.grammar.useful import nullable, reduced


class LeftRecursion(NamedTuple):
    """Direct: `A → A x`. Indirect: `A → B x`, `B → A y`. Hidden: `A → N A x`, where N can vanish."""

    symbol: str
    kind: Literal["direct", "indirect", "hidden"]
    rules: list[Rule]


class CommonPrefix(NamedTuple):
    head: str
    prefix: Symbols
    rules: list[Rule]


def left_corners(grammar: Grammar, through_nullable: bool = True) -> dict[str, dict[str, Rule]]:
    """The nonterminals that each one's rules can start with, and a rule that shows it."""
    vanishing = nullable(grammar) if through_nullable else set()
    corners: dict[str, dict[str, Rule]] = {name: {} for name in grammar.nonterminals}
    for rule in grammar.rules:
        for symbol in rule.body:
            if not symbol.is_terminal:
                corners[rule.head].setdefault(symbol.name, rule)
            if symbol.is_terminal or symbol.name not in vanishing:
                break
    return corners


def left_corner_heights(grammar: Grammar) -> dict[str, int]:
    """A nonterminal is higher than those that it can start with; those that start one another are level."""
    return {name: index for index, group in enumerate(components(left_corners(grammar))) for name in group}


def left_recursive_groups(grammar: Grammar) -> list[list[str]]:
    """The sets of nonterminals that can start one another."""
    return cycles(left_corners(grammar))


def can_go_round(grammar: Grammar) -> bool:
    """Whether a nonterminal derives itself, alone or behind something that can vanish."""
    vanishing = set(map(nonterminal, nullable(grammar)))
    group_of = left_corner_heights(grammar)
    alone: dict[str, set[str]] = {name: set() for name in grammar.nonterminals}
    for rule in grammar.rules:
        for index, symbol in enumerate(rule.body):
            if not symbol.is_terminal and index > 0 and group_of[symbol.name] == group_of[rule.head]:
                return True
            if not symbol.is_terminal and vanishing.issuperset(rule.body[index + 1 :]):
                alone[rule.head].add(symbol.name)
            if symbol not in vanishing:
                break
    return bool(cycles(alone))


def left_recursions(grammar: Grammar) -> list[LeftRecursion]:
    """For each nonterminal, a shortest example of each kind that it has."""
    plain, corners, vanishing = left_corners(grammar, through_nullable=False), left_corners(grammar), nullable(grammar)

    def way(graph: dict[str, dict[str, Rule]], origins: list[str], goal: str) -> list[Rule] | None:
        path = shortest_path(origins, graph.__getitem__, goal)
        return [graph[name][after] for name, after in pairwise(path)] if path else None

    def of(name: str, group: list[str]) -> Iterator[LeftRecursion]:
        if name in plain[name]:
            yield LeftRecursion(name, "direct", [plain[name][name]])
        if rules := way(plain, [each for each in plain[name] if each != name], name):
            yield LeftRecursion(name, "indirect", [plain[name][rules[0].head], *rules])
        for rule in (rule for head in [name, *group] for rule in grammar.rules_of[head]):
            for before, symbol in pairwise(rule.body):
                if before.is_terminal or before.name not in vanishing:
                    break
                if not symbol.is_terminal and symbol.name in group:
                    there, back = way(corners, [name], rule.head), way(corners, [symbol.name], name)
                    yield LeftRecursion(name, "hidden", [*(there or []), rule, *(back or [])])
                    return

    group_of = {name: group for group in left_recursive_groups(grammar) for name in group}
    return [each for name in grammar.nonterminals if name in group_of for each in of(name, group_of[name])]


def longest_common_prefix(first: Symbols, second: Symbols) -> Symbols:
    for index, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return first[:index]
    return first[: len(second)]


def common_prefixes(grammar: Grammar) -> Iterator[CommonPrefix]:
    for head, rules in grammar.rules_of.items():
        groups: dict[Symbols, list[Rule]] = {}
        for rule in rules:
            groups.setdefault(rule.body[:1], []).append(rule)
        for start, group in groups.items():
            if start and len(group) > 1:
                bodies = [rule.body for rule in group]
                yield CommonPrefix(head, longest_common_prefix(min(bodies), max(bodies)), group)


def is_finite(grammar: Grammar) -> bool:
    """Whether the language is: no useful nonterminal comes back to itself beside something that is not empty."""
    grammar = reduced(grammar)
    uses = {
        name: [each.name for rule in rules for each in rule.body if not each.is_terminal]
        for name, rules in grammar.rules_of.items()
    }
    users: dict[str, list[str]] = {name: [] for name in uses}
    for name, used in uses.items():
        for each in used:
            users[each].append(name)
    with_terminals = (rule.head for rule in grammar.rules if any(each.is_terminal for each in rule.body))
    solid = set(closure(with_terminals, users.__getitem__))
    group_of = {name: index for index, group in enumerate(components(uses)) for name in group}
    for rule in grammar.rules:
        weighty = [each for each in rule.body if each.is_terminal or each.name in solid]
        if len(weighty) > 1 and any(
            not each.is_terminal and group_of[each.name] == group_of[rule.head] for each in weighty
        ):
            return False
    return True


def linear_sides(grammar: Grammar) -> list[str]:
    """`right-linear` if a nonterminal only ever ends a body, `left-linear` if it only ever starts one."""
    sides = []
    if all(each.is_terminal for rule in grammar.rules for each in rule.body[:-1]):
        sides.append("right-linear")
    if all(each.is_terminal for rule in grammar.rules for each in rule.body[1:]):
        sides.append("left-linear")
    return sides
