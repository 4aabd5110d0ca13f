"""The tokens that the parser could take at the cursor. After an error, it follows each likely repair."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from toolkit.editor.language.colours import QUOTES, coloured_stretches, spelt_colour, token_colour
from toolkit.editor.language.reading import ParsedText
from toolkit.editor.language.vocabulary import Spellings
from toolkit.editor.service import ColourKind, Completion
from toolkit.runtime.parser import Parser
from toolkit.runtime.parsing.stepping.context import MachineContext
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.scanning.indentation import DEDENT, INDENT, NEWLINE
from toolkit.runtime.trees.tokens import END, INVALID
from toolkit.text.documents import Span

_LONGEST = 40  # characters of a half-typed token
_CLOSED_COMMENT = r"(?ms)(?:\*/|\*\)|^[ \t]*(?:\{.*\}|<!--.*-->|--\[\[.*\]\]|#\|.*\|#))\Z"


def find_completions(parser: Parser, parsed: ParsedText, vocabulary: Spellings, cursor: int) -> list[Completion]:
    if _is_in_prose(parsed, vocabulary, cursor):
        return []
    words = _words(parsed, vocabulary, cursor)
    tables = parser._tables
    context = MachineContext(tables, machine_for(tables.moves).first_stack())
    starts = _starts(parsed, vocabulary, cursor)
    offers: dict[str, Completion] = {}
    followed = 0
    for start in starts:
        before = _count_before(parsed, start, followed)
        for token in parsed.tokens[followed:before]:
            if token.kind != INVALID:
                context.follow(token.kind)
        followed = before
        layout = tuple(_layout(parsed, before, start)) if parser.lexer._tables.indented else ()
        typed = Span(parsed.document, start, cursor)
        for kind in tables.terminal_of:
            fitting = [each for each in words.get(kind, ()) if each[0].lower().startswith(typed.text.lower())]
            if fitting and context.can_take(kind, layout):
                for word, colour in fitting:
                    if _may_stand_for(word, typed) or parser.lexer._tables.terminals:
                        offers.setdefault(word, Completion(word, colour, "" if word == kind else kind, typed))
    return list(offers.values())


def _may_stand_for(word: str, typed: Span) -> bool:
    """A sign that is already there is no offer, and a word must not touch the one before."""
    if word == typed.text and not word[-1].isalnum():
        return False
    return not re.fullmatch(r"\w\w", typed.document.text[max(typed.start - 1, 0) : typed.start] + word[0])


def _is_in_prose(parsed: ParsedText, vocabulary: Spellings, cursor: int) -> bool:
    """In a string or a comment."""
    for span, colour in coloured_stretches(parsed, vocabulary):
        if span.start < cursor and colour in ("string", "comment"):
            is_at_its_end = not parsed.document.text[span.end : cursor].strip(" \t")
            if cursor < span.end or (is_at_its_end and _is_open(span, colour)):
                return True
    return False


def _is_open(prose: Span, colour: ColourKind) -> bool:
    """Whether it would take what is typed next. Most comments go on to the end of their line."""
    text = prose.text
    if colour == "comment":
        return not re.search(_CLOSED_COMMENT, text)
    touches_a_word = prose.document.text[prose.start - 1 : prose.start].isalnum()
    return text.startswith(QUOTES) and text[0] not in text[1:] and not touches_a_word


def _words(parsed: ParsedText, vocabulary: Spellings, cursor: int) -> dict[str, list[tuple[str, ColourKind]]]:
    """By kind: its spellings, or else the names that the text has elsewhere."""
    words = {kind: {word: spelt_colour(word) for word in spellings} for kind, spellings in vocabulary.items()}
    for token, span in parsed.placed():
        if not span.start <= cursor <= span.end and token_colour(token, vocabulary) == "variable":
            words.setdefault(token.kind, {})[token.text] = "variable"
    return {kind: list(colours.items()) for kind, colours in words.items()}


def _starts(parsed: ParsedText, vocabulary: Spellings, cursor: int) -> list[int]:
    """Where the token that is being typed may start. Half of it may be several tokens, or none."""
    text = parsed.document.text
    nearest = max(cursor - _LONGEST, text.rfind("\n", 0, cursor) + 1)
    near = [(token, span) for token, span in parsed.placed() if span.start < cursor and span.end > nearest]
    starts = [span.start for _, span in near if span.start >= nearest and not span.text.isspace()]
    if near and near[-1][1].end >= cursor and not text[cursor - 1].isspace():
        token, span = near[-1]
        if span.end > cursor or token.kind == INVALID or token_colour(token, vocabulary) == "variable":
            return starts
    return [*starts, cursor]


def _count_before(parsed: ParsedText, offset: int, at_least: int) -> int:
    """The tokens up to the last one that has some text, and starts before the offset."""
    count = at_least
    for index, token in enumerate(parsed.tokens[at_least:], at_least + 1):
        span = token.span
        if parsed.holds(span) and span.start >= offset and token.text:
            break
        if token.text and token.kind != END:
            count = index
    return count


def _layout(parsed: ParsedText, before: int, offset: int) -> Iterator[str]:
    """Under %option indent, the kinds that would come between these first tokens and one at the offset."""
    tokens, text = parsed.tokens, parsed.document.text
    if not 0 < before < len(tokens) or tokens[before].kind != NEWLINE:
        return
    if not re.search(r"(?<!\\)\n", text[tokens[before - 1].span.end : offset]):
        return
    yield NEWLINE
    margins = [0]
    for token, following in pairwise(tokens[:before]):
        if token.kind == INDENT:
            margins.append(_margin(text, following.span.start))
        elif token.kind == DEDENT:
            margins = margins[:-1] or [0]
    margin = _margin(text, offset)
    yield from [INDENT] if margin > margins[-1] else [DEDENT for each in margins if each > margin]


def _margin(text: str, offset: int) -> int:
    line = text[text.rfind("\n", 0, offset) + 1 : offset].expandtabs()
    return len(line) - len(line.lstrip())
