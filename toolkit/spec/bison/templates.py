"""Rules with parameters. Each list of arguments makes an instance, which is a nonterminal named as it is written.

    parens(X) : '(' X ')' ;    e : parens(e) ;        gives        parens(e) : '(' e ')' ;

`rules.py` reads a template's alternatives again for each instance.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.ebnf import Action, Alternative, Group, Option, Part, Repetition, Use, spelt_with
from toolkit.spec.syntax import Node
from toolkit.text import limits
from toolkit.text.catalogue import say, say_count
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import just_after, match_at, offering
from toolkit.text.wording import quoted


class TemplateRule(NamedTuple):
    head: Span  # with its parameters
    parameters: tuple[str, ...]
    node: Node


class Instance(NamedTuple):
    name: str
    template: str
    arguments: Sequence[Part]
    call: Span  # the first


class Templates:
    """`named_tokens` are the terminals that have no quotes."""

    def __init__(self, named_tokens: Collection[str]) -> None:
        self.rules: dict[str, list[TemplateRule]] = {}
        self.instances: list[Instance] = []
        self._named_tokens = named_tokens
        self._names: dict[tuple[str, tuple[Alternative, ...]], str] = {}
        self._sizes: dict[str, int] = {}  # of each instance's name, in symbols
        self._depths: dict[str, int] = {}
        self._budget = Budget(limits.EXPANSION.value)

    def define(self, name: str, head: Span, node: Node) -> None:
        parameters = tuple(each.strip() for each in head.text[head.text.index("(") + 1 : -1].split(","))
        if not all(re.fullmatch(r"[^\W\d][\w.-]*", each) for each in parameters):
            help = say("as in {example}", example="pair(A, B) : A ',' B ;")
            raise spec_error(say("parameters are names, with commas between"), head, help)
        if repeated := [each for each in parameters if parameters.count(each) > 1]:
            raise spec_error(say("two parameters are called {name}", name=repeated[0]), head)
        self.rules.setdefault(name, []).append(TemplateRule(head, parameters, node))
        self.check_count(name, len(parameters), head)

    def check_count(self, name: str, found: int, span: Span) -> None:
        head, parameters, _ = self.rules[name][0]
        if found != len(parameters):
            message = say_count(
                "{name} takes one argument, not {found}",
                "{name} takes {count} arguments, not {found}",
                len(parameters),
                name=name,
                found=found,
            )
            help = say("it is defined as {head}; no blank comes before the '('", head=head.text)
            if not found and (gap := match_at(just_after(span), r"[ \t]+(?=\()")):
                help = offering(help, Span(span.document, *gap.span()), "")
            raise spec_error(message, span, help)

    def instance(self, template: str, arguments: Sequence[Part], call: Span) -> str:
        """Its name. One that is new is added to `instances`."""
        self.check_count(template, len(arguments), call)
        depth = 1 + max(map(self._depth, arguments))
        if depth > limits.EBNF_NESTING.value:
            message = say(
                "the arguments of {name} nest more than {limit} deep", name=template, limit=limits.EBNF_NESTING.value
            )
            help = say("a rule that gives itself a larger argument than it got never ends")
            raise spec_error(message, call, limits.EBNF_NESTING.help(help))
        size = 1 + sum(map(self.size, arguments))
        self.spend(size, call)
        text = f"{template}({', '.join(map(self._spelt, arguments))})"
        key = text, tuple(each for argument in arguments for each in _with_more_than_symbols(argument))
        if key not in self._names:
            name = text if text not in self._sizes else f"{text}{len(self.instances) + 1}"
            self._names[key], self._sizes[name], self._depths[name] = name, size, depth
            self.instances.append(Instance(name, template, arguments, call))
        return self._names[key]

    def spend(self, symbols: int, call: Span) -> None:
        try:
            self._budget.spend(symbols)
        except Exhausted:
            message = say("rules with parameters make more than {limit:,} symbols", limit=limits.EXPANSION.value)
            raise spec_error(message, call, limits.EXPANSION.help()) from None

    def size(self, part: Part) -> int:
        parts = Alternative((part,), part.span).walk()
        return sum(self._sizes.get(each.symbol.name, 1) if isinstance(each, Use) else 1 for each in parts)

    def _depth(self, part: Part | None) -> int:
        match part:
            case Use(symbol):
                return self._depths.get(symbol.name, 0)
            case Group(alternatives):
                return 1 + max((self._depth(item) for each in alternatives for item in each.items), default=0)
            case Option(item):
                return 1 + self._depth(item)
            case Repetition(item, _, separator):
                return 1 + max(self._depth(item), self._depth(separator))
        return 0

    def _spelt(self, part: Part) -> str:
        """The same for arguments that differ only by their blanks and quotes."""

        def spell(leaf: Use | Action) -> str:
            if isinstance(leaf, Action):
                return "{…}"
            name, is_terminal = leaf.symbol
            return quoted(name) if is_terminal and name not in self._named_tokens else name

        return spelt_with(part, spell)


def _with_more_than_symbols(argument: Part) -> Iterator[Alternative]:
    """Its alternatives that have an action or a precedence, which make it unlike any other argument."""
    for alternative in Alternative((argument,), argument.span).inner_alternatives():
        acts = any(isinstance(each, Action) for each in [*alternative.items, alternative.action])
        if acts or alternative.precedence or alternative.rank:
            yield alternative
