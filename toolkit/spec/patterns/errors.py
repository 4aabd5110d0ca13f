"""Says what is wrong with a pattern, in the user's terms, with the usual fix."""

from __future__ import annotations

from collections.abc import Collection

from toolkit.spec.syntax import Leaf, span_of, still_open
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span


def _quote_it(char: str) -> str:
    return f'to match the character itself, write "{char}" or \\{char}'


def explain_pattern(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    char, here = rest.text[:1], rest.part(0, min(1, len(rest.text)))
    last = before[-1] if before else None
    opened = still_open(before, ["OPEN", "BRACKET"], ["_CLOSE", "_END_BRACKET"])
    if opened and opened[-1].type == "BRACKET":
        return spec_error(
            "this '[' is never closed", span_of(opened[-1], rest), "end the class with ]; " + _quote_it("[")
        )
    if char == '"':
        return spec_error("this string is never closed", here, 'end it with "; to match a quotation mark, write \\"')
    if char == "\\":
        return spec_error("a pattern cannot end with a backslash", here, "to match one, write \\\\")
    if char == "{":
        return _explain_brace(rest, last)
    if char in ("/", "$"):
        return _explain_context(here, bool(opened))
    if last and last.type == "OPEN" and char == "?":
        return spec_error(
            "flex has no such group",
            rest.part(-1, 2),
            "groups are (r), (?isx-isx:r) and (?# comment ); for lookahead, write r/s",
        )
    if char in ("*", "+", "?"):
        return spec_error(f"this '{char}' has nothing to repeat", here, _quote_it(char))
    if char == "|" or (last and last.type == "_BAR"):
        return spec_error(
            "one side of this '|' is empty",
            here if char == "|" or not last else span_of(last, rest),
            "a blank ends a pattern, so write a|b without any; for an optional part, write (r)?",
        )
    if char == ")" and last and last.type == "OPEN":
        return spec_error("this group is empty", here, 'to match parentheses, write "()"')
    if char in (")", "}"):
        return spec_error(f"this '{char}' closes nothing", here, _quote_it(char))
    if opened:
        help = 'a blank ends a pattern: write " " for one; ' + _quote_it("(")
        return spec_error("this '(' is never closed", span_of(opened[-1], rest), help)
    if last and last.type == "SLASH":
        return spec_error("the trailing context after '/' is missing", span_of(last, rest), _quote_it("/"))
    if last and last.type == "SET_OPERATOR":
        return spec_error(
            f"{last} needs a class in brackets on each side", span_of(last, rest), f"as in [a-z]{last}[aeiou]"
        )
    return spec_error("a pattern is missing here", here)


def _explain_brace(rest: Span, last: Leaf | None) -> SpecError:
    text = rest.text
    if text[:3] in ("{-}", "{+}"):
        return spec_error(
            f"{text[:3]} needs a class in brackets on each side", rest.part(0, 3), f"as in [a-z]{text[:3]}[aeiou]"
        )
    if not last and text == "{":
        help = "if it opens an action, move it up to its pattern's line; " + _quote_it("{")
    elif last and "}" not in text:
        help = "if it opens the action, put a blank before it; " + _quote_it("{")
    else:
        help = "braces hold a count such as {2,5}, or a definition's name; " + _quote_it("{")
    return spec_error("this '{' opens neither a count nor a name", rest.part(0, 1), help)


def _explain_context(here: Span, in_group: bool) -> SpecError:
    if here.text == "/" and in_group:
        return spec_error("trailing context cannot stand inside parentheses", here, _quote_it("/"))
    return spec_error("a rule has at most one trailing context, after a pattern", here, _quote_it(here.text))
