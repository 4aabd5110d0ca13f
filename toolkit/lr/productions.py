"""The written grammar as the plain rules that an LR parser reduces, each with what it stands for.

    call : NAME '(' arg* ')'     becomes     $accept   → call $
                                             call      → NAME ( call_list ) | NAME ( )
                                             call_list → arg | call_list arg

Lists lean left, and a rule is written out with and without each optional part. Both put decisions off, so that
EBNF adds few conflicts of its own.
"""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain, count, product
from typing import Literal, NamedTuple

from toolkit.grammar.ebnf import Action, Alternative, EbnfGrammar, Group, Option, Part, Repetition, Use
from toolkit.grammar.lowering import LoweredGrammar, last_terminal, operator_variants
from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.grammar.useful import reduced
from toolkit.text.documents import Span

_MOST_WRITTEN_OUT = 4  # optional parts in one alternative; each doubles its rules


class RuleRole(NamedTuple):
    """A `rule` or a `group` is an `alternative`, less its `absent` items. An `action` stands after `peek` items
    of one. `same` passes a value on, `first` starts a list, and `append` adds its last value to its first."""

    kind: Literal["rule", "group", "action", "same", "none", "empty list", "first", "append"]
    alternative: Alternative | None = None
    action: Action | None = None
    absent: frozenset[int] = frozenset()
    peek: int = 0
    level: str | None = None  # the token whose precedence it has
    owner: str = ""  # the head of the written rule


class Productions:
    """`grammar` has the goal's rules, then the useful others in the order that settles reduce/reduce conflicts.

    Written rules keep their numbers. A grammar that spells its end out is its own augmentation.
    """

    def __init__(self, written: EbnfGrammar) -> None:
        self.written = written
        self.roles: dict[Rule, RuleRole] = {}
        self._helpers: dict[Hashable, Symbol] = {}
        self._numbers = count(len(written.rules) + 1)
        self._actions = count(1)
        self._taken = written.names()
        goal = written.start if written.explicit_end else "$accept"
        if not written.explicit_end:
            self.roles[Rule(0, goal, (nonterminal(written.start), terminal(written.end)))] = RuleRole("same")
        for number, (head, alternative) in enumerate(written.rules, 1):
            self._alternative(head, head, alternative, number)
        rules = sorted(self.roles, key=lambda rule: rule.head != goal)
        self.grammar = reduced(Grammar(tuple(rules), goal, written.end, explicit_end=True))

    def _alternative(self, owner: str, head: str, alternative: Alternative, number: int | None) -> None:
        for items in operator_variants(alternative, self.written.precedence):
            optional = [index for index, item in enumerate(items) if _may_be_absent(item)][:_MOST_WRITTEN_OUT]
            if any(isinstance(item, Action) for item in items):  # they count on the height of the stack
                optional = []
            body = [
                self._midrule(owner, alternative, item, index)
                if isinstance(item, Action)
                else (self._present if index in optional else self._symbol)(owner, item)
                for index, item in enumerate(items)
            ]
            level = alternative.precedence or last_terminal(items)
            for choices in product(*(((), (index,)) for index in optional)):
                absent = frozenset(chain(*choices))
                word = tuple(symbol for index, symbol in enumerate(body) if index not in absent)
                role = RuleRole("rule" if number else "group", alternative, alternative.action, absent, 0, level, owner)
                self.roles.setdefault(Rule(number or next(self._numbers), head, word, alternative.span), role)

    def _midrule(self, owner: str, alternative: Alternative, action: Action, peek: int) -> Symbol:
        if action not in self._helpers:
            self._helpers[action] = symbol = nonterminal(f"$@{next(self._actions)}")
            self._add(symbol, (), action.span, RuleRole("action", alternative, action, peek=peek, owner=owner))
        return self._helpers[action]

    def _symbol(self, owner: str, item: Part) -> Symbol:
        if not _may_be_absent(item):
            return self._present(owner, item)
        symbol, is_new = self._helper(f"{owner}_opt", ("absent", _form(item)))
        if is_new:
            self._add(symbol, (self._present(owner, item),), item.span, RuleRole("same"))
            self._add(symbol, (), item.span, RuleRole("none" if isinstance(item, Option) else "empty list"))
        return symbol

    def _present(self, owner: str, item: Part) -> Symbol:
        """The item, where it is not left out."""
        assert not isinstance(item, Action)
        if isinstance(item, Use):
            return item.symbol
        if isinstance(item, Option):
            return self._symbol(owner, item.item)
        if isinstance(item, Group):
            symbol, is_new = self._helper(f"{owner}_group", _form(item))
            for each in item.alternatives if is_new else ():
                self._alternative(owner, symbol.name, each, None)
            return symbol
        symbol, is_new = self._helper(f"{owner}_list", ("list", _form(item.item), _form(item.separator)))
        if is_new:
            element = self._symbol(owner, item.item)
            separator = (self._symbol(owner, item.separator),) if item.separator else ()
            self._add(symbol, (element,), item.span, RuleRole("first"))
            self._add(symbol, (symbol, *separator, element), item.span, RuleRole("append"))
        return symbol

    def _helper(self, stem: str, form: Hashable) -> tuple[Symbol, bool]:
        """Parts that are written alike share a helper, or the parser would have to tell them apart."""
        if form in self._helpers:
            return self._helpers[form], False
        name = next(each for each in chain([stem], (f"{stem}{n}" for n in count(2))) if each not in self._taken)
        self._taken.add(name)
        return self._helpers.setdefault(form, nonterminal(name)), True

    def _add(self, head: Symbol, body: Symbols, span: Span, role: RuleRole) -> None:
        self.roles[Rule(next(self._numbers), head.name, body, span)] = role


def _may_be_absent(item: Part) -> bool:
    return isinstance(item, Option) or (isinstance(item, Repetition) and not item.at_least_one)


def _form(item: Part | None) -> Hashable:
    """Equal for parts that are written alike and hold no action."""
    match item:
        case Use(symbol):
            return symbol
        case Option(inner):
            return "?", _form(inner)
        case Repetition(inner, at_least_one, separator):
            return "+" if at_least_one else "*", _form(inner), _form(separator)
        case Group(alternatives):
            return "()", *((tuple(map(_form, each.items)), each.action, each.precedence) for each in alternatives)
    return item


def augment(lowered: LoweredGrammar) -> Productions:
    return Productions(lowered.written)
