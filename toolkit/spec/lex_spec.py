"""A .l file, read but not yet compiled."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING

from toolkit.spec.common_fixes import declaring
from toolkit.spec.language import LanguageChoice
from toolkit.spec.lexis import is_blank, pieces
from toolkit.spec.plain_actions import plain_statements
from toolkit.text.catalogue import say
from toolkit.text.decoding import encoding_of
from toolkit.text.diagnostics import Diagnostic, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import just_after, match_at, offering, respelling, with_fixes, word_in
from toolkit.text.wording import did_you_mean

if TYPE_CHECKING:
    from toolkit.spec.syntax import Node


@dataclass(frozen=True)
class LexRule:
    """`conditions` are those written before it or around it. With `shares_action`, its action is `|`."""

    number: int
    conditions: tuple[Span, ...]
    pattern: Span
    action: Span
    shares_action: bool

    @property
    def at_end_of_file(self) -> bool:
        return self.pattern.text.upper() == "<<EOF>>"


@dataclass(frozen=True)
class Condition:
    """A start condition, from `%s` or `%x`."""

    exclusive: bool
    span: Span | None = None


@dataclass(frozen=True)
class Definition:
    """A named pattern, such as `DIGIT [0-9]`."""

    name: Span
    pattern: Span


@dataclass(frozen=True)
class LexSpec:
    """A .l file, as read."""

    document: Document
    choice: LanguageChoice
    options: Mapping[str, str | bool]
    conditions: Mapping[str, Condition]
    definitions: Mapping[str, Definition]
    rules: tuple[LexRule, ...]
    top: tuple[Span, ...]
    prologue: tuple[Span, ...]
    on_entry: tuple[Span, ...]  # code before the first rule, which runs at each call of yylex()
    between_rules: tuple[tuple[int, Span], ...]  # code after a rule, with that rule's number
    epilogue: Span | None
    remarks: tuple[Diagnostic, ...] = ()
    layout: Node | None = field(default=None, compare=False, repr=False)  # every word in its place, for an editor

    @property
    def byte_encoding(self) -> str:
        """Of the bytes that its C scanner matches."""
        return "utf-8" if self.options.get("unicode") else encoding_of(self.document)

    @property
    def rejects(self) -> bool:
        """Whether its C scanner offers REJECT."""
        return bool(self.options.get("reject", self.mentions("REJECT")))

    @property
    def gives_losers_a_chance(self) -> bool:
        """Whether a rule may get a text that a longer match or an earlier rule takes."""
        return self.mentions("REJECT") or bool(self.options.get("contextual"))

    @property
    def indented_conditions(self) -> tuple[str, ...]:
        """Those in which %option indent counts line ends. An exclusive one is the inside of a string or a comment."""
        if not self.options.get("indent"):
            return ()
        return tuple(name for name, condition in self.conditions.items() if not condition.exclusive)

    def option_span(self, name: str) -> Span:
        """Where it is written; the start of the file, if a command line gave it."""
        found = re.search(rf"(?im)^%option\b.*?\b({name})\b", self.document.text)
        return Span(self.document, *found.span(1)) if found else Span(self.document, 0, 0)

    def acting_rule(self, rule: LexRule) -> LexRule:
        """The rule whose action runs for this one: itself, unless its action is `|`."""
        while rule.shares_action:
            rule = self.rules[rule.number]
        return rule

    def blocks(self) -> list[Span]:
        """Its code outside the actions."""
        between = (code for _, code in self.between_rules)
        return [*self.top, *self.prologue, *self.on_entry, *between, *([self.epilogue] if self.epilogue else [])]

    @cached_property
    def _words(self) -> frozenset[str]:
        texts = (span.text for span in [*self.blocks(), *(rule.action for rule in self.rules)])
        return frozenset(
            each.text for text in texts for each in pieces(text, self.choice.language) if each.kind == "word"
        )

    def mentions(self, name: str) -> bool:
        """Whether its code has this name, outside strings and comments."""
        return name in self._words

    @property
    def has_c_code(self) -> bool:
        return self.choice.language == "c" and any(self.code())

    def code(self) -> Iterator[Span]:
        """All its code, but for comments and plain actions."""
        yield from (code for code in self.blocks() if not is_blank(code))
        for rule in self.rules:
            if not rule.shares_action and plain_statements(rule.action, self.choice.language) is None:
                yield rule.action


def check_condition(spec: LexSpec, name: str, span: Span, may_be_text: bool = False) -> None:
    if name not in spec.conditions:
        advice = say("declare it before the first %%, with %x {name}", name=name)
        if may_be_text:
            advice = say(
                'declare it before the first %%, with %x {name}; to match the text <{name}>, quote it: "<{name}>"',
                name=name,
            )
        help = with_fixes(advice, partial(declaring, spec.document, f"%x {name}", is_scanner=True))
        brackets = span.part(-1, len(name) + 1)
        if may_be_text and brackets.text == f"<{name}>" and match_at(just_after(brackets), r"[^\s{<]"):
            help = offering(help, brackets, f'"<{name}>"')
        word = word_in(span, name)
        help = respelling(word, spec.conditions, help) if word else did_you_mean(name, spec.conditions, help)
        raise spec_error(say("the start condition {name} is not declared", name=name), span, help)
