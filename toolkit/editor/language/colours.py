"""The colour of each token. What the scanner skips is a comment, unless it is blank or the inside of a string."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from toolkit.editor.language.reading import ParsedText
from toolkit.editor.language.vocabulary import Spellings
from toolkit.editor.service import Colour, ColourKind
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.spec.spans import stripped
from toolkit.text.diagnostics import ToolkitError
from toolkit.text.documents import Span
from toolkit.text.fixes import just_after, rest_of_line

QUOTES = ('"', "'", "`")
# The words of a kind's name, in English and in French. A line end may hold comments, and its blanks get no colour.
_BY_NAME: dict[ColourKind, str] = {
    "comment": "comment commentaire newline nl eol",
    "keyword": "keyword kw motcle bool boolean booleen",
    "variable": "id idf ident identifier identifiant identificateur name nom var variable key",
    "string": "string str fstring chaine chaîne char character caractere caractère",
    "number": "number num numeral nb nombre int integer entier float real reel réel flottant",
}
_BY_TEXT: dict[ColourKind, str] = {
    "string": r"""\w{0,3}["'`«“].*""",
    "number": r"[-+]?\.?\d.*",
    "variable": r"[$@%]?\w[\w'-]*[?!]?",
    "operator": r"[^\w\s]+",
}


def spelt_colour(word: str) -> ColourKind:
    """Of a word that the scanner spells out."""
    if word in QUOTES:
        return "string"
    if re.fullmatch(r"[\d.]*\d", word):
        return "number"
    return "keyword" if re.search(r"\w", word) else "operator"


@cache
def _named_colour(kind: str) -> ColourKind | None:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]", " ", kind).lower().split()
    return next((colour for colour, names in _BY_NAME.items() if set(names.split()).intersection(words)), None)


def token_colour(token: Token, vocabulary: Spellings) -> ColourKind | None:
    if token.kind == INVALID:
        return "string" if token.text.startswith(QUOTES) else None
    named, spellings = _named_colour(token.kind), vocabulary.get(token.kind, ())
    if token.text.lower() in map(str.lower, spellings) or (token.kind == token.text and not named):
        return spelt_colour(token.text)
    written = (colour for colour, regex in _BY_TEXT.items() if re.fullmatch(regex, token.text, re.S))
    return named or next(written, None)


def coloured_stretches(parsed: ParsedText, vocabulary: Spellings) -> Iterator[Colour]:
    """Comments in a row are one stretch."""
    reached = 0
    for token, span in parsed.placed():
        colour = token_colour(token, vocabulary)
        if colour == "comment" or span.text.isspace() or span.end <= reached:
            continue
        span = span._replace(start=max(span.start, reached))
        if colour == "string" and token.kind == INVALID:
            span = _unclosed(span)
        elif colour == "string":
            span = span._replace(start=max(_string_start(token, span), reached))
        yield from _comment(Span(parsed.document, reached, span.start))
        if colour:
            yield Colour(span, colour)
        reached = span.end
    if parsed.tokens and parsed.holds(last := parsed.tokens[-1].span):
        is_whole = parsed.tokens[-1].kind == END
        yield from _comment(Span(parsed.document, reached, last.end if is_whole else last.start))


def _unclosed(quote: Span) -> Span:
    """A string that is being typed goes on to the end of its line. A quote that touches a word opens none."""
    text = quote.document.text
    if text[quote.start - 1 : quote.start].isalnum():
        return quote
    return quote._replace(end=quote.end + len(rest_of_line(just_after(quote)).text.rstrip()))


def _string_start(token: Token, span: Span) -> int:
    """With start conditions, a string's token is often just its closing quote."""
    if span.text in QUOTES:
        with suppress(ToolkitError):  # what was skipped is not known
            return next((each.start for each in reversed(token.leading) if each.text == span.text), span.start)
    return span.start


def _comment(gap: Span) -> Iterator[Colour]:
    text = gap.text
    is_stray = len(text.strip()) == 1 and "\n" not in text.lstrip() and gap.end < len(gap.document)  # code follows
    if text.strip() not in ("", "\\") and not is_stray:  # a lone backslash joins two lines
        yield Colour(stripped(gap), "comment")
