"""In a left-recursive rule, ANTLR lets an earlier alternative bind more tightly than a later one.

e : e '*' e | '-' e | e '+' e | N ;     is read with     %left '+'   %precedence NEG   %left '*'
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from toolkit.grammar.ebnf import NO_PRECEDENCE, Alternative, Group, Option, Part, Precedence, Repetition, Use
from toolkit.grammar.model import nonterminal
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog


def rank_operators(
    rules: list[tuple[str, Alternative]], to_the_right: Collection[int], log: DiagnosticLog
) -> tuple[list[tuple[str, Alternative]], dict[str, Precedence]]:
    """`to_the_right` has the index of each rule with `<assoc=right>`. Gives the rules, and their levels."""
    left_recursive = {head for head, each in rules if _starts_with(each, head)}
    ambiguous = left_recursive & {head for head, each in rules if _ends_with(each, head)}
    if not ambiguous:
        return rules, {}
    levels: dict[str, Precedence] = {}
    ranked = []
    for index, (head, alternative) in enumerate(rules):
        level = Precedence(len(rules) - index, "right" if index in to_the_right else "left")
        name = NO_PRECEDENCE
        if head in ambiguous:
            operators = _first_tokens(alternative.items[1:]) if _starts_with(alternative, head) else []
            for operator in operators:
                if levels.setdefault(operator.symbol.name, level) != level:
                    message = say(
                        "{operator} keeps the precedence of its first alternative", operator=operator.span.text
                    )
                    log.warning(message, operator.span)
            if _ends_with(alternative, head):
                name = operators[0].symbol.name if operators else f"{head}#{index + 1}"
                levels.setdefault(name, level)
        ranked.append((head, replace(alternative, precedence=name)))
    return ranked, levels


def _starts_with(alternative: Alternative, head: str) -> bool:
    return bool(alternative.items) and _names(alternative.items[0], head)


def _ends_with(alternative: Alternative, head: str) -> bool:
    return bool(alternative.items) and _names(alternative.items[-1], head)


def _names(item: Part, head: str) -> bool:
    return isinstance(item, Use) and item.symbol == nonterminal(head)


def _first_tokens(items: Sequence[Part]) -> list[Use]:
    """Those that can be seen to start these items. An operator that is a nonterminal leaves its conflict to be told."""
    match items:
        case [Use(symbol) as use, *_] if symbol.is_terminal:
            return [use]
        case [Group(alternatives), *_]:
            return [use for each in alternatives for use in _first_tokens(each.items)]
        case [Repetition(item, True), *_]:
            return _first_tokens([item])
        case [Option(item) | Repetition(item), *rest]:
            return _first_tokens([item]) + _first_tokens(rest)
    return []
