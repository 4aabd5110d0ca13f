"""ANTLR's parser rules, from Lark's nodes to the alternatives of `grammar/ebnf.py`."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from toolkit.grammar.ebnf import Alternative, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import check_length
from toolkit.spec.syntax import Leaf, Node, leaves, nodes, span_of, too_deep
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean


def literal_text(literal: str) -> str:
    return unescape(re.sub(r"\\(?:u([0-9a-fA-F]{4})|.)", _with_braces, literal[1:-1]))


def _with_braces(escape: re.Match[str]) -> str:
    return f"\\u{{{escape[1]}}}" if escape[1] else escape[0]


class ParserRuleReader:
    """`aliases` gives the text of each lexer rule that is one literal. `tokens` has all the names of tokens."""

    def __init__(
        self,
        heads: Collection[str],
        tokens: Collection[str],
        aliases: Mapping[str, str],
        whole: Span,
        log: DiagnosticLog,
    ) -> None:
        self._heads = heads
        self._tokens = tokens
        self._by_alias = {text: name for name, text in aliases.items()}
        self._whole = whole
        self._log = log

    def alternatives(self, rule_or_group: Node, depth: int = 0) -> list[Alternative]:
        bodies = (node for node in nodes(rule_or_group) if node.data == "alternative")
        openers = leaves(rule_or_group, "COLON", "OPEN", "BAR")
        return [
            self._alternative(node, self._span(opener), depth) for node, opener in zip(bodies, openers, strict=True)
        ]

    def _span(self, leaf: Leaf) -> Span:
        return span_of(leaf, self._whole)

    def _alternative(self, node: Node, opener: Span, depth: int) -> Alternative:
        written = [each for each in nodes(node) if each.data == "item"]
        check_length(len(written), opener)
        if not written:
            return Alternative((), opener)
        items = tuple(self._item(each, depth) for each in written)
        first = items[0].item if isinstance(items[0], Option | Repetition) else items[0]
        return Alternative(items, first.span._replace(end=items[-1].span.end), names=(None,) * len(items))

    def _item(self, node: Node, depth: int) -> Part:
        operators = leaves(node, "OPERATOR", "NON_GREEDY")
        atom = self._atom(node, depth + len(operators))
        if not operators:
            return atom
        span = self._span(operators[0]).part(0, 1)
        return Option(atom, span) if span.text == "?" else Repetition(atom, span.text == "+", None, span)

    def _atom(self, item: Node, depth: int) -> Part:
        if symbols := leaves(item, "NAME", "LITERAL"):
            return Use(self._symbol(symbols[0]), self._span(symbols[0]))
        group = next(nodes(item))
        opening, closing = map(self._span, leaves(group, "OPEN", "CLOSE"))
        if depth >= limits.EBNF_NESTING.value:
            raise too_deep(opening, limits.EBNF_NESTING, to_say("groups and operators nest more than {limit} deep"))
        return Group(tuple(self.alternatives(group, depth + 1)), opening._replace(end=closing.end))

    def _symbol(self, leaf: Leaf) -> Symbol:
        if leaf.type == "LITERAL":
            text = literal_text(leaf)
            if text in self._by_alias:
                return terminal(self._by_alias[text])
            return terminal(str(leaf) if text in self._tokens else text)  # 'ID' is not the token ID
        name = str(leaf)
        if name in self._heads:
            return nonterminal(name)
        if not name[0].isupper():
            help = did_you_mean(
                name, [*self._heads, *self._tokens], say("in ANTLR, a token's name starts with a capital")
            )
            self._log.error(say("{name} has no rule, and is not a token", name=name), self._span(leaf), help)
        return terminal(name)
