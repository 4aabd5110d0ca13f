"""Fixes for a pattern that cannot be read. `pattern` starts where the whole pattern does."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, just_after, just_before, match_at, rest_of_line, rewrite

ACTION_START = r"(?:return\b|yield\b|ECHO\b|BEGIN\b|printf?\b|;|\{(?![\w-]+\}))"


def _end_of(pattern: Span) -> int:
    from toolkit.spec.patterns.extent import pattern_extent  # a grammar's reader loads this file, and has no use for it

    return pattern_extent(pattern)[0]


def matching_itself(sign: Span, pattern: Span) -> Iterator[Fix]:
    """An operator such as `+=` or `(*` is quoted whole."""
    operator = match_at(pattern, r"(?:\|\|?=?|\[\]?|[-+*/?(){}<>=!&^$%~:.]+)(?!\S)")
    text = pattern._replace(end=operator.end()) if operator and sign.end <= operator.end() else sign
    is_class = sign.text == "[" and match_at(sign, r"\[\S*?(?:\w-\w|\^|\\\])|\[ ?\\")
    unescaped = re.sub(r"\\.", "", rest_of_line(just_before(pattern)).text)
    if not is_class and unescaped.count('"') % 2 == 0:  # or else a bracket or a quote is missing
        yield rewrite(text, f'"{text.text}"')


def closing_up(pattern: Span) -> Iterator[Fix]:
    """`( a | b )`, whose first blank ends it."""
    rest, gaps = rest_of_line(pattern), []
    gap = rf"[ \t]++(?=\|[ \t]*+(?!{ACTION_START}|/\*)\S|\))|(?<=[|(])[ \t]++(?!{ACTION_START})(?=\S)"
    while found := match_at(rest._replace(start=_end_of(rest)), gap):
        gaps.append((Span(rest.document, *found.span()), ""))
        rest = rest._replace(start=found.end())
    if not match_at(pattern, r"[|(][ \t]+[^|]*(?:\n|\Z)"):  # a lone sign, then its action
        yield say("Remove the blanks in the pattern"), gaps


def mending_blank(definition: Span) -> Iterator[Fix]:
    """One that is beside no bar may be meant as a character."""
    blank = definition._replace(start=_end_of(definition)).part(0, 1)
    if re.search(r"[|(][ \t]|[ \t][|)]", definition.text):
        yield from closing_up(definition)
    elif match_at(blank, rf" (?!{ACTION_START})\S"):
        yield rewrite(blank, '" "')
        yield rewrite(blank, "")


def closing_class(bracket: Span) -> Iterator[Fix]:
    """Where it holds only ranges, letters and escapes, up to a blank or an operator."""
    if members := match_at(bracket, r"\[\^?(?:\w-\w|\w|\\.)+(?=[+*]?(?!\S))"):
        yield rewrite(just_after(bracket._replace(end=members.end())), "]")


def mending_brace(brace: Span) -> Iterator[Fix]:
    """It touches its pattern and opens the action, or it opens a definition's name."""
    if match_at(brace, rf"\{{(?:\s|\Z|{ACTION_START}|\w+ ?[(=]|\w+\+\+)"):
        yield rewrite(just_before(brace), " ")
    elif name := match_at(brace, r"\{[^\W\d]\w*(?=[+*?]?(?!\S))"):
        yield rewrite(just_after(brace._replace(end=name.end())), "}")


def closing_string(quote: Span) -> Iterator[Fix]:
    if string := match_at(quote, rf'"(?:\\.|[^\s"\\])+(?=[ \t]+{ACTION_START}|[ \t]*(?:\n|\Z))'):
        yield rewrite(just_after(quote._replace(end=string.end())), '"')
    elif match_at(quote, rf'"(?:[ \t]+{ACTION_START}|[ \t]*(?:\n|\Z))'):
        yield rewrite(quote, '\\"')


def ordering_range(ends: Span) -> Iterator[Fix]:
    text = ends.text
    if text == "a-Z":
        yield rewrite(ends, "a-zA-Z")
    elif re.fullmatch(r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]", text):
        yield rewrite(ends, text[::-1])
    elif len(text) == 3 and not (text[0] + text[2]).isalnum():
        yield rewrite(ends, text[0] + "\\" + text[1:])
