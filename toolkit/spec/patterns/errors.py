"""Says what is wrong with a pattern, in the user's terms, with the usual fix."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from toolkit.spec.patterns.pattern_fixes import (
    closing_class,
    closing_string,
    closing_up,
    matching_itself,
    mending_brace,
)
from toolkit.spec.syntax import Leaf, span_of, still_open
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import Offer, offering, with_fixes


def _quote_it(sign: Span, pattern: Span) -> str:
    help = say('to match the character itself, write "{char}" or \\{char}', char=sign.text)
    return with_fixes(help, partial(matching_itself, sign, pattern))


def _or_quote_it(advice: str, sign: Span, pattern: Span, *likelier: Offer) -> str:
    help = say("{advice}; {other}", advice=advice, other=_quote_it(sign, pattern))
    return with_fixes(help, *likelier, partial(matching_itself, sign, pattern))


def explain_pattern(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    char, here = rest.text[:1], rest.part(0, min(1, len(rest.text)))
    last = before[-1] if before else None
    opened = still_open(before, ["OPEN", "BRACKET"], ["_CLOSE", "_END_BRACKET"])
    pattern = rest._replace(start=span_of(before[0], rest).start) if before else rest
    if opened and opened[-1].type == "BRACKET":
        bracket = span_of(opened[-1], rest)
        help = _or_quote_it(say("end the class with ]"), bracket.part(0, 1), pattern, partial(closing_class, bracket))
        return spec_error(say("this '[' is never closed"), bracket, help)
    if char == '"':
        return spec_error(
            say("this string is never closed"),
            here,
            with_fixes(say('end it with "; to match a quotation mark, write \\"'), partial(closing_string, here)),
        )
    if char == "\\":
        return spec_error(
            say("a pattern cannot end with a backslash"), here, offering(say("to match one, write \\\\"), here, "\\\\")
        )
    if char == "{":
        return _explain_brace(rest, last, pattern)
    if char in ("/", "$"):
        return _explain_context(here, bool(opened), pattern)
    if last and last.type == "OPEN" and char == "?":
        return spec_error(
            say("flex has no such group"),
            rest.part(-1, 2),
            say("groups are (r), (?isx-isx:r) and (?# comment ); for lookahead, write r/s"),
        )
    if char in ("*", "+", "?"):
        return spec_error(say("this '{char}' has nothing to repeat", char=char), here, _quote_it(here, pattern))
    if char == "|" or (last and last.type == "_BAR"):
        bar = here if char == "|" or not last else span_of(last, rest)
        help = say("a blank ends a pattern, so write a|b without any; for an optional part, write (r)?")
        mending = partial(closing_up, pattern) if pattern.text.strip("|") else partial(matching_itself, bar, pattern)
        return spec_error(say("one side of this '|' is empty"), bar, with_fixes(help, mending))
    if char == ")" and last and last.type == "OPEN":
        help = say('to match parentheses, write "()"')
        return spec_error(
            say("this group is empty"), here, offering(help, here.part(-1, 1), '"()"') if last == "(" else help
        )
    if char in (")", "}"):
        return spec_error(say("this '{char}' closes nothing", char=char), here, _quote_it(here, pattern))
    if opened:
        advice = say('a blank ends a pattern: write " " for one')
        help = _or_quote_it(advice, span_of(opened[-1], rest).part(0, 1), pattern, partial(closing_up, pattern))
        return spec_error(say("this '(' is never closed"), span_of(opened[-1], rest), help)
    if last and last.type == "SLASH":
        return spec_error(
            say("the trailing context after '/' is missing"),
            span_of(last, rest),
            _quote_it(span_of(last, rest), pattern),
        )
    if last and last.type == "SET_OPERATOR":
        return spec_error(
            say("{word} needs a class in brackets on each side", word=last),
            span_of(last, rest),
            say("as in [a-z]{word}[aeiou]", word=last),
        )
    return spec_error(say("a pattern is missing here"), here)


def _explain_brace(rest: Span, last: Leaf | None, pattern: Span) -> SpecError:
    text, brace = rest.text, rest.part(0, 1)
    if text[:3] in ("{-}", "{+}"):
        return spec_error(
            say("{operator} needs a class in brackets on each side", operator=text[:3]),
            rest.part(0, 3),
            say("as in [a-z]{operator}[aeiou]", operator=text[:3]),
        )
    if not last and text == "{":
        help = _or_quote_it(say("if it opens an action, move it up to its pattern's line"), brace, pattern)
    elif last and "}" not in text:
        help = _or_quote_it(
            say("if it opens the action, put a blank before it"), brace, pattern, partial(mending_brace, brace)
        )
    else:
        help = _or_quote_it(say("braces hold a count such as {{2,5}}, or a definition's name"), brace, pattern)
    return spec_error(say("this '{{' opens neither a count nor a name"), brace, help)


def _explain_context(here: Span, in_group: bool, pattern: Span) -> SpecError:
    if here.text == "/" and in_group:
        return spec_error(say("trailing context cannot stand inside parentheses"), here, _quote_it(here, pattern))
    return spec_error(say("a rule has at most one trailing context, after a pattern"), here, _quote_it(here, pattern))
