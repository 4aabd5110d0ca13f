"""The repetitions whose list no action can read. They need not keep their elements, which matters on a long stream.

file : record* { $$ = count } ;        nothing uses $1
"""

from __future__ import annotations

from collections.abc import Iterator

from toolkit.grammar.ebnf import Action, Alternative, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import Symbol
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span


def find_unread_lists(spec: GrammarSpec, actions: ParserActions) -> frozenset[Span]:
    """Each by the place of its operator."""
    pending: list[Part] = [Use(Symbol(start, False), spec.heads[start]) for start in spec.written.starts]
    repetitions: list[Repetition] = []
    for _, rule in spec.written.rules:
        for alternative in [rule, *rule.inner_alternatives()]:
            pending += _named_by_actions(alternative, actions)
        repetitions += (part for part in rule.walk() if isinstance(part, Repetition))
    read: set[Part | str] = set()
    while pending:
        part = pending.pop()
        key = part.symbol.name if isinstance(part, Use) else part
        if key not in read and not (isinstance(part, Use) and part.symbol.is_terminal):
            read.add(key)
            pending += _sources(part, spec, actions)
    # A parser may use one list for repetitions that are alike.
    read_contents = {_contents(each) for each in repetitions if each in read}
    read_places = {each.span for each in repetitions if _contents(each) in read_contents}  # instances share theirs
    return frozenset(each.span for each in repetitions) - read_places


def _named_by_actions(alternative: Alternative, actions: ParserActions) -> Iterator[Part]:
    for part in [*alternative.items, alternative.action]:
        if isinstance(part, Action) and (code := actions.codes.get(part)):
            yield from (alternative.items[number - 1] for number in code.values)
            if part is alternative.action and not code.sets_result and actions.own.value(0) in code.code.names:
                yield from alternative.items[:1]  # `$$` starts as `$1`


def _sources(part: Part, spec: GrammarSpec, actions: ParserActions) -> Iterator[Part]:
    """The parts whose values go into this one's, with no action naming them."""
    match part:
        case Option(item) | Repetition(item):
            yield item
        case Use(symbol):
            yield from (each for rule in spec.alternatives[symbol.name] for each in _default(rule, actions))
        case Group(alternatives):
            for each in alternatives:
                yield from _default(each, actions) if each.action else each.items


def _default(alternative: Alternative, actions: ParserActions) -> tuple[Part, ...]:
    code = actions.codes.get(alternative.action) if alternative.action else None
    return () if code and code.sets_result else alternative.items[:1]


def _contents(repetition: Repetition) -> frozenset[Symbol]:
    return frozenset(use.symbol for use in Alternative((repetition.item,), repetition.span).uses())
