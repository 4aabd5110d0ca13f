"""Transforms that take several stages. A Recipe keeps them all, so that they can be shown."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from toolkit.grammar.model import Grammar
from toolkit.grammar.properties import left_recursive_groups
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import spec_error
from toolkit.workbench.transforms import cleaning, factoring, left_recursion, normal_forms
from toolkit.workbench.transforms.draft import TooLarge

_READABLE = 300  # rules that the textbook's method may add, before the polynomial one takes over


class Stage(NamedTuple):
    title: str
    grammar: Grammar


class Recipe:
    """The stages hold grammars without their end marker. One that changes nothing is left out."""

    def __init__(self, grammar: Grammar) -> None:
        self.stages = [Stage(to_say("The grammar"), grammar.without_end())]

    @property
    def grammar(self) -> Grammar:
        return self.stages[-1].grammar

    def apply(self, title: str, transform: Callable[[Grammar], Grammar]) -> None:
        result = transform(self.grammar)
        before, after = (sorted((rule.head, rule.body) for rule in each.rules) for each in (self.grammar, result))
        if before != after:
            self.stages.append(Stage(title, result))

    def reduce(self) -> None:
        self.apply(to_say("Without useless symbols"), cleaning.remove_useless)

    def remove_empty_rules(self) -> None:
        self.apply(to_say("Without ε-rules"), cleaning.remove_empty_rules)

    def remove_unit_rules(self) -> None:
        self.apply(to_say("Without unit rules"), cleaning.remove_unit_rules)

    def left_factor(self) -> None:
        self.apply(to_say("Left-factored"), factoring.left_factor)

    def remove_left_recursion(self) -> None:
        """ε-rules and unit rules stay, unless they stand in the way."""
        if self._try_substitution():
            return
        self.remove_empty_rules()
        if self._try_substitution():
            return
        self.remove_unit_rules()
        if not self._try_substitution():
            self._by_left_corners()

    def _try_substitution(self) -> bool:
        """Tells whether the grammar is now free of left recursion. If not, it is unchanged."""
        if not left_recursive_groups(self.grammar):
            return True
        try:
            result = left_recursion.by_substitution(self.grammar, 3 * len(self.grammar.rules) + _READABLE)
        except TooLarge:
            return False
        if left_recursive_groups(result):
            return False
        self.stages.append(Stage(to_say("Without left recursion"), result))
        return True

    def _by_left_corners(self) -> None:
        self.apply(to_say("Without left recursion, by left corners"), left_recursion.by_left_corners)
        self.reduce()

    def _make_proper(self) -> None:
        self.reduce()
        self.remove_empty_rules()
        self.remove_unit_rules()
        self.reduce()

    def chomsky(self) -> None:
        self._make_proper()
        self.apply(
            to_say("With a nonterminal for each terminal"), partial(normal_forms.name_terminals, keep_first=False)
        )
        self.apply(to_say("With two symbols in each body"), normal_forms.split_in_pairs)

    def greibach(self) -> None:
        self._make_proper()
        proper = len(self.stages)
        try:
            self.remove_left_recursion()
            self._lead_with_terminals(10 * len(self.grammar.rules) + _READABLE)
        except TooLarge:
            del self.stages[proper:]
            self._by_left_corners()
            self._lead_with_terminals(limits.TRANSFORMED_RULES.value)
        self.reduce()
        self.apply(
            to_say("With a nonterminal for each later terminal"), partial(normal_forms.name_terminals, keep_first=True)
        )

    def _lead_with_terminals(self, most_rules: int) -> None:
        self.remove_empty_rules()
        self.apply(
            to_say("With a terminal first in each body"),
            partial(normal_forms.lead_with_terminals, most_rules=most_rules),
        )


def transformed(spec: GrammarSpec, transforms: list[Callable[[Recipe], None]]) -> Recipe:
    recipe = Recipe(spec.lowered.grammar)
    try:
        for transform in transforms:
            transform(recipe)
    except TooLarge as error:
        message = say(
            "the rules of {head} take the grammar past {most:,} rules",
            head=error.head,
            most=limits.TRANSFORMED_RULES.value,
        )
        raise spec_error(
            message,
            spec.heads.get(error.head.rstrip("'"), spec.heads[spec.written.start]),
            limits.TRANSFORMED_RULES.help(),
        ) from None
    return recipe
