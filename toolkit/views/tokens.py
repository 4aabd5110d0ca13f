"""A list of tokens, and the story of how each was chosen."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TextIO

from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.runtime.trees.tokens import Token
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.wording import quoted, visible
from toolkit.views.formats.json_text import render_json
from toolkit.workbench.traces.scanner_trace import Match, rule_label


@dataclass
class TokenListing:
    """Text is written as it comes. JSON waits for the end, so that an error never leaves half a document."""

    spec: LexSpec
    output: TextIO
    as_json: bool
    by_match: bool  # rather than by token
    with_rivals: bool
    _entries: list[Any] = field(default_factory=list)

    def add_token(self, token: Token) -> None:
        if self.as_json:
            self._entries.append(token.to_json())
        else:
            print(token.pretty(), file=self.output)

    def add_match(self, match: Match) -> None:
        if not self.by_match:
            for token in match.tokens:
                self.add_token(token)
        elif self.as_json:
            self._entries.append(match_json(match, self.spec) if self.with_rivals else brief_match_json(match))
        elif self.with_rivals:
            print(*match_lines(match, self.spec), sep="\n", file=self.output)
        else:
            print(brief_match_line(match, self.spec), file=self.output)

    def finish(self) -> None:
        if self.as_json and self.by_match:
            print(render_json(self._entries), file=self.output)
        elif self.as_json:
            print("[" + ",\n ".join(self._entries) + "]", file=self.output)


def brief_match_line(match: Match, spec: LexSpec) -> str:
    """A filter has no token, so each match is listed with its rule."""
    place = f"{match.span.line}:{match.span.column}"
    condition = "" if match.condition == "INITIAL" else f"  in {match.condition}"
    return f"{place:<8} {visible(rule_label(match, spec)):<28} {match.text!r}{condition}"


def brief_match_json(match: Match) -> dict[str, Any]:
    kinds = [token.kind for token in match.tokens]
    return ({"kinds": kinds} if kinds not in ([], [match.kind]) else {}) | {
        "kind": match.kind,
        "text": match.text,
        "line": match.span.line,
        "column": match.span.column,
        "state": match.condition,
        "rule": match.rule or None,
    }


def match_lines(match: Match, spec: LexSpec) -> Iterator[str]:
    result = " ".join(visible(token.kind) for token in match.tokens) or say("no token")
    text = quoted(match.text) if match.text else say("nothing")
    state = say("in {condition}", condition=match.condition)
    yield f"{match.span.line}:{match.span.column}  {state}  {text} → {result}"
    patterns = {number: visible(spec.rules[number - 1].pattern.text) for number in match.reaches}
    width = min(max(map(len, patterns.values()), default=0), 30)
    for number, length in sorted(match.reaches.items()):
        where = say("rule {number} (line {line})", number=number, line=spec.rules[number - 1].pattern.line)
        reach = say("length {length}", length=length)
        yield f"  {'*' if number == match.rule else ' '} {where:<19} {patterns[number]:<{width}}  {reach}"
    yield f"    {_reason(match)}"


def match_json(match: Match, spec: LexSpec) -> dict[str, Any]:
    return brief_match_json(match) | {
        "matches": [
            {"rule": number, "pattern": spec.rules[number - 1].pattern.text, "length": length}
            for number, length in sorted(match.reaches.items())
        ],
        "reason": _reason(match),
    }


def _reason(match: Match) -> str:
    if match.rule == DEFAULT_RULE:
        return (
            say("every match was rejected")
            if match.rejected
            else say("no rule matches, so it goes to the default rule")
        )
    if match.rule not in match.reaches:
        return say("rule {rule} is for the end of the input", rule=match.rule)
    if match.rejected:
        return say("rule {rule} is next in line after a REJECT", rule=match.rule)
    if match.unwanted:
        return say("rule {rule} wins: the tokens of the better matches cannot come here", rule=match.rule)
    length = match.reaches[match.rule]
    if len(match.reaches) == 1:
        why = say("no other rule matches")
    elif list(match.reaches.values()).count(length) == 1:
        why = say("its match is the longest")
    else:
        why = say("it is the first of the rules with the longest match")
    if length > len(match.text):
        return say(
            "rule {rule} wins: {why}; its trailing context counts, and is then given back", rule=match.rule, why=why
        )
    return say("rule {rule} wins: {why}", rule=match.rule, why=why)
