"""Why a member belongs in an answer or does not, and which rules show it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Rule, Symbols
from toolkit.grammar.sets import Inclusion, SetName
from toolkit.grammar.useful import shortest_rules
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, translated
from toolkit.views.wording import Notation
from toolkit.workbench.equations import Equations
from toolkit.workbench.marking.beliefs import Beliefs
from toolkit.workbench.marking.questions import EPSILON, Question


class Justification(NamedTuple):
    sentences: list[str]
    rules: list[Rule]  # to look at


class Justifier:
    def __init__(self, spec: GrammarSpec) -> None:
        self.show = Notation(spec)
        self._lowered = spec.lowered
        self._sets = Beliefs(spec.lowered.grammar, {}, has_epsilon=False)
        self._equations = Equations(self._sets, spec.lowered.written_rule)

    def name(self, question: Question) -> str:
        if question.rule:
            return say("PREDICT({rule})", rule=self.show.numbered(question.rule))
        if question.family == "table":
            return f"M[{question.head}, {question.lookahead}]"
        return f"{translated(question.family)}({self.show.word(question.word)})"

    def justify(self, question: Question, member: str, is_missing: bool) -> Justification:
        if question.family == "table":
            return self._in_cell(question, self._lowered.own_rules[int(member) - 1], is_missing)
        if member != EPSILON:
            return self._member(question, member) if is_missing else self._stranger(question, member)
        if question.family not in ("nullable", "FIRST"):
            sentence = say("ε is never in {set}, which holds only what can be read next.", set=self.name(question))
            return Justification([sentence], self._rules(rule for _, rule in self._sets.sources(question)))
        return self._vanishes(question) if is_missing else self._stays(question)

    def _rules(self, rules: Iterable[Rule | None]) -> list[Rule]:
        """As they are written, and once each."""
        return list(dict.fromkeys(self._lowered.written_rule.get(rule.head, rule) for rule in rules if rule))

    def listed(self, rules: Iterable[Rule]) -> str:
        return ";  ".join(map(self.show.numbered, rules))

    def _in_cell(self, question: Question, rule: Rule, is_missing: bool) -> Justification:
        row = self._lowered.grammar.rules_of[question.head]  # all of them, or a hint would be the answer
        if rule.head != question.head:
            sentence = say("{rule} is not a rule of {head}.", rule=self.show.numbered(rule), head=question.head)
            return Justification([sentence], row)
        return self.justify(Question("predict", rule=rule), question.lookahead, is_missing)._replace(rules=row)

    def _terms(self, question: Question) -> list[SetName | str]:
        """Of its equation, with what the helpers of operators hold in their place."""

        def inside(term: SetName | str) -> list[SetName | str]:
            if isinstance(term, str) or term.symbol not in self._lowered.helpers:
                return []
            return [source for target, source, _ in self._sets.inclusions if target == term]

        terms = closure((source for source, _ in self._sets.sources(question)), inside)
        return [each for each in terms if isinstance(each, str) or each.symbol not in self._lowered.helpers]

    def _member(self, question: Question, terminal: str) -> Justification:
        if question.head:
            chain = self._equations.why(SetName(question.family, question.head), terminal)
            return Justification([self._step(each, terminal) for each in chain], self._rules([chain[-1].rule]))
        name, rules, terms = self.name(question), self._rules([question.rule]), self._terms(question)
        word = self.show.word(question.rule.body if question.rule else question.word)
        if terminal in terms:
            sentence = say("{terminal} ∈ {set}, since it can open {word}.", terminal=terminal, set=name, word=word)
            return Justification([sentence], rules)
        chain = next(filter(None, (self._equations.why(each, terminal) for each in terms if not isinstance(each, str))))
        source = chain[-1].target
        values = {"terminal": terminal, "set": name, "word": word, "source": self.show.set_name(source)}
        if source.family == "FOLLOW":
            last = say("{terminal} ∈ {set}, which holds {source}, since {word} is nullable.", **values)
        else:
            last = say("{terminal} ∈ {set}, which holds {source}.", **values)
        sentences = [*(self._step(each, terminal) for each in chain), last]
        return Justification(sentences, rules or self._rules([chain[-1].rule]))

    def _step(self, inclusion: Inclusion, terminal: str) -> str:
        target, source, rule = inclusion
        values = {"terminal": terminal, "set": self.show.set_name(target)}
        if rule is None:
            return say("{terminal} ∈ {set}, since {symbol} is the start symbol.", symbol=target.symbol, **values)
        values["rule"] = self.show.numbered(rule)
        if isinstance(source, str):
            return say("{terminal} ∈ {set}, by rule {rule}", **values)
        return say(
            "{terminal} ∈ {set}, which holds {source} by rule {rule}", source=self.show.set_name(source), **values
        )

    def _stranger(self, question: Question, terminal: str) -> Justification:
        rules = self._rules(rule for _, rule in self._sets.sources(question))
        if terminal not in self._lowered.grammar.terminals:
            return Justification([say("The grammar has no terminal {word}.", word=terminal)], rules)
        terms = [
            f"{{ {each} }}" if isinstance(each, str) else self.show.set_name(each) for each in self._terms(question)
        ]
        values = {"set": self.name(question), "terms": " ∪ ".join(terms) or "∅", "terminal": terminal}
        sentences = [say("{set} = {terms}, and {terminal} is in no part of that.", **values)]
        if rules and question.head:
            sentences.append(say("This equation comes from {rules}", rules=self.listed(rules)))
        return Justification(sentences, rules)

    @cached_property
    def _shortest(self) -> dict[str, tuple[int, Rule]]:
        return shortest_rules(self._lowered.grammar)

    def _vanishes(self, question: Question) -> Justification:
        names = closure(
            (each.name for each in question.word), lambda name: [each.name for each in self._shortest[name][1].body]
        )
        rules = self._rules(self._shortest[name][1] for name in names)
        sentences = [
            say("{symbol} is nullable, by rule {rule}", symbol=rule.head, rule=self.show.numbered(rule))
            for rule in reversed(rules)
        ]
        if question.family == "FIRST":
            sentences.append(say("ε is in other FIRST sets of these answers, so it belongs here too."))
        return Justification(sentences, rules[:1])

    def _stays(self, question: Question) -> Justification:
        def obstacle(word: Symbols, text: str) -> str:
            symbol = next(each for each in word if not self._sets.is_nullable((each,)))
            return say("{symbol} cannot vanish, in {text}", symbol=self.show.symbol(symbol), text=text)

        if not question.head:
            return Justification([obstacle(question.word, self.show.word(question.word))], [])
        rules = self._lowered.grammar.rules_of[question.head]
        return Justification([obstacle(rule.body, self.show.numbered(rule)) for rule in rules], rules)
