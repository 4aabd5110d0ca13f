"""Hands a spec's code to Pygments' own lexers, less what they do not know: `$1`, and `/* */` in Python."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Error, Name, Other, String, Text

from toolkit.spec.lexis import Language, pieces
from toolkit.text.documents import Span

CODE, ACTION = Other.Code, Other.Action  # until they are coloured. Only an ACTION, a grammar's, has references
_REFERENCE = re.compile(r"[$@](?:<[^<>\n]*>)?(?:\$|-?\d+|[^\W\d]\w*|\[[\w.'-]+\])")


@cache
def _lexer_of(language: Language) -> Lexer:
    return get_lexer_by_name(language)


def coloured_code(code: Span, language: Language, has_references: bool) -> Iterator[tuple[int, Any, str]]:
    text = code.text
    references = [each.span() for each in _REFERENCE.finditer(text)] if has_references else []
    comments = [(each.start, each.end) for each in pieces(text, language) if each.text.startswith("/*")]
    plain = list(text)
    for spans, filler in ((references, "_"), (comments, " ")):
        for start, end in spans:
            plain[start:end] = filler * (end - start)

    colours: list[Any] = []  # of each character
    for _, colour, word in _lexer_of(language).get_tokens_unprocessed("".join(plain) + "\n"):
        colours += [Text if colour is Error else colour] * len(word)
    for start, end in references:
        if colours[start] not in String and colours[start] not in Comment:
            colours[start:end] = [Name.Variable.Magic] * (end - start)
    for start, end in comments:
        colours[start:end] = [Comment.Multiline] * (end - start)

    start = 0
    for colour, run in groupby(colours[: len(text)]):
        end = start + len(list(run))
        yield code.start + start, colour, text[start:end]
        start = end
