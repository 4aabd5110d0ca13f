"""Marks each answer, and tells a slip from what follows from another mistake.

A mistake follows if the student's other answers, put into the equation of this one, give that same mistake.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from toolkit.grammar.graphs import closure
from toolkit.grammar.sets import Sets
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.workbench.marking.beliefs import Beliefs
from toolkit.workbench.marking.questions import EPSILON, ONLY_EPSILON, Answer, Members, Question, about


class Mistake(NamedTuple):
    question: Question
    member: str  # that is missing or extra


class Mark(NamedTuple):
    question: Question
    answer: Answer | None
    expected: Members
    causes: Mapping[str, list[Question]]  # for each member that is missing or extra; none for a slip

    @property
    def status(self) -> str:
        if self.answer is None:
            return "unanswered"
        if not self.causes:
            return "right"
        return "consequence" if all(self.causes.values()) else "slip"


def mark_answers(spec: GrammarSpec, written: Mapping[Question, Answer]) -> list[Mark]:
    """A family that is begun must be complete. FIRST holds ε everywhere if it rightly does somewhere."""
    grammar = spec.lowered.grammar
    sets = Sets(grammar)
    has_epsilon = any(
        question.family == "FIRST" and EPSILON in answer.members and sets.is_nullable(question.word)
        for question, answer in written.items()
    )
    questions = list(_questions(spec, written))
    blank = Answer(frozenset(), None, is_implied=True)
    answers = {each: blank for each in questions if each.family == "table"} | dict(written)
    expected = {each: _truth(sets, each, has_epsilon) for each in questions}
    wrong = {each: answers[each].members ^ expected[each] for each in questions if each in answers}
    beliefs = Beliefs(grammar, {each: answer.members for each, answer in answers.items()}, has_epsilon)
    causes = {
        Mistake(question, member): _causes(Mistake(question, member), beliefs, expected, wrong)
        for question, members in wrong.items()
        for member in sorted(members)
    }
    _break_circles(causes)

    def follows_from(question: Question, member: str) -> list[Question]:
        return [cause.question for cause in causes[Mistake(question, member)]]

    return [
        Mark(
            question,
            answers.get(question),
            expected[question],
            {each: follows_from(question, each) for each in sorted(wrong.get(question, ()))},
        )
        for question in questions
        if question.family != "table" or expected[question] or answers[question].members
    ]


def _questions(spec: GrammarSpec, written: Mapping[Question, Answer]) -> Iterator[Question]:
    """In the order of a course. Neither a string of symbols nor an aside begins a family."""
    begun = {each.family for each, answer in written.items() if (each.head or each.rule) and not answer.is_aside}
    for family in ("nullable", "FIRST", "FOLLOW"):
        if family in begun:
            yield from (about(family, name) for name in spec.heads)
        yield from (each for each in written if each.family == family and not (each.head and family in begun))
    if "predict" in begun:
        yield from (Question("predict", rule=rule) for rule in spec.lowered.own_rules)
    else:
        yield from (each for each in written if each.rule)
    if "table" in begun:
        yield from (about("table", name, each) for name in spec.heads for each in spec.lowered.grammar.terminals)


def _truth(sets: Sets, question: Question, has_epsilon: bool) -> Members:
    if question.rule:
        return frozenset(sets.predict(question.rule))
    empty = ONLY_EPSILON if sets.is_nullable(question.word) else frozenset()
    match question.family:
        case "nullable":
            return empty
        case "FIRST":
            return frozenset(sets.first_of(question.word)).union(empty if has_epsilon else ())
        case "FOLLOW":
            return frozenset(sets.follow[question.head])
    rules = sets.grammar.rules_of[question.head]
    return frozenset(str(rule.number) for rule in rules if question.lookahead in sets.predict(rule))


def _causes(
    mistake: Mistake, beliefs: Beliefs, expected: Mapping[Question, Members], wrong: Mapping[Question, Members]
) -> list[Mistake]:
    question, member = mistake
    is_missing = member in expected[question]
    found = beliefs.recompute(question)
    if (member in found.members) == is_missing:
        return []

    def is_alike(other: Question, member: str) -> bool:
        return other != question and member in wrong.get(other, ()) and (member in expected[other]) == is_missing

    carried = question.lookahead or member
    used = [each for each in found.used if not question.lookahead or not each.rule or str(each.rule.number) == member]
    if member != EPSILON and (alike := [Mistake(each, carried) for each in used if is_alike(each, carried)]):
        return list(dict.fromkeys(alike))
    words = [question.word, *((symbol,) for body in (question.word, *(r.body for r in found.rules)) for symbol in body)]
    nearby = [claim for word in dict.fromkeys(words) if (claim := beliefs.claim_on(word))]
    claims = [each for each in nearby if is_alike(each, EPSILON)] or [each for each in wrong if is_alike(each, EPSILON)]
    return [Mistake(each, EPSILON) for each in claims]


def _break_circles(causes: dict[Mistake, list[Mistake]]) -> None:
    """Mistakes that only follow from one another must start somewhere: the first of them is the slip."""
    for mistake in causes:
        behind = closure(causes[mistake], causes.__getitem__)
        if mistake in behind and all(causes[each] for each in behind):
            causes[mistake] = []
