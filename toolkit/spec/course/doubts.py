"""In course notation all that heads no rule is a terminal, so a slip is no error. These are the likely ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import nonterminal
from toolkit.spec.common_fixes import literal
from toolkit.spec.course.lines import LineReader, not_context_free
from toolkit.spec.course.marks import ARROW
from toolkit.spec.course.pieces import RulePiece
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_LIKELY, EMPTY_WORDS, LEXICAL_NAME, is_short
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, just_after, rest_of_line, rewriting, set_apart, with_fixes, with_its_room, writing
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import quoted

_NUMBER = r"\([rR]?\d+\)"
_CAPITAL = r"[A-Z]['\d]*"
_TITLED = r"[A-Z][a-zé]{3,}'*"
_NEEDS_RULE = to_say("if it is a nonterminal, give it a rule")
_WRITE_OUT = to_say("write every alternative out")
_NO_SEMICOLON = to_say("a rule ends with its line, and needs no semicolon")
_NO_PUNCTUATION = to_say("a rule ends with its line, and needs no punctuation")
_REASONS = {
    "//": to_say("a comment takes a line of its own, or /* */"),
    "'": to_say("put blanks around a quoted terminal"),
    **dict.fromkeys(("...", "…"), _WRITE_OUT),
    **dict.fromkeys("│¦", to_say("alternatives are separated by |")),
    **dict.fromkeys("«»", to_say("the quotes are \" and '")),
}


def refuse_contexts(lines: LineReader) -> None:
    """In `S -> aSB` and `aB -> ab`, the second head is two symbols: no rule leads to it as a name."""
    suspects = [
        head for head in lines.heads if re.fullmatch(r"(?=.*[A-Z])[a-zA-Z01]{2,4}", head) and not is_short(head)
    ]
    if not suspects or not is_short(lines.rules[0].head) or lines.has_brackets:
        return
    words: dict[str, set[str]] = {head: set() for head in lines.heads}
    for rule in lines.rules:
        words[rule.head].update(re.findall(r"[\w']+", " ".join(rule.words)))
    start = lines.start.text if lines.start else lines.rules[0].head
    reached = closure([start], lambda head: words.get(head, set()) & words.keys())
    glues = any(
        re.search(r"[a-z01][A-Z]|[A-Z]{2}", word) for head in reached for word in words.get(head, set()) - words.keys()
    )
    for head in suspects:
        is_pair = re.fullmatch(r"[a-z01][A-Z]", head)
        if is_pair or (head not in reached and (not head[0].isupper() or (glues and not lines.by_letter))):
            raise not_context_free(lines.heads[head])


def letter_run(lines: LineReader, pieces: list[RulePiece]) -> RulePiece | None:
    """A terminal such as `ab`, in a file that may well be written letter by letter."""
    if lines.by_letter is not None or not all(map(is_short, lines.heads)):
        return None
    has_blanks = any(left.kind != "bar" and right.kind != "bar" for left, right in pairwise(pieces))
    texts = {piece.text for piece in pieces}
    for piece in pieces:
        is_word = re.fullmatch(LEXICAL_NAME, piece.text) or piece.text in (*EMPTY_WORDS, *EMPTY_ALONE, *EMPTY_LIKELY)
        is_run = re.fullmatch(r"[a-z0-9]{2,}", piece.text) and not is_word
        if is_run and (not has_blanks or texts.issuperset(piece.text)):
            return piece
    return None


def warn_of_doubtful_terminals(rules: list[tuple[str, Alternative]], lines: LineReader, log: DiagnosticLog) -> None:
    habits = _observe_habits(rules, lines)
    namesakes = _namesakes(rules)
    seen = set()
    for head, alternative in rules:
        for item in alternative.uses():
            name, text = item.symbol.name, item.span.text
            if not item.symbol.is_terminal or name in seen:
                continue
            meant, doubt = namesakes.get(name.lower()), None
            if meant and meant != name and text == (f"<{name}>" if lines.has_brackets else name):
                reason = say("it differs from the nonterminal {name} only by case", name=meant)
            elif meant and text == name == head:
                reason = say("the nonterminal is written <{name}>", name=meant)
            else:
                meant, doubt = None, _doubt(item, alternative.span, habits)
                reason = translated(doubt or "")
            if reason:
                seen.add(name)
                help = say("{reason}; if it is meant as one, quote it", reason=reason)
                help = with_fixes(help, partial(_mending_terminal, item, rules, lines, meant, doubt))
                log.warning(say("{symbol} is read as a terminal", symbol=quoted(text)), item.span, help)


def _mending_terminal(
    item: Use, rules: list[tuple[str, Alternative]], lines: LineReader, nonterminal: str | None, doubt: str | None
) -> Iterator[Fix]:
    """The warning is given once, so each fix is for all the places that are written alike."""
    places = [use.span for _, rule in rules for use in rule.uses() if use.span.text == item.span.text]
    if nonterminal:
        yield rewriting(places, lines.heads[nonterminal].text)
    elif doubt == _REASONS["│"]:
        yield rewriting(places, "|")
    elif doubt in (_NO_SEMICOLON, _NO_PUNCTUATION):
        ends = (span for span in places if not rest_of_line(just_after(span)).text.strip())
        yield say("Remove {text}", text=item.span.text), [(with_its_room(span), "") for span in ends]
    text = literal(item.symbol.name)
    yield writing(text, *(set_apart(span, text) for span in places))


def _namesakes(rules: list[tuple[str, Alternative]]) -> dict[str, str]:
    """The nonterminals that a terminal may be a slip for, by their name in lower case.

    Not those named after their first token, as in `If -> if E then S`, nor a letter, as in `A -> b a`, but for an S
    that nothing uses.
    """
    used = {use.symbol.name for _, each in rules for use in each.uses() if not use.symbol.is_terminal}
    firsts = [(head, use.symbol) for head, each in rules for use in each.uses()[:1]]
    named_after = {head for head, first in firsts if first.is_terminal and first.name.lower() == head.lower()}
    heads = {head for head, _ in rules if len(head) > 1 or (head == "S" and head not in used)}
    return {head.lower(): head for head in sorted(heads - named_after)}


class _Habits(NamedTuple):
    """What the whole file shows of how its author writes."""

    heads_are_capitals: bool  # S, E'
    heads_are_titled: bool  # Expr
    has_semicolons: bool  # at the end of each rule
    is_a_sentence: bool  # its rules end in commas, and the last in a full stop
    is_numbered: bool  # after its rules
    lacks_choice: bool  # a nonterminal uses itself, yet none has a second alternative


def _observe_habits(rules: list[tuple[str, Alternative]], lines: LineReader) -> _Habits:
    last_of_each = [each.span.text for each in dict(rules).values()]
    are_capitals = all(re.fullmatch(_CAPITAL, head) for head, _ in rules)
    numbered = [each for _, each in rules if re.search(rf"\s{_NUMBER}$", each.span.text)]
    return _Habits(
        heads_are_capitals=are_capitals,
        heads_are_titled=not are_capitals and all(head[0].isupper() for head, _ in rules),
        has_semicolons=not lines.declared and all(text.endswith(";") for text in last_of_each),
        is_a_sentence=not lines.declared
        and last_of_each[-1].endswith(".")
        and all(text.endswith((",", ";", ".")) for text in last_of_each),
        is_numbered=len(numbered) > 1,
        lacks_choice=len(rules) == len(last_of_each)
        and all(isinstance(item, Use) for _, each in rules for item in each.items)
        and any(use.symbol == nonterminal(head) for head, each in rules for use in each.uses()),
    )


def _doubt(item: Use, within: Span, habits: _Habits) -> str | None:
    """Why this terminal may not be meant as one. `within` is its alternative."""
    text, end = item.span.text, item.span.end
    rest = within.document.text[end : min(within.end, end + 200)]
    if text != item.symbol.name:  # it is quoted, or in angle brackets
        is_lexical = re.fullmatch(LEXICAL_NAME, item.symbol.name)
        return _NEEDS_RULE if text[0] in "<⟨" and len(text) > 2 and not is_lexical else None
    if text in _REASONS:
        return _REASONS[text]
    if text in ("/", "+") and habits.lacks_choice:
        return _REASONS["│"]
    if re.search(ARROW, text):
        return to_say("put each rule on its own line")
    if text in ("#", "--") and re.fullmatch(r"(?: +[a-zé]{2,})+", rest):
        return _REASONS["//"]
    if text == "{" and re.search(r"\$[$\d]", rest):
        return to_say("actions need bison notation")
    if text == ";" and habits.has_semicolons:
        return _NO_SEMICOLON
    if text in (",", ".") and not rest and habits.is_a_sentence:
        return _NO_PUNCTUATION
    if re.fullmatch(r"\[?(?:[a-zA-Z0-9](?:-|\.\.+)[a-zA-Z0-9])+\]?[*+]?", text) or (
        text == ".." and rest[:2].strip()[:1] in ('"', "'")
    ):
        return _WRITE_OUT
    if re.search(r"\w(?:[+*=/]|:=)\w|\"\w|\w\"|^'\S+'", text):
        return to_say("put blanks between its symbols")
    if re.fullmatch(r"\\[A-Za-z]*", text) and re.match(r"\\[A-Za-z]{2}", text + rest):
        return to_say("this LaTeX command is not known")
    if lookalike(text) and text.isprintable():
        return to_say("it has a character that only looks like the keyboard's")
    if habits.is_numbered and re.fullmatch(_NUMBER, text + rest):
        return to_say("a rule's number goes before the rule")
    if habits.heads_are_capitals and re.fullmatch(_CAPITAL, text):
        return _NEEDS_RULE
    if habits.heads_are_titled and re.fullmatch(_TITLED, text):
        return _NEEDS_RULE
    return None
