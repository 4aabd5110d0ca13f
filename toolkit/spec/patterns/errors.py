"""Says what is wrong with a pattern, in the user's terms, with the usual fix."""

from __future__ import annotations

from collections.abc import Collection

from toolkit.spec.syntax import Leaf, span_of, still_open
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span


def _quote_it(char: str) -> str:
    return say('to match the character itself, write "{char}" or \\{char}', char=char)


def _or_quote_it(advice: str, char: str) -> str:
    return say("{advice}; {other}", advice=advice, other=_quote_it(char))


def explain_pattern(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    char, here = rest.text[:1], rest.part(0, min(1, len(rest.text)))
    last = before[-1] if before else None
    opened = still_open(before, ["OPEN", "BRACKET"], ["_CLOSE", "_END_BRACKET"])
    if opened and opened[-1].type == "BRACKET":
        return spec_error(
            say("this '[' is never closed"), span_of(opened[-1], rest), _or_quote_it(say("end the class with ]"), "[")
        )
    if char == '"':
        return spec_error(
            say("this string is never closed"), here, say('end it with "; to match a quotation mark, write \\"')
        )
    if char == "\\":
        return spec_error(say("a pattern cannot end with a backslash"), here, say("to match one, write \\\\"))
    if char == "{":
        return _explain_brace(rest, last)
    if char in ("/", "$"):
        return _explain_context(here, bool(opened))
    if last and last.type == "OPEN" and char == "?":
        return spec_error(
            say("flex has no such group"),
            rest.part(-1, 2),
            say("groups are (r), (?isx-isx:r) and (?# comment ); for lookahead, write r/s"),
        )
    if char in ("*", "+", "?"):
        return spec_error(say("this '{char}' has nothing to repeat", char=char), here, _quote_it(char))
    if char == "|" or (last and last.type == "_BAR"):
        return spec_error(
            say("one side of this '|' is empty"),
            here if char == "|" or not last else span_of(last, rest),
            say("a blank ends a pattern, so write a|b without any; for an optional part, write (r)?"),
        )
    if char == ")" and last and last.type == "OPEN":
        return spec_error(say("this group is empty"), here, say('to match parentheses, write "()"'))
    if char in (")", "}"):
        return spec_error(say("this '{char}' closes nothing", char=char), here, _quote_it(char))
    if opened:
        help = _or_quote_it(say('a blank ends a pattern: write " " for one'), "(")
        return spec_error(say("this '(' is never closed"), span_of(opened[-1], rest), help)
    if last and last.type == "SLASH":
        return spec_error(say("the trailing context after '/' is missing"), span_of(last, rest), _quote_it("/"))
    if last and last.type == "SET_OPERATOR":
        return spec_error(
            say("{word} needs a class in brackets on each side", word=last),
            span_of(last, rest),
            say("as in [a-z]{word}[aeiou]", word=last),
        )
    return spec_error(say("a pattern is missing here"), here)


def _explain_brace(rest: Span, last: Leaf | None) -> SpecError:
    text = rest.text
    if text[:3] in ("{-}", "{+}"):
        return spec_error(
            say("{operator} needs a class in brackets on each side", operator=text[:3]),
            rest.part(0, 3),
            say("as in [a-z]{operator}[aeiou]", operator=text[:3]),
        )
    if not last and text == "{":
        help = _or_quote_it(say("if it opens an action, move it up to its pattern's line"), "{")
    elif last and "}" not in text:
        help = _or_quote_it(say("if it opens the action, put a blank before it"), "{")
    else:
        help = _or_quote_it(say("braces hold a count such as {{2,5}}, or a definition's name"), "{")
    return spec_error(say("this '{{' opens neither a count nor a name"), rest.part(0, 1), help)


def _explain_context(here: Span, in_group: bool) -> SpecError:
    if here.text == "/" and in_group:
        return spec_error(say("trailing context cannot stand inside parentheses"), here, _quote_it("/"))
    return spec_error(say("a rule has at most one trailing context, after a pattern"), here, _quote_it(here.text))
