"""Where each name of a pair stands, as far as its readers can tell, even while it is half written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from toolkit.compile.pipeline import Pipeline
from toolkit.editor.service import Colour
from toolkit.editor.specs.findings import Entity, EntityKind, Findings, Mention, ValueUse
from toolkit.editor.specs.in_code import CodeSurveyor, Vocabulary
from toolkit.editor.specs.in_grammar import nonterminals_of, survey_grammar
from toolkit.editor.specs.in_scanner import survey_scanner
from toolkit.editor.specs.mending import mended, mended_scanner
from toolkit.grammar.ebnf import Alternative
from toolkit.grammar.sets import Sets
from toolkit.lexing.automata import Automata, build_automata
from toolkit.lexing.queries import winners_on
from toolkit.spec.actions.references import References
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.spec.lexis import Language, blanked
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document, Span


class PlacedAction(NamedTuple):
    """It comes after `before` items of its alternative. In a group, it has no head."""

    head: str
    alternative: Alternative
    before: int

    def number(self, name: str, span: Span) -> int | None:
        """Of the item that `$name` means; 0 for the result."""
        try:
            return References(*self).number(name, span)
        except SpecError:
            return None


@dataclass(eq=False)
class Survey:
    """`pipeline` has the mended texts. A spec that nothing could mend is None."""

    pipeline: Pipeline
    scanner: LexSpec | None
    grammar: GrammarSpec | None
    vocabulary: Vocabulary
    in_scanner: Findings | None
    in_grammar: Findings | None

    @property
    def findings(self) -> list[Findings]:
        return [each for each in (self.in_scanner, self.in_grammar) if each]

    @property
    def mentions(self) -> list[Mention]:
        return [mention for each in self.findings for mention in each.mentions]

    @property
    def is_in_c(self) -> bool:
        return any(spec and spec.choice.language == "c" for spec in (self.scanner, self.grammar))

    @cached_property
    def sets(self) -> Sets:
        assert self.grammar
        return Sets(self.grammar.lowered.grammar)

    @cached_property
    def actions(self) -> dict[int, PlacedAction]:
        """By offset. In a rule with parameters, each is that of the first instance."""
        placed = list(self.grammar.placed_actions()) if self.grammar else []
        return {action.span.start: PlacedAction(head, rule, before) for head, rule, before, action in reversed(placed)}

    def mention_at(self, document: Document, offset: int) -> Mention | None:
        """The cursor may be at its end, if nothing starts there."""
        touching = [each for each in self.mentions if touches(each.whole, document, offset)]
        return max(touching, key=lambda each: each.whole.start, default=None)

    def value_at(self, document: Document, offset: int) -> ValueUse | None:
        values = self.in_grammar.values if self.in_grammar else []
        return next((each for each in reversed(values) if touches(each.span, document, offset)), None)

    def mentions_of(self, entity: Entity) -> list[Mention]:
        found = dict.fromkeys(each for each in self.mentions if each.entity == entity)
        return sorted(found, key=lambda each: (each.span.document.name, each.span.start))

    def colours(self, document: Document) -> Iterator[Colour]:
        own = (colour for each in self.findings for colour in each.colours if colour.span.document is document)
        position = 0
        for colour in sorted(own, key=lambda each: each.span.start):
            if position <= colour.span.start < colour.span.end:
                position = colour.span.end
                yield colour

    def scanner_rules(self, token: Entity) -> list[LexRule]:
        """Those that name it where they return, or else those that return its text."""
        scanner, found = self.scanner, self.in_scanner
        if not scanner or not found:
            return []
        places = [each.span for each in found.mentions if each.entity == token and each.usage == "return"]
        actions = {rule.number: scanner.acting_rule(rule).action for rule in scanner.rules}
        numbers = {
            number
            for number, action in actions.items()
            if any(touches(found.place(action), each.document, each.start) for each in places)
        }
        kinds = self.grammar.kinds(token.name) if self.grammar else [token.name]
        if returns := self.pipeline.returns.value:
            numbers |= {number for kind in kinds for number, _ in returns.kinds.get(kind, ())}
        if not numbers and (automata := self._automata_of_texts):
            numbers = {number for kind in kinds for number in winners_on(automata, kind)}
        return [rule for rule in scanner.rules if rule.number in numbers]

    @cached_property
    def _automata_of_texts(self) -> Automata | None:
        """Of the few rules that return their text. The whole scanner's might take long."""
        rules, returns = self.pipeline.rules.value, self.pipeline.returns.value
        if not rules or not returns or not returns.by_text:
            return None
        try:
            kept = tuple(rule for rule in rules.rules if rule.number in returns.by_text)
            return build_automata(replace(rules, rules=kept))
        except SpecError:
            return None


def touches(span: Span, document: Document, offset: int) -> bool:
    return span.document is document and span.start <= offset <= span.end


def survey_of(written: Pipeline) -> Survey:
    pipeline = _readable(written)
    scanner = None if pipeline.scanner_file is None else pipeline.scanner.value
    grammar = None if pipeline.grammar_file is None else pipeline.grammar.value
    vocabulary = _vocabulary(pipeline, scanner, grammar)
    in_scanner = in_grammar = None
    if scanner and written.scanner_file is not None:
        in_scanner = Findings(written.scanner_file, scanner.document)
        code = _bare([*scanner.blocks(), *(rule.action for rule in scanner.rules)], scanner.choice.language)
        surveyor = CodeSurveyor(in_scanner, vocabulary, scanner.choice.language, code, makes_tokens=True)
        survey_scanner(scanner, in_scanner, surveyor)
        if pipeline.scanner_file is not written.scanner_file:
            _add_unread(in_scanner, vocabulary, ("condition", "token"))
    if grammar and written.grammar_file is not None:
        in_grammar = Findings(written.grammar_file, grammar.document)
        code = _bare(grammar.code(), grammar.choice.language)
        has_yylex = bool(re.search(r"\byylex\b", code))
        surveyor = CodeSurveyor(in_grammar, vocabulary, grammar.choice.language, code, makes_tokens=has_yylex)
        survey_grammar(grammar, in_grammar, surveyor)
        if pipeline.grammar_file is not written.grammar_file:
            _add_unread(in_grammar, vocabulary, ("nonterminal", "token"))
    return Survey(pipeline, scanner, grammar, vocabulary, in_scanner, in_grammar)


def _readable(written: Pipeline) -> Pipeline:
    """Itself, if both its files can be read."""
    scanner, grammar = written.scanner_file, written.grammar_file
    latest = written

    def pipeline(scanner: Document | None, grammar: Document | None) -> Pipeline:
        nonlocal latest
        if scanner is not latest.scanner_file or grammar is not latest.grammar_file:
            earlier, latest = latest, Pipeline(scanner, grammar)
            latest.take_over(earlier)
        return latest

    if scanner is not None and written.scanner.value is None:
        alone = mended_scanner(scanner, written.scanner.diagnostics, lambda text: Pipeline(text).scanner)
        scanner = alone if alone is None or pipeline(alone, grammar).scanner.value else None
    if grammar is not None and pipeline(scanner, grammar).grammar.value is None:
        grammar = mended(grammar, False, lambda text: pipeline(scanner, text).grammar)
    return pipeline(scanner, grammar)


def _vocabulary(pipeline: Pipeline, scanner: LexSpec | None, grammar: GrammarSpec | None) -> Vocabulary:
    returns = pipeline.returns.value if scanner else None
    prefix = grammar.token_prefix if grammar else ""
    tokens = {kind.removeprefix(prefix) for kind in returns.kinds} if returns else set()
    if grammar:
        tokens |= {*grammar.terminals, *grammar.named_tokens}
    nonterminals = nonterminals_of(grammar) if grammar else set()
    return Vocabulary(grammar, nonterminals, tokens - {"error"}, set(scanner.conditions) if scanner else set())


def _bare(code: Iterable[Span], language: Language) -> str:
    return "\n".join(blanked(each.text, language, strings=True) for each in code)


def _add_unread(found: Findings, vocabulary: Vocabulary, kinds: tuple[EntityKind, ...]) -> None:
    """In the line that is being typed, a word is taken for what it means elsewhere."""
    names = {"nonterminal": vocabulary.nonterminals, "token": vocabulary.tokens, "condition": vocabulary.conditions}
    known = {name: Entity(kind, name) for kind in reversed(kinds) for name in names[kind]}
    known |= {each.entity.name: each.entity for each in found.mentions if each.entity.kind == "definition"}
    for word in found.blanked_words():
        if word.text in known:
            found.mention(known[word.text], word)
        elif word.text.startswith("%"):
            found.paint(word, "keyword")
