"""With no .l file, the input is cut into the grammar's own terminals, longest first, skipping white space."""

from __future__ import annotations

from toolkit.lexing.charset import POSIX_CLASSES, UNICODE, CharSet
from toolkit.lexing.patterns import Pattern, PatternRule, Repeat, RuleSet, Sequence, literal
from toolkit.runtime.trees.tokens import SKIP
from toolkit.spec.actions.own_names import choose_own_names
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span

_WHITE_SPACE = POSIX_CLASSES["space"] | CharSet.of("\u00a0\u2009\u202f")
_LETTER = POSIX_CLASSES["alpha"] | CharSet.of("_àâäçéèêëîïôöùûüÿæœÀÂÄÇÉÈÊËÎÏÔÖÙÛÜŸÆŒ")
_NAME = Sequence((_LETTER, Repeat(_LETTER | POSIX_CLASSES["digit"], 0, None)))
_INTEGER = Repeat(POSIX_CLASSES["digit"], 1, None)
_DECIMAL = Sequence((_INTEGER, Repeat(Sequence((literal("."), _INTEGER)), 0, 1)))

# What courses call each sort of terminal: first the plain names, then those that may as well be keywords.
_CALLED_NUMBER = (
    "n nb nbr nbre num number nombre numeral numero entier cte cst constant constante intlit",
    "int integer nat const float real reel réel digit chiffre",
)
_CALLED_NAME = ("id idf ident identifier identifiant identificateur", "name nom var variable sym symbol symbole")


def stand_ins(spec: GrammarSpec) -> dict[str, Pattern]:
    """The grammar's one terminal for numbers and its one for names, each with what may be typed in its place."""
    terminals = input_terminals(spec)
    number, name = _only_one_called(_CALLED_NUMBER, spec), _only_one_called(_CALLED_NAME, spec)
    if [each for each in terminals if each.isalpha() and each != number] == ["i"]:  # among other letters, it is `if`
        name = "i"
    found: dict[str, Pattern] = {}
    if number:
        found[number] = _INTEGER if "." in terminals else _DECIMAL
    if name:
        found[name] = _NAME
    return found


def _only_one_called(names: tuple[str, str], spec: GrammarSpec) -> str | None:
    plain, doubtful = (each.split() for each in names)
    bare = {each: each.lower().strip("<>").removeprefix("t_").removeprefix("tok_") for each in input_terminals(spec)}
    unquoted = [each for each in bare if not spec.terminals[each].text.startswith(("'", '"'))]
    found = [each for each in bare if bare[each] in plain] or [each for each in unquoted if bare[each] in doubtful]
    return found[0] if len(found) == 1 else None


def implied_rules(spec: GrammarSpec, takes_stand_ins: bool) -> RuleSet:
    """One for each word, then one for each stand-in, then one for white space."""
    words = _terminal_by_word(spec)
    patterns = [(literal(word), spec.terminals[terminal]) for word, terminal in words.items()]
    if takes_stand_ins:
        patterns += [(pattern, spec.terminals[terminal]) for terminal, pattern in stand_ins(spec).items()]
    patterns.append((_WHITE_SPACE - CharSet.of(word for word in words if len(word) == 1), Span(spec.document, 0, 0)))
    rules = tuple(PatternRule(number, pattern, span) for number, (pattern, span) in enumerate(patterns, 1))
    return RuleSet(rules, ("INITIAL",), UNICODE, {})


def implied_actions(spec: GrammarSpec, takes_stand_ins: bool) -> ScannerActions:
    kinds = [*_terminal_by_word(spec).values(), *(stand_ins(spec) if takes_stand_ins else ()), SKIP]
    return ScannerActions(choose_own_names(""), kinds=dict(enumerate(kinds, 1)))


def input_terminals(spec: GrammarSpec) -> tuple[str, ...]:
    """Those that an input can hold, which `error` is not."""
    return tuple(terminal for terminal in spec.terminals if terminal != spec.error_token)


def _terminal_by_word(spec: GrammarSpec) -> dict[str, str]:
    return {word: terminal for terminal in input_terminals(spec) for word in spec.kinds(terminal)}
