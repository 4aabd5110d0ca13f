"""A list of tokens, and the story of how each was chosen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.runtime.trees.tokens import Token
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.wording import quoted, visible
from toolkit.workbench.scanner_trace import Match


def token_lines(tokens: Iterable[Token]) -> Iterator[str]:
    return (token.pretty() for token in tokens)


def token_json_lines(tokens: Iterable[Token]) -> Iterator[str]:
    """Nothing is given until all the tokens are known, so an error never leaves half a document."""
    yield "[" + ",\n ".join([token.to_json() for token in tokens]) + "]"


def match_lines(match: Match, spec: LexSpec) -> Iterator[str]:
    result = "no token" if match.kind is None else visible(match.kind)
    text = quoted(match.text) if match.text else "nothing"
    yield f"{match.span.line}:{match.span.column}  in {match.condition}  {text} → {result}"
    patterns = {number: visible(spec.rules[number - 1].pattern.text) for number in match.reaches}
    width = min(max(map(len, patterns.values()), default=0), 30)
    for number, length in sorted(match.reaches.items()):
        where = f"rule {number} (line {spec.rules[number - 1].pattern.line})"
        yield f"  {'*' if number == match.rule else ' '} {where:<19} {patterns[number]:<{width}}  length {length}"
    yield f"    {_reason(match)}"


def match_json(match: Match, spec: LexSpec) -> dict[str, Any]:
    return {
        "kind": match.kind,
        "text": match.text,
        "line": match.span.line,
        "column": match.span.column,
        "state": match.condition,
        "rule": match.rule or None,
        "matches": [
            {"rule": number, "pattern": spec.rules[number - 1].pattern.text, "length": length}
            for number, length in sorted(match.reaches.items())
        ],
        "reason": _reason(match),
    }


def _reason(match: Match) -> str:
    if match.rule == DEFAULT_RULE:
        return "every match was rejected" if match.rejected else "no rule matches"
    if match.rule not in match.reaches:
        return f"rule {match.rule} is for the end of the input"
    if match.rejected:
        return f"rule {match.rule} is next in line after a REJECT"
    length = match.reaches[match.rule]
    if len(match.reaches) == 1:
        why = "no other rule matches"
    elif list(match.reaches.values()).count(length) == 1:
        why = "its match is the longest"
    else:
        why = "it is the first of the rules with the longest match"
    if length > len(match.text):
        return f"rule {match.rule} wins: {why}; its trailing context counts, and is then given back"
    return f"rule {match.rule} wins: {why}"
