"""In course notation all that heads no rule is a terminal, so a slip is no error. These are the likely ones."""

from __future__ import annotations

import re

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.meta.course_marks import ARROW
from toolkit.runtime.lookalikes import lookalike
from toolkit.runtime.text import quoted
from toolkit.source.report import Report


def warn_of_doubtful_terminals(rules: list[tuple[str, Alternative]], report: Report) -> None:
    heads_are_capitals = all(re.fullmatch(r"[A-Z]['\d]*", head) for head, _ in rules)
    last_of_each = dict(rules).values()
    end_with_semicolons = all(each.items and each.items[-1].span.text == ";" for each in last_of_each)
    numbered = all(re.search(r"\s\([rR]?\d+\)$", each.span.text) for each in last_of_each)
    seen = set()
    for _, alternative in rules:
        for item in alternative.items:
            if not isinstance(item, Use) or not item.symbol.is_terminal or item.symbol.name in seen:
                continue
            text = item.span.text
            rest = alternative.span._replace(start=item.span.end).text[:200] if text in "#{(" else ""
            if text != item.symbol.name:  # it is quoted, or in angle brackets
                continue
            if re.search(ARROW, text):
                reason = "put each rule on its own line"
            elif text == "//" or (text == "#" and re.fullmatch(r"(?: +[a-zé]{2,})+", rest)):
                reason = "a comment takes a line of its own, or /* */"
            elif text == "{" and re.search(r"\$[$\d]", rest):
                reason = "actions need bison notation"
            elif text == ";" and end_with_semicolons:
                reason = "a rule ends with its line, and needs no semicolon"
            elif text == "'":
                reason = "put blanks around a quoted terminal"
            elif lookalike(text) and text.isprintable():
                reason = "it has a character that only looks like the keyboard's"
            elif numbered and re.fullmatch(r"\([rR]?\d+\)", text + rest):
                reason = "a rule's number goes before the rule"
            elif heads_are_capitals and re.fullmatch(r"[A-Z]['\d]*", text):
                reason = "if it is a nonterminal, give it a rule"
            else:
                continue
            seen.add(text)
            report.warning(
                f"{quoted(text)} is read as a terminal", item.span, f"{reason}; if it is meant as one, quote it"
            )
