"""A student's marks. With `hints`, neither the page nor the JSON says what is missing or extra."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, to_say, translated
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.views.exercises.reasons import Justification, Justifier
from toolkit.workbench.marking.marks import Mark
from toolkit.workbench.marking.questions import EPSILON

_TITLES = {
    "nullable": to_say("nullable"),
    "FIRST": to_say("FIRST"),
    "FOLLOW": to_say("FOLLOW"),
    "predict": to_say("predict set"),
    "table": to_say("LL(1) table"),
}
_STATUSES = ("right", "slip", "consequence", "unanswered")


class MarksView:
    def __init__(self, spec: GrammarSpec, marks: list[Mark], hints: bool) -> None:
        self._marks = marks
        self._hints = hints
        self._why = Justifier(spec)

    @property
    def is_correct(self) -> bool:
        return bool(self._marks) and all(mark.status == "right" for mark in self._marks)

    def page(self) -> Iterator[Block]:
        shown: list[list[Block]] = []
        for mark in self._marks:
            if mark.causes and (blocks := list(self._mistake(mark))) not in shown[-1:]:
                shown.append(blocks)
                yield from blocks
        yield Heading(say("Result"))
        counts = Counter((mark.question.family, mark.status) for mark in self._marks)
        families = dict.fromkeys(family for family, _ in counts)
        rows = [[translated(_TITLES[each]), *(str(counts[each, status]) for status in _STATUSES)] for each in families]
        if rows:
            yield Grid(["", say("correct"), say("slips"), say("consequences"), say("unanswered")], rows)
        if unanswered := [self._name(mark) for mark in self._marks if mark.answer is None]:
            yield Paragraph(say("Not answered: {names}", names=", ".join(unanswered)))
        if self.is_correct:
            yield Paragraph(say("Every answer is right."))
        elif not rows:
            yield Paragraph(say("There is no answer to mark."))

    def _name(self, mark: Mark) -> str:
        """To name what the student left out would be to give it away."""
        if self._hints and mark.answer and mark.answer.is_implied:
            if mark.question.family == "table":
                return say("Row {head} of the table", head=mark.question.head)
            return say("The nullable symbols")
        return self._why.name(mark.question)

    def _justification(self, mark: Mark, member: str) -> Justification:
        return self._why.justify(mark.question, member, member in mark.expected)

    def _causes(self, mark: Mark, members: Iterable[str]) -> list[str]:
        causes = {cause for member in members for cause in mark.causes[member]}
        return list(dict.fromkeys(self._name(each) for each in self._marks if each.question in causes))

    def _rules(self, mark: Mark) -> list[int]:
        slips = [member for member, causes in mark.causes.items() if not causes]
        return sorted({rule.number for each in slips or mark.causes for rule in self._justification(mark, each).rules})

    def _mistake(self, mark: Mark) -> Iterator[Block]:
        span, name = mark.answer and mark.answer.span, self._name(mark)
        yield Heading(say("{name}, line {line}", name=name, line=span.line) if span else name)
        if self._hints:
            yield from map(Paragraph, self._hint(mark))
            return
        for member, causes in mark.causes.items():
            yield Paragraph(self._fault(mark, member))
            if causes:
                yield Paragraph(self._follows(mark, [member]))
            else:
                yield from (Paragraph(f"• {each}") for each in self._justification(mark, member).sentences)

    def _follows(self, mark: Mark, members: Iterable[str]) -> str:
        return say("This follows from the mistake in {names}.", names=", ".join(self._causes(mark, members)))

    def _hint(self, mark: Mark) -> Iterator[str]:
        if mark.status == "consequence":
            yield self._follows(mark, mark.causes)
            return
        written = self._why.show.spec.lowered.own_rules
        if rules := [written[number - 1] for number in self._rules(mark)]:
            yield say("This is not right. Look at {rules}", rules=self._why.listed(rules))
        else:
            yield say("This is not right. Look at the definition of this set.")

    def _fault(self, mark: Mark, member: str) -> str:
        is_missing, show = member in mark.expected, self._why.show
        if mark.question.family == "nullable":
            word = show.word(mark.question.word)
            return say("{word} is nullable.", word=word) if is_missing else say("{word} is not nullable.", word=word)
        if mark.question.family == "table":
            member = show.numbered(show.spec.lowered.own_rules[int(member) - 1])
        if is_missing:
            return say("Missing: {member}", member=member or "ε")
        return say("Extra: {member}", member=member or "ε")

    def json(self) -> dict[str, Any]:
        counts = Counter(mark.status for mark in self._marks)
        return {
            "correct": self.is_correct,
            "counts": {status: counts[status] for status in _STATUSES},
            "answers": list(map(self._mark_json, self._marks)),
        }

    def _mark_json(self, mark: Mark) -> dict[str, Any]:
        question, answer = mark.question, mark.answer
        is_hidden = self._hints and answer and answer.is_implied
        data = {
            "family": question.family.lower(),
            "name": self._name(mark),
            "symbols": [] if is_hidden and question.family == "nullable" else [each.name for each in question.word],
            "rule": question.rule and question.rule.number,
            "lookahead": None if is_hidden else question.lookahead or None,
            "line": answer.span.line if answer and answer.span else None,
            "status": mark.status,
            "follows_from": self._causes(mark, mark.causes),
            "look_at": self._rules(mark),
        }
        if self._hints:
            return data

        def listed(members: Iterable[str]) -> list[Any]:
            if question.family == "table":
                return sorted(map(int, members))
            return sorted("ε" if each == EPSILON else each for each in members)

        return data | {
            "given": answer and listed(answer.members),
            "expected": listed(mark.expected),
            "missing": listed(mark.causes.keys() & mark.expected),
            "extra": listed(mark.causes.keys() - mark.expected),
            "why": [sentence for each in mark.causes for sentence in self._justification(mark, each).sentences],
        }
