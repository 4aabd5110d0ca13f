"""In course notation all that heads no rule is a terminal, so a slip is no error. These are the likely ones."""

from __future__ import annotations

import re

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.spec.course.marks import ARROW
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import quoted

_NUMBER = r"\([rR]?\d+\)"
_REASONS = {
    "//": "a comment takes a line of its own, or /* */",
    "'": "put blanks around a quoted terminal",
    "...": "write every alternative out",
    **dict.fromkeys("│¦", "alternatives are separated by |"),
    **dict.fromkeys("«»", "the quotes are \" and '"),
}


def warn_of_doubtful_terminals(rules: list[tuple[str, Alternative]], log: DiagnosticLog) -> None:
    habits, seen = _Habits(rules), set()
    for _, alternative in rules:
        for item in alternative.items:
            if not isinstance(item, Use) or not item.symbol.is_terminal or item.symbol.name in seen:
                continue
            if reason := habits.doubt(item, alternative.span):
                seen.add(item.symbol.name)
                help = f"{reason}; if it is meant as one, quote it"
                log.warning(f"{quoted(item.span.text)} is read as a terminal", item.span, help)


class _Habits:
    """What the whole file shows of how its author writes."""

    def __init__(self, rules: list[tuple[str, Alternative]]) -> None:
        last_of_each = [each.span.text for each in dict(rules).values()]
        self.are_capitals = all(re.fullmatch(r"[A-Z]['\d]*", head) for head, _ in rules)
        self.are_titled = not self.are_capitals and all(head[0].isupper() for head, _ in rules)
        self.has_semicolons = all(text.endswith(";") for text in last_of_each)
        self.is_a_sentence = last_of_each[-1].endswith(".") and all(text[-1:] in ",;." for text in last_of_each)
        self.is_numbered = sum(bool(re.search(rf"\s{_NUMBER}$", each.span.text)) for _, each in rules) > 1
        self.is_bnf = bool(re.search(r">\s*::=", rules[0][1].span.document.text))

    def doubt(self, item: Use, within: Span) -> str:
        text, (document, _, end) = item.span.text, item.span
        rest = document.text[end : min(within.end, end + 200)]
        if text != item.symbol.name:  # it is quoted, or in angle brackets
            return "if it is a nonterminal, give it a rule" * (text.startswith("<") and len(text) > 3)
        if text in _REASONS:
            return _REASONS[text]
        if re.search(ARROW, text):
            return "put each rule on its own line"
        if text == "#" and re.fullmatch(r"(?: +[a-zé]{2,})+", rest):
            return _REASONS["//"]
        if text == "{" and re.search(r"\$[$\d]", rest):
            return "actions need bison notation"
        if text in "{[" and self.is_bnf:
            return "{ } and [ ] are no operators here: bison notation has x* and x?"
        if text == ";" and self.has_semicolons:
            return "a rule ends with its line, and needs no semicolon"
        if text in ",." and not rest and self.is_a_sentence:
            return "a rule ends with its line, and needs no punctuation"
        if text in ("∈", "є") and within.text == text:
            return "the empty word is ε or eps"
        if lookalike(text) and text.isprintable():
            return "it has a character that only looks like the keyboard's"
        if self.is_numbered and re.fullmatch(_NUMBER, text + rest):
            return "a rule's number goes before the rule"
        is_like_a_head = re.fullmatch(r"[A-Z]['\d]*" if self.are_capitals else "[A-Z][a-zé]{3,}'*", text)
        return "if it is a nonterminal, give it a rule" * bool(
            is_like_a_head and (self.are_capitals or self.are_titled)
        )
