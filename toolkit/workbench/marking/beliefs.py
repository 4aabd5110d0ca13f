"""What each answer should be, if the other answers were right. With no answers, that is the truth."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.model import Grammar, Rule, Symbols
from toolkit.grammar.sets import SetName, Sets
from toolkit.grammar.useful import nullable
from toolkit.workbench.marking.questions import EPSILON, ONLY_EPSILON, Members, Question, about


class Recomputed(NamedTuple):
    members: Members
    used: list[Question]  # the answers that it was computed from
    rules: list[Rule]  # that were read on the way


class Beliefs(Sets):
    """A set that is not `given` is worked out from those that are."""

    def __init__(self, grammar: Grammar, given: Mapping[Question, Members], has_epsilon: bool) -> None:
        super().__init__(grammar)
        self._given = given
        self._has_epsilon = has_epsilon  # in FIRST

    def claim_on(self, word: Symbols) -> Question | None:
        """The answer that says whether a word is nullable."""
        families = ("nullable", "FIRST") if self._has_epsilon else ("nullable",)
        return next((question for each in families if (question := Question(each, word)) in self._given), None)

    @cached_property
    def nullable(self) -> set[str]:
        claims = {name: claim for name in self.grammar.nonterminals if (claim := self.claim_on(about("", name).word))}
        rules = [rule for rule in self.grammar.rules if rule.head not in claims]
        rules += (Rule(0, name, ()) for name, claim in claims.items() if EPSILON in self._given[claim])
        return nullable(self.grammar.keeping(rules))

    @cached_property
    def _held(self) -> dict[SetName | str, list[tuple[SetName | str, Rule | None]]]:
        held: dict[SetName | str, list[tuple[SetName | str, Rule | None]]] = defaultdict(list)
        for target, source, rule in self.inclusions:
            held[target].append((source, rule))
        return held

    def sources(self, question: Question) -> list[tuple[SetName | str, Rule | None]]:
        """The terms of its equation, each with the rule that brings it."""
        if question.head:
            return self._held[SetName(question.family, question.head)]
        rule = question.rule
        sources = list(self._openers(rule.body if rule else question.word))
        if rule and self.is_nullable(rule.body):
            sources.append(SetName("FOLLOW", rule.head))
        return [(each, rule) for each in sources]

    def recompute(self, question: Question) -> Recomputed:
        match question.family:
            case "nullable":
                return self._vanishing(question)
            case "table":
                return self._cell(question)
        found = self._terminals(question)
        if question.family == "FIRST" and self._has_epsilon:
            return found._replace(members=found.members | self._vanishing(question).members)
        return found

    def _vanishing(self, question: Question) -> Recomputed:
        claim = self.claim_on(question.word)
        if claim and claim != question:
            return Recomputed(self._given[claim] & ONLY_EPSILON, [claim], [])
        rules = self.grammar.rules_of[question.head] if question.head else []
        bodies = [rule.body for rule in rules] if question.head else [question.word]
        return Recomputed(ONLY_EPSILON if any(map(self.is_nullable, bodies)) else frozenset(), [], rules)

    def _terminals(self, question: Question) -> Recomputed:
        members: set[str] = set()
        used, rules, seen = [], [], {question}
        pending = list(self.sources(question))
        if question.rule and (first := Question("FIRST", question.rule.body)) in self._given:
            members |= self._given[first]
            used.append(first)
            pending = [each for each in pending if isinstance(each[0], SetName) and each[0].family == "FOLLOW"]
        for source, rule in pending:
            rules += [rule] if rule else []
            if isinstance(source, str):
                members.add(source)
            elif (other := about(*source)) not in seen:
                seen.add(other)
                if other in self._given:
                    members |= self._given[other]
                    used.append(other)
                else:
                    pending += self._held[source]
        return Recomputed(frozenset(members) - ONLY_EPSILON, used, rules)

    @cached_property
    def _predicted(self) -> dict[Rule, Recomputed]:
        found = {}
        for rule in self.grammar.rules:
            question = Question("predict", rule=rule)
            is_given = question in self._given
            found[rule] = Recomputed(self._given[question], [question], []) if is_given else self._terminals(question)
        return found

    def _cell(self, question: Question) -> Recomputed:
        row = {rule: self._predicted[rule] for rule in self.grammar.rules_of[question.head]}
        numbers = frozenset(str(rule.number) for rule, each in row.items() if question.lookahead in each.members)
        return Recomputed(numbers, [used for each in row.values() for used in each.used], list(row))
