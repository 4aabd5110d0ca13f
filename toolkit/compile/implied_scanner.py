"""With no .l file, the input is cut into the grammar's own terminals, longest first, skipping white space."""

from __future__ import annotations

from toolkit.lexing.charset import POSIX_CLASSES, UNICODE, CharSet
from toolkit.lexing.patterns import PatternRule, RuleSet, literal
from toolkit.runtime.trees.tokens import SKIP
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span

_WHITE_SPACE = POSIX_CLASSES["space"] | CharSet.of("\u00a0\u2009\u202f")


def implied_scanner(spec: GrammarSpec) -> tuple[RuleSet, dict[int, str]]:
    """Its rules, and the kind that each returns."""
    written = (each for each in spec.terminals.items() if each[0] != spec.error_token)
    words = {kind: (name, span) for name, span in written for kind in spec.kinds(name)}
    rules = [PatternRule(number, literal(word), span) for number, (word, (_, span)) in enumerate(words.items(), 1)]
    kinds = {number: name for number, (name, _) in enumerate(words.values(), 1)}
    blanks = _WHITE_SPACE - CharSet.of(word for word in words if len(word) == 1)
    rules.append(PatternRule(len(rules) + 1, blanks, Span(spec.document, 0, 0)))
    kinds[len(rules)] = SKIP
    return RuleSet(tuple(rules), ("INITIAL",), UNICODE, {}), kinds
