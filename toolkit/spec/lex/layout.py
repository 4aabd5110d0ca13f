"""Parses the layout of a .l file. The tokens that `lex.lark` only declares are measured here."""

from __future__ import annotations

import re
from functools import partial

from toolkit.spec import syntax
from toolkit.spec.lex.errors import explain_layout, explain_split_mark
from toolkit.spec.lexis import Language, code_length
from toolkit.spec.patterns.extent import odd_character, pattern_extent
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span

_ODD_SPACE_THEN_ACTION = re.compile(r"[^\S\0-\x7f]+(?:return|ECHO|BEGIN|printf?\b|\{(?![\w-]+\})|[;|]$)", re.M)
# Not a rule for %, whose action could be none of these.
_SPLIT_MARK = re.compile(r"%[^\S\n]+(?:[%}]|\{(?=[^{}]*\n[ \t]*%[ \t]*\}))")
_INDENTED_BLOCK = re.compile(r"[ \t]+%\{")
_HASH_COMMENT = re.compile(r"[ \t]+#(?!\S*[ \t]+(?:[{;|]|return\b|ECHO\b|BEGIN\b))[^\n]*")  # not a rule for #


def parse_layout(whole: Span, language: Language) -> syntax.Node:
    """The language decides where an action ends."""
    declared: dict[str, syntax.Matcher] = {
        "PATTERN": _pattern_length,
        "ACTION": partial(_action_length, language),
        "BRACED": lambda rest: code_length(rest, language, "brace"),
        "INDENTED_LINE": lambda rest: code_length(rest, language, "line") if _is_indented(rest) else None,
        "INDENTED_CODE": lambda rest: code_length(rest, language, "balanced line") if _is_indented(rest) else None,
        "INDENTED_HASH_COMMENT": partial(_hash_comment_length, language),
    }
    return syntax.parse("lex/lex.lark", whole, explain_layout, declared)


def _pattern_length(rest: Span) -> int | None:
    text = rest.document.text
    if text[rest.start : rest.start + len("<<EOF>>")].upper() == "<<EOF>>":
        return len("<<EOF>>")
    if text.startswith(("<", "%{", "%}", "{%", "/*", "//"), rest.start):
        return None
    if split := _SPLIT_MARK.match(text, rest.start):
        raise explain_split_mark(rest._replace(end=split.end()))
    pattern = rest._replace(end=pattern_extent(rest)[0])
    if (odd := odd_character(pattern)) and odd.start > rest.start and _ODD_SPACE_THEN_ACTION.match(text, odd.start):
        raise spec_error(say("this is no plain blank, so it does not end the pattern"), odd)
    return pattern.end - rest.start


def _action_length(language: Language, rest: Span) -> int:
    text = rest.document.text
    if not text.startswith("%{", rest.start):
        return code_length(rest, language, "balanced line")
    end = text.find("%}", rest.start)
    if end < 0:
        raise spec_error(say("this '%{{' is never closed"), rest.part(0, 2), say("end the action with %}}"))
    return end + 2 - rest.start + code_length(rest._replace(start=end + 2), language, "line")


def _is_indented(rest: Span) -> bool:
    """Whether an indented line opens `rest`, other than that of a `%{`."""
    text = rest.document.text
    return text[rest.start] in " \t" and not _INDENTED_BLOCK.match(text, rest.start)


def _hash_comment_length(language: Language, rest: Span) -> int | None:
    if language == "python" and (found := _HASH_COMMENT.match(rest.document.text, rest.start)):
        return found.end() - rest.start
    return None
