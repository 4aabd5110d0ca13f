"""With no .l file, the input is cut into the grammar's own terminals, longest first, skipping white space."""

from __future__ import annotations

from toolkit.lexing.charset import POSIX_CLASSES, UNICODE, CharSet
from toolkit.lexing.patterns import PatternRule, RuleSet, literal
from toolkit.runtime.trees.tokens import SKIP
from toolkit.spec.actions.own_names import choose_own_names
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span

_WHITE_SPACE = POSIX_CLASSES["space"] | CharSet.of("\u00a0\u2009\u202f")


def implied_rules(spec: GrammarSpec) -> RuleSet:
    """One for each word, then one for white space."""
    words = _terminal_by_word(spec)
    patterns = [(literal(word), spec.terminals[terminal]) for word, terminal in words.items()]
    patterns.append((_WHITE_SPACE - CharSet.of(word for word in words if len(word) == 1), Span(spec.document, 0, 0)))
    rules = tuple(PatternRule(number, pattern, span) for number, (pattern, span) in enumerate(patterns, 1))
    return RuleSet(rules, ("INITIAL",), UNICODE, {})


def implied_actions(spec: GrammarSpec) -> ScannerActions:
    kinds = [*_terminal_by_word(spec).values(), SKIP]
    return ScannerActions(choose_own_names(""), kinds=dict(enumerate(kinds, 1)))


def input_terminals(spec: GrammarSpec) -> tuple[str, ...]:
    """Those that an input can hold, which `error` is not."""
    return tuple(terminal for terminal in spec.terminals if terminal != spec.error_token)


def _terminal_by_word(spec: GrammarSpec) -> dict[str, str]:
    return {word: terminal for terminal in input_terminals(spec) for word in spec.kinds(terminal)}
