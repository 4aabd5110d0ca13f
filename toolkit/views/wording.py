"""How a page words things: with a grammar's symbols as its author wrote them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from toolkit.grammar.ebnf import Alternative, Repetition
from toolkit.grammar.model import Rule, Symbol
from toolkit.grammar.sets import SetName
from toolkit.runtime.trees.tokens import Token
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import translated


def telling_kind(token: Token) -> str:
    """Its kind, unless that only repeats its text, as for a keyword or a sign."""
    return token.kind if token.kind.lower() != token.text.lower() else ""


class Notation:
    """The helper of an EBNF operator is shown as the text that it stands for."""

    def __init__(self, spec: GrammarSpec) -> None:
        self.spec = spec

    @cached_property
    def _written(self) -> dict[Rule, Alternative]:
        return {rule: each for each, rule in self.spec.lowered.rule_of.items()}

    @cached_property
    def _rank(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.spec.lowered.grammar.terminals)}

    @cached_property
    def _continuing(self) -> dict[str, Repetition]:
        """The helpers that stand for the rest of a list, after its first item."""
        lowered = self.spec.lowered
        return {rule.head: item for item, rule in lowered.repeating.items() if rule is not lowered.entering[item]}

    def name(self, nonterminal: str) -> str:
        if item := self._continuing.get(nonterminal):
            shown = self.spec.shown(item.item)
            return f"({self.spec.shown(item.separator)} {shown})*" if item.separator else shown + "*"
        helper = self.spec.lowered.helpers.get(nonterminal)
        return self.spec.shown(helper.item) if helper else nonterminal

    def symbol(self, symbol: Symbol) -> str:
        return symbol.name if symbol.is_terminal else self.name(symbol.name)

    def word(self, symbols: Iterable[Symbol]) -> str:
        return " ".join(map(self.symbol, symbols)) or "ε"

    def rule(self, rule: Rule) -> str:
        body = self.spec.shown(self._written[rule]) if rule in self._written else self.word(rule.body)
        return f"{self.name(rule.head)} → {body}"

    def numbered(self, rule: Rule) -> str:
        return self.rule(rule) if rule.head in self.spec.lowered.helpers else f"{rule.number}. {self.rule(rule)}"

    def terminals(self, names: Iterable[str]) -> str:
        return " ".join(sorted(names, key=self._rank.__getitem__)) or "∅"

    def set_name(self, name: SetName) -> str:
        return f"{translated(name.family)}({name.symbol})"
