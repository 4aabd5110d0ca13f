"""Which nonterminals derive a word, which derive the empty word, and which the start symbol reaches.

S -> a | A b    A -> A c    B -> ε        productive: S, B    nullable: B    reachable: S, A
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from toolkit.grammar.graphs import cheapest, closure
from toolkit.grammar.model import Grammar, Rule


def productive(grammar: Grammar) -> set[str]:
    return _heads_that_finish(grammar.rules)


def nullable(grammar: Grammar) -> set[str]:
    return _heads_that_finish(rule for rule in grammar.rules if not any(each.is_terminal for each in rule.body))


def _heads_that_finish(rules: Iterable[Rule]) -> set[str]:
    """The least set that holds a rule's head once it holds all the nonterminals of its body."""
    waiting: dict[str, list[tuple[str, set[str]]]] = defaultdict(list)
    ready = []
    for rule in rules:
        missing = {symbol.name for symbol in rule.body if not symbol.is_terminal}
        for name in missing:
            waiting[name].append((rule.head, missing))
        if not missing:
            ready.append(rule.head)
    found = set()
    while ready:
        name = ready.pop()
        found.add(name)
        for head, missing in waiting.pop(name, ()):
            missing.remove(name)
            if not missing:
                ready.append(head)
    return found


def reachable(grammar: Grammar) -> set[str]:
    def used(name: str) -> list[str]:
        return [symbol.name for rule in grammar.rules_of[name] for symbol in rule.body if not symbol.is_terminal]

    return set(closure(grammar.starts, used))


def reduced(grammar: Grammar) -> Grammar:
    """Without the rules that no derivation of a word can use. The others keep their numbers."""
    finishing = productive(grammar)
    grammar = grammar.keeping(
        rule for rule in grammar.rules if all(each.is_terminal or each.name in finishing for each in rule.body)
    )
    reached = reachable(grammar)
    return grammar.keeping(rule for rule in grammar.rules if rule.head in reached)


def shortest_rules(grammar: Grammar) -> dict[str, tuple[int, Rule]]:
    """For each productive nonterminal, the length of its shortest word, and a rule that leads to one."""

    def way(rule: Rule) -> tuple[int, list[str]]:
        """It costs its terminals, and needs its nonterminals."""
        needed = [each.name for each in rule.body if not each.is_terminal]
        return len(rule.body) - len(needed), needed

    ways = {name: list(map(way, rules)) for name, rules in grammar.rules_of.items()}
    return {name: (length, grammar.rules_of[name][index]) for name, (length, index) in cheapest(ways).items()}
