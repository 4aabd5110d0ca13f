"""In course notation all that heads no rule is a terminal, so a slip is no error. These are the likely ones."""

from __future__ import annotations

import re
from typing import NamedTuple

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.spec.course.marks import ARROW
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import quoted

_NUMBER = r"\([rR]?\d+\)"
_CAPITAL = r"[A-Z]['\d]*"
_TITLED = r"[A-Z][a-zé]{3,}'*"
_NEEDS_RULE = "if it is a nonterminal, give it a rule"
_REASONS = {
    "//": "a comment takes a line of its own, or /* */",
    "'": "put blanks around a quoted terminal",
    "...": "write every alternative out",
    **dict.fromkeys("│¦", "alternatives are separated by |"),
    **dict.fromkeys("«»", "the quotes are \" and '"),
}


def warn_of_doubtful_terminals(rules: list[tuple[str, Alternative]], log: DiagnosticLog) -> None:
    habits = _observe_habits(rules)
    seen = set()
    for _, alternative in rules:
        for item in alternative.items:
            if not isinstance(item, Use) or not item.symbol.is_terminal or item.symbol.name in seen:
                continue
            if reason := _doubt(item, alternative.span, habits):
                seen.add(item.symbol.name)
                help = f"{reason}; if it is meant as one, quote it"
                log.warning(f"{quoted(item.span.text)} is read as a terminal", item.span, help)


class _Habits(NamedTuple):
    """What the whole file shows of how its author writes."""

    heads_are_capitals: bool  # S, E'
    heads_are_titled: bool  # Expr
    has_semicolons: bool  # at the end of each rule
    is_a_sentence: bool  # its rules end in commas, and the last in a full stop
    is_numbered: bool  # after its rules
    is_bnf: bool


def _observe_habits(rules: list[tuple[str, Alternative]]) -> _Habits:
    last_of_each = [each.span.text for each in dict(rules).values()]
    are_capitals = all(re.fullmatch(_CAPITAL, head) for head, _ in rules)
    numbered = [each for _, each in rules if re.search(rf"\s{_NUMBER}$", each.span.text)]
    return _Habits(
        heads_are_capitals=are_capitals,
        heads_are_titled=not are_capitals and all(head[0].isupper() for head, _ in rules),
        has_semicolons=all(text.endswith(";") for text in last_of_each),
        is_a_sentence=last_of_each[-1].endswith(".") and all(text[-1:] in ",;." for text in last_of_each),
        is_numbered=len(numbered) > 1,
        is_bnf=bool(re.search(r">\s*::=", rules[0][1].span.document.text)),
    )


def _doubt(item: Use, within: Span, habits: _Habits) -> str | None:
    """Why this terminal may not be meant as one. `within` is its alternative."""
    text, end = item.span.text, item.span.end
    rest = within.document.text[end : min(within.end, end + 200)]
    if text != item.symbol.name:  # it is quoted, or in angle brackets
        return _NEEDS_RULE if text.startswith("<") and len(text) > 3 else None
    if text in _REASONS:
        return _REASONS[text]
    if re.search(ARROW, text):
        return "put each rule on its own line"
    if text == "#" and re.fullmatch(r"(?: +[a-zé]{2,})+", rest):
        return _REASONS["//"]
    if text == "{" and re.search(r"\$[$\d]", rest):
        return "actions need bison notation"
    if text in "{[" and habits.is_bnf:
        return "{ } and [ ] are no operators here: bison notation has x* and x?"
    if text == ";" and habits.has_semicolons:
        return "a rule ends with its line, and needs no semicolon"
    if text in ",." and not rest and habits.is_a_sentence:
        return "a rule ends with its line, and needs no punctuation"
    if text in ("∈", "є") and within.text == text:
        return "the empty word is ε or eps"
    if lookalike(text) and text.isprintable():
        return "it has a character that only looks like the keyboard's"
    if habits.is_numbered and re.fullmatch(_NUMBER, text + rest):
        return "a rule's number goes before the rule"
    if habits.heads_are_capitals and re.fullmatch(_CAPITAL, text):
        return _NEEDS_RULE
    if habits.heads_are_titled and re.fullmatch(_TITLED, text):
        return _NEEDS_RULE
    return None
