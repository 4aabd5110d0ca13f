"""A .g file in either notation, read but not yet compiled."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from toolkit.grammar.ebnf import Action, Alternative, EbnfGrammar, Expansion, Group, Item, Option, Repetition, Use
from toolkit.meta.code import is_blank
from toolkit.meta.language import Choice
from toolkit.runtime.errors import Diagnostic
from toolkit.runtime.text import Document, Span, quoted
from toolkit.runtime.tokens import END
from toolkit.runtime.tree import Shape


@dataclass(frozen=True)
class Directive:
    name: str
    arguments: tuple[Span, ...]
    span: Span


@dataclass(frozen=True)
class GrammarSpec:
    document: Document
    notation: Literal["bison", "course"]
    written: EbnfGrammar
    heads: Mapping[str, Span]  # where each nonterminal is first defined
    choice: Choice = field(default=Choice("python"))
    named_tokens: frozenset[str] = frozenset()  # the terminals written without quotes in bison notation
    aliases: Mapping[str, str] = field(default_factory=dict)  # IF -> if
    directives: tuple[Directive, ...] = ()
    prologue: tuple[Span, ...] = ()
    epilogue: Span | None = None
    shape: Shape = field(default=Shape())  # with terminals, where the runtime has kinds
    remarks: tuple[Diagnostic, ...] = ()

    @cached_property
    def expansion(self) -> Expansion:
        return Expansion(self.written)

    @cached_property
    def terminals(self) -> dict[str, Span]:
        """Where each terminal is first used."""
        found: dict[str, Span] = {}
        for _, alternative in self.written.rules:
            for item in alternative.walk():
                if isinstance(item, Use) and item.symbol.is_terminal:
                    found.setdefault(item.symbol.name, item.span)
        return found

    @property
    def token_prefix(self) -> str:
        """What a C scanner writes before each token's name."""
        values = (
            each.arguments[-1].text
            for each in self.directives
            if each.arguments[:1] and each.arguments[0].text == "api.token.prefix"
        )
        return next(values, "").strip('{}" ')

    def kinds(self, terminal: str) -> list[str]:
        """The token kinds that a terminal matches."""
        return list(dict.fromkeys([terminal, self.aliases.get(terminal, terminal)]))

    def kinds_by_terminal(self, returned: set[str]) -> dict[str, list[str]]:
        """The end may be spelt out by the grammar, or be among the kinds that the scanner has `returned`."""
        end = self.written.end
        spelt = [end] if self.written.explicit_end or end in self.named_tokens else []
        at_end = sorted({"EOF", "YYEOF"} & returned - self.terminals.keys() - {end})
        return {**{name: self.kinds(name) for name in self.terminals}, end: [END, *spelt, *at_end]}

    def label(self, terminal: str) -> str:
        """A terminal as messages write it."""
        if terminal == self.written.end:
            return "end of input"
        is_bare = terminal in self.named_tokens and terminal not in self.aliases
        return terminal if is_bare else quoted(self.aliases.get(terminal, terminal))

    def shown(self, part: Alternative | Item) -> str:
        """A part of a rule as it is written, without its actions."""
        match part:
            case Alternative(items):
                return " ".join(filter(None, map(self.shown, items))) or "ε"
            case Use(symbol, span):
                return symbol.name if not symbol.is_terminal else span.text
            case Group(alternatives):
                return f"({' | '.join(map(self.shown, alternatives))})"
            case Option(item) | Repetition(item, _, None):
                return self.shown(item) + part.span.text
            case Repetition(item, _, separator) if separator:
                return f"{self.shown(item)}{part.span.text} % {self.shown(separator)}"
        return ""

    def actions(self) -> Iterator[Action]:
        return (item for _, each in self.written.rules for item in each.walk() if isinstance(item, Action))

    def code(self) -> Iterator[Span]:
        blocks = [*self.prologue, *(action.span.part(1, len(action.span.text) - 1) for action in self.actions())]
        return (code for code in [*blocks, self.epilogue] if code and not is_blank(code))
