"""`%inline`: an alternative is written out once for each alternative of the inlined rules that it names.

    e : e op e { A }    %inline op : '+' { B } | '-'        become        e : e '+' e { B, then A } | e '-' e { A }

An action must run before a mid-rule action that follows it. So up to the last of those, an inlined alternative
becomes a group, which ends on the spot; after it, its items take the place of its name.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import NamedTuple

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.ebnf import (
    Action,
    Alternative,
    EbnfGrammar,
    Group,
    JointAction,
    Option,
    Part,
    Repetition,
    Splice,
    Use,
)
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span


class _Choice(NamedTuple):
    """One way to write an item out, or a whole alternative."""

    items: tuple[Part, ...]
    splice: Splice | None = None  # how its value is made, unless it is that of its only item
    precedence: str | None = None  # as %prec gives it
    last_token: str | None = None
    has_midrule_action: bool = False  # however deep


class SpliceStep(NamedTuple):
    """The making of one value. The items have the numbers 1 to n, the inlined parts the next, and the whole 0."""

    splice: Splice
    number: int
    operands: tuple[int, ...]  # the numbers of its $1, $2 and so on
    first: int  # the number of its first item
    stop: int  # and of the one after its last


def steps_of(whole: Splice) -> list[SpliceStep]:
    """In the order that they run: each after those inside it, from left to right."""
    steps: list[SpliceStep] = []
    items = _width(whole)

    def add(splice: Splice, first: int) -> SpliceStep:
        operands, position = [], first
        for part in splice.parts:
            operands.append(add(part, position).number if part else position)
            position += _width(part)
        number = 0 if splice is whole else items + len(steps) + 1
        steps.append(SpliceStep(splice, number, tuple(operands), first, position))
        return steps[-1]

    add(whole, 1)
    return steps


def _width(splice: Splice | None) -> int:
    return sum(map(_width, splice.parts)) if splice else 1


def inline(grammar: EbnfGrammar, names: Mapping[str, Span]) -> EbnfGrammar:
    """`names` are those of the inlined rules, each with a place for errors."""
    inliner = _Inliner(grammar)
    for name in _innermost_first(grammar, names):
        inliner.define(name)
    rules = [(head, each) for head, rule in grammar.rules if head not in names for each in inliner.expand(head, rule)]
    return replace(grammar, rules=tuple(rules))


def _innermost_first(grammar: EbnfGrammar, names: Mapping[str, Span]) -> Iterator[str]:
    waiting: dict[str, list[Use]] = {name: [] for name in names}
    for head, rule in grammar.rules:
        if head in names:
            waiting[head] += (use for use in rule.uses() if not use.symbol.is_terminal and use.symbol.name in names)
    inner_names = {name: [use.symbol.name for use in uses] for name, uses in waiting.items()}
    depths: dict[str, int] = {}  # of those that are done
    for name in names:
        path = [name]
        while path and name not in depths:
            if not waiting[path[-1]]:
                done = path.pop()
                depths[done] = 1 + max(map(depths.__getitem__, inner_names[done]), default=0)
                if depths[done] > limits.EBNF_NESTING.value:
                    message = say("this rule nests more than {limit} deep", limit=limits.EBNF_NESTING.value)
                    raise spec_error(message, names[done], limits.EBNF_NESTING.help())
                yield done
                continue
            use = waiting[path[-1]].pop()
            if (inner := use.symbol.name) in path:
                cycle = " → ".join([*path[path.index(inner) :], inner])
                message = say("{name} is recursive, so it cannot be inlined: {cycle}", name=inner, cycle=cycle)
                raise spec_error(message, use.span, say("take %inline off one of these rules"))
            if inner not in depths:
                path.append(inner)


class _Inliner:
    def __init__(self, grammar: EbnfGrammar) -> None:
        self._grammar = grammar
        self._choices: dict[str, list[_Choice]] = {}
        # What is alike is made once, or a parser would have to tell the copies apart.
        self._actions: dict[Splice, JointAction] = {}
        self._as_groups: dict[str, tuple[Alternative, ...]] = {}
        self._budget = Budget(limits.EXPANSION.value)

    def define(self, name: str) -> None:
        """A precedence that is declared for its name serves each alternative with no %prec."""
        choices = [each for head, rule in self._grammar.rules if head == name for each in self._spliced(name, rule)]
        if name in self._grammar.precedence:
            choices = [each._replace(precedence=each.precedence or name) for each in choices]
        self._choices[name] = choices

    def expand(self, head: str, alternative: Alternative) -> list[Alternative]:
        """`head` is empty in a group."""
        if not any(map(self._is_inlined, alternative.uses())):
            return [alternative]
        return [self._alternative(alternative, each) for each in self._spliced(head, alternative)]

    def _is_inlined(self, item: Part) -> bool:
        return isinstance(item, Use) and not item.symbol.is_terminal and item.symbol.name in self._choices

    def _spliced(self, head: str, alternative: Alternative) -> Iterator[_Choice]:
        choices = list(map(self._choices_for, alternative.items))
        acting = (index for index, each in enumerate(choices) if any(choice.has_midrule_action for choice in each))
        for index in range(max(acting, default=-1) + 1):
            choices[index] = list(map(self._as_one_item, choices[index]))
        self._spend(prod(map(len, choices)), alternative.span)
        for chosen in product(*choices):
            self._spend(sum(_size(each.items) + _splice_count(each.splice) for each in chosen), alternative.span)
            yield _joined(head, alternative, chosen)

    def _spend(self, symbols: int, span: Span) -> None:
        try:
            self._budget.spend(symbols)
        except Exhausted:
            message = say("inlining makes more than {limit:,} symbols", limit=limits.EXPANSION.value)
            help = say("a rule is written out for each combination of its inlined parts; take %inline off some")
            raise spec_error(message, span, limits.EXPANSION.help(help)) from None

    def _choices_for(self, item: Part) -> list[_Choice]:
        if isinstance(item, Use) and self._is_inlined(item):
            return self._choices[item.symbol.name]
        token = item.symbol.name if isinstance(item, Use) and item.symbol.is_terminal else None
        return [_Choice((self._inside(item),), last_token=token, has_midrule_action=isinstance(item, Action))]

    def _inside(self, item: Part) -> Part:
        """Under an operator, an inlined rule is a group."""
        match item:
            case Use((name, _), span) if self._is_inlined(item):
                if name not in self._as_groups:
                    self._as_groups[name] = tuple(self.expand("", Alternative((item,), span)))
                return Group(self._as_groups[name], span)
            case Group(alternatives):
                return replace(item, alternatives=tuple(new for each in alternatives for new in self.expand("", each)))
            case Option():
                return replace(item, item=self._inside(item.item))
            case Repetition():
                separator = item.separator and self._inside(item.separator)
                return replace(item, item=self._inside(item.item), separator=separator)
        return item

    def _as_one_item(self, choice: _Choice) -> _Choice:
        if not choice.splice:
            return choice
        span = choice.splice.alternative.span
        group = Group((Alternative(choice.items, span, self._action(choice.splice)),), span)
        return choice._replace(items=(group,), splice=None, precedence=choice.precedence or choice.last_token)

    def _alternative(self, written: Alternative, choice: _Choice) -> Alternative:
        """Where each item is still one item, the action is as it was."""
        alternative = replace(written, items=choice.items, precedence=choice.precedence)
        if not choice.splice or not any(choice.splice.parts):
            return alternative
        return replace(alternative, action=self._action(choice.splice), names=())

    def _action(self, splice: Splice) -> JointAction:
        span = (splice.alternative.action or splice.alternative).span
        return self._actions.setdefault(splice, JointAction(span, splice=splice))


def _joined(head: str, alternative: Alternative, parts: Sequence[_Choice]) -> _Choice:
    splice = Splice(head, alternative, tuple(each.splice for each in parts))
    is_plain = len(parts) == 1 and not alternative.action and not parts[0].splice
    with_token = [each for each in parts if each.precedence or each.last_token]
    last = with_token[-1] if with_token else _Choice(())
    return _Choice(
        items=tuple(item for each in parts for item in each.items),
        splice=None if is_plain and not parts[0].has_midrule_action else splice,
        precedence=alternative.precedence or last.precedence,
        last_token=last.last_token,
        has_midrule_action=any(each.has_midrule_action for each in parts),
    )


def _size(items: tuple[Part, ...]) -> int:
    """With all that is nested in them."""
    return sum(1 for _ in Alternative(items, items[0].span).walk()) if items else 0


def _splice_count(splice: Splice | None) -> int:
    return 1 + sum(map(_splice_count, splice.parts)) if splice else 0
