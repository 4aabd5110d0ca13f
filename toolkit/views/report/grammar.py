"""The grammar with its symbols linked, and the sets with the reason for each member."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from toolkit.grammar.ebnf import Action, Alternative, Group, Option, Part, Repetition, Use
from toolkit.grammar.graphs import closure
from toolkit.grammar.sets import SetName
from toolkit.grammar.useful import shortest_rules
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.equations import FAMILIES
from toolkit.views.pictures.railroad import Railroads
from toolkit.views.wording import Notation
from toolkit.workbench.inspection import GrammarStudy

_MOST_DIAGRAMS = 150


class RuleWord(NamedTuple):
    """`role` is terminal, nonterminal or sign."""

    text: str
    role: str


class RuleGroup(NamedTuple):
    name: str
    rules: list[tuple[int, list[RuleWord]]]
    users: list[str]
    diagram: str  # in SVG


class GrammarSection:
    def __init__(self, study: GrammarStudy) -> None:
        self._study = study
        self._spec = study.spec
        self._show = Notation(study.spec)

    @cached_property
    def links(self) -> dict[str, str]:
        return {name: f"#symbol-{index}" for index, name in enumerate(self._spec.heads)}

    def definitions(self) -> Iterator[RuleGroup]:
        spec, railroads = self._spec, Railroads(self._spec, self.links)
        users: dict[str, dict[str, None]] = {name: {} for name in spec.heads}
        for head, alternative in spec.written.rules:
            for item in alternative.walk():
                if isinstance(item, Use) and not item.symbol.is_terminal:
                    users[item.symbol.name][head] = None
        for index, (name, alternatives) in enumerate(spec.alternatives.items()):
            rules = [(spec.lowered.rule_of[each].number, self._words(each)) for each in alternatives]
            yield RuleGroup(name, rules, list(users[name]), railroads.of(name).svg() if index < _MOST_DIAGRAMS else "")

    def _words(self, part: Alternative | Part) -> list[RuleWord]:
        match part:
            case Alternative(items):
                words = _joined([self._words(each) for each in items if not isinstance(each, Action)], " ")
                return words or [_sign("ε")]
            case Use(symbol):
                return [RuleWord(self._spec.shown(part), "terminal" if symbol.is_terminal else "nonterminal")]
            case Group(alternatives):
                return [_sign("("), *_joined([self._words(each) for each in alternatives], " | "), _sign(")")]
            case Repetition(item, _, separator) if separator:
                return _joined([self._words(item), self._words(separator)], f"{part.span.text} % ")
            case Option(item) | Repetition(item):
                return [*self._words(item), _sign(part.span.text)]
        return []

    def sets(self) -> Iterator[tuple[str, bool, list[list[tuple[int, str]]]]]:
        """Each nonterminal, whether it is nullable, and its two sets, each member with its column."""
        table = self._study.written
        columns = {name: index for index, name in enumerate(table.grammar.terminals)}
        for name in self._spec.heads:
            first = [(columns[each], each) for each in table.in_order(table.sets.first[name])]
            follow = [(columns[each], each) for each in table.in_order(table.sets.follow[name])]
            yield name, name in table.sets.nullable, [first, follow]

    def reasons(self) -> dict[str, Any]:
        """`why[set][terminal]` is the set that the member comes from, if any, and the rule. Sets go two to a row."""
        show, grammar = self._show, self._study.written.grammar
        names = [SetName(family, name) for name in self._spec.heads for family in FAMILIES]
        numbers = {name: index for index, name in enumerate(names)}
        columns = {name: index for index, name in enumerate(grammar.terminals)}
        why: list[dict[int, tuple[int | None, int]]] = [{} for _ in names]
        for (target, terminal), (_, source, rule) in self._study.equations.reasons().items():
            origin = None if isinstance(source, str) else numbers[source]
            why[numbers[target]][columns[terminal]] = origin, rule.number if rule else 0
        rules = [say("{symbol} is the start symbol", symbol=grammar.start)]
        rules += map(show.numbered, grammar.rules[: len(self._spec.written.rules)])
        return {
            "sets": [visible(show.set_name(name)) for name in names],
            "rules": list(map(visible, rules)),
            "why": why,
            "vanishing": self._vanishing(),
        }

    def _vanishing(self) -> list[list[int]]:
        """For each nullable nonterminal, the numbers of the written rules that derive ε from it."""
        shortest, heads = shortest_rules(self._study.written.grammar), self._spec.heads
        nullable = self._study.written.sets.nullable

        def used(name: str) -> list[str]:
            return closure([name], lambda each: (symbol.name for symbol in shortest[each][1].body))

        return [
            [shortest[each][1].number for each in used(name) if each in heads] if name in nullable else []
            for name in heads
        ]


def _sign(text: str) -> RuleWord:
    return RuleWord(text, "sign")


def _joined(parts: list[list[RuleWord]], sign: str) -> list[RuleWord]:
    words: list[RuleWord] = []
    for part in parts:
        if words:
            words.append(_sign(sign))
        words += part
    return words
