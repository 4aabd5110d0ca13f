"""EBNF becomes plain rules, and a record of what each of them stands for. All the parsing methods start from these.

    args : '(' expr+ % ',' ')' ';'?        args      → ( args_list ) args_opt      rule
                                           args_list → expr args_more              first
                                           args_more → , expr args_more            append
                                           args_more → ε                           end of list
                                           args_opt  → ;                           present
                                           args_opt  → ε                           absent

With no separator, `x*` needs one helper only: list → x list (append) | ε (empty list).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from toolkit.grammar.ebnf import Action, Alternative, CompoundPart, EbnfGrammar, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal
from toolkit.grammar.naming import HelperNames
from toolkit.text.documents import Span

HelperKind = Literal["group", "opt", "list", "more"]  # it also ends the helper's name
RuleKind = Literal["rule", "group", "present", "absent", "first", "append", "empty list", "end of list"]
ActiveBody = tuple[Symbol | Action, ...]  # a body, with its mid-rule actions in their places


class Helper(NamedTuple):
    """A nonterminal that stands for an operator or a group in a rule of `owner`. Messages point at `item`."""

    kind: HelperKind
    owner: str
    item: CompoundPart


class RuleVariant(NamedTuple):
    """`e ('+' | '*') e` has a variant for each operator, since each has its own precedence. Most rules have one."""

    body: ActiveBody
    level: str | None  # the token whose precedence it has


class RuleSource(NamedTuple):
    """What a plain rule stands for. Only a written `rule` and a `group` have an alternative, and variants."""

    kind: RuleKind
    body: ActiveBody
    alternative: Alternative | None = None
    variants: tuple[RuleVariant, ...] = ()

    @property
    def action(self) -> Action | None:
        """The one at its end."""
        return self.alternative.action if self.alternative else None


class ListRules(NamedTuple):
    """The bodies of a list's rules, less the helper that ends them."""

    first: Symbols  # an element
    again: Symbols  # the separator if there is one, then an element
    may_be_empty: bool


@dataclass(frozen=True, eq=False)
class LoweredGrammar:
    """`grammar` has the written rules under their own numbers, then those of the `helpers`."""

    written: EbnfGrammar
    grammar: Grammar
    helpers: dict[str, Helper]
    sources: dict[Rule, RuleSource]
    entering: dict[Option | Repetition, Rule]  # the rule that takes the first item
    repeating: dict[Repetition, Rule]  # the rule that takes one more

    @cached_property
    def own_rules(self) -> list[Rule]:
        return [rule for rule in self.grammar.rules if rule.head not in self.helpers]

    @cached_property
    def own_names(self) -> set[str]:
        """Of all its symbols but the helpers."""
        used = {symbol.name for rule in self.grammar.rules for symbol in rule.body}
        return used.union(self.grammar.nonterminals).difference(self.helpers)

    @cached_property
    def rule_of(self) -> dict[Alternative, Rule]:
        return {source.alternative: rule for rule, source in self.sources.items() if source.alternative}

    @cached_property
    def written_rule(self) -> dict[str, Rule]:
        """For each helper, the rule that its operator or group stands in."""
        rule_with = {item: self.rule_of[each] for _, each in self.written.rules for item in each.walk()}
        return {name: rule_with[helper.item] for name, helper in self.helpers.items()}

    def list_rules(self, name: str) -> ListRules:
        """Of a `list` helper."""
        rules = self.grammar.rules_of[name]
        more = rules[0].body[-1]
        again = self.grammar.rules_of[more.name][0]
        may_be_empty = any(self.sources[rule].kind == "empty list" for rule in rules)
        return ListRules(rules[0].body[:-1], again.body[:-1], may_be_empty)


def lower(written: EbnfGrammar) -> LoweredGrammar:
    lowering = _Lowering(written, HelperNames(written.names()))
    for number, (head, alternative) in enumerate(written.rules, 1):
        lowering.add_written_rule(number, head, alternative)
    rules = sorted(lowering.sources, key=lambda rule: rule.number)
    grammar = Grammar(tuple(rules), written.start, written.end, written.explicit_end, written.other_starts)
    return LoweredGrammar(written, grammar, lowering.helpers, lowering.sources, lowering.entering, lowering.repeating)


class _Lowering:
    """A helper is named before what is nested in it, and its rules are numbered after."""

    def __init__(self, written: EbnfGrammar, names: HelperNames) -> None:
        self.helpers: dict[str, Helper] = {}
        self.sources: dict[Rule, RuleSource] = {}
        self.entering: dict[Option | Repetition, Rule] = {}
        self.repeating: dict[Repetition, Rule] = {}
        self._names = names
        self._precedence = written.precedence
        self._last_number = len(written.rules)
        self._operators: dict[Symbol | Action, list[ActiveBody]] = {}  # the groups that are a choice of operators

    def add_written_rule(self, number: int, head: str, alternative: Alternative) -> None:
        source = self._alternative("rule", head, alternative)
        self.sources[Rule(number, head, _without_actions(source.body), alternative.span)] = source

    def _alternative(self, kind: RuleKind, owner: str, alternative: Alternative) -> RuleSource:
        body = tuple(self._part(owner, item) for item in alternative.items)
        variants = (
            RuleVariant(each, alternative.precedence or _last_terminal(each)) for each in self._for_each_operator(body)
        )
        return RuleSource(kind, body, alternative, tuple(variants))

    def _part(self, owner: str, item: Part) -> Symbol | Action:
        match item:
            case Use(symbol):
                return symbol
            case Action():
                return item
            case Group():
                return self._group(owner, item)
            case Option():
                return self._option(owner, item)
            case Repetition():
                return self._repetition(owner, item)

    def _group(self, owner: str, group: Group) -> Symbol:
        head = self._helper("group", owner, group)
        sources = []
        for alternative in group.alternatives:
            sources.append(self._alternative("group", owner, alternative))
            self._add(head, sources[-1], alternative.span)
        if all(map(self._is_operator, sources)):
            self._operators[head] = [source.body for source in sources]
        return head

    def _option(self, owner: str, option: Option) -> Symbol:
        head = self._helper("opt", owner, option)
        self.entering[option] = self._add(head, RuleSource("present", (self._part(owner, option.item),)), option.span)
        self._add(head, RuleSource("absent", ()), option.span)
        return head

    def _repetition(self, owner: str, repetition: Repetition) -> Symbol:
        head, span = self._helper("list", owner, repetition), repetition.span
        if not repetition.at_least_one and not repetition.separator:
            rule = self._add(head, RuleSource("append", (self._part(owner, repetition.item), head)), span)
            self.entering[repetition] = self.repeating[repetition] = rule
            self._add(head, RuleSource("empty list", ()), span)
            return head
        more = self._helper("more", owner, repetition)
        body: ActiveBody = (self._part(owner, repetition.item), more)
        self.entering[repetition] = self._add(head, RuleSource("first", body), span)
        if not repetition.at_least_one:
            self._add(head, RuleSource("empty list", ()), span)
        if repetition.separator:
            body = (self._part(owner, repetition.separator), *body)
        self.repeating[repetition] = self._add(more, RuleSource("append", body), span)
        self._add(more, RuleSource("end of list", ()), span)
        return head

    def _is_operator(self, source: RuleSource) -> bool:
        """Whether it is just a token that has a precedence."""
        return len(source.body) == 1 and not source.action and _last_terminal(source.body) in self._precedence

    def _for_each_operator(self, body: ActiveBody) -> list[ActiveBody]:
        """A rule has the precedence of its last token. Where that is a choice of operators, each gets its own body."""
        for index, part in reversed(list(enumerate(body))):
            if part in self._operators:
                return [body[:index] + operator + body[index + 1 :] for operator in self._operators[part]]
            if isinstance(part, Symbol) and part.is_terminal:
                break
        return [body]

    def _helper(self, kind: HelperKind, owner: str, item: CompoundPart) -> Symbol:
        name = self._names.suffixed(owner, kind)
        self.helpers[name] = Helper(kind, owner, item)
        return nonterminal(name)

    def _add(self, head: Symbol, source: RuleSource, span: Span) -> Rule:
        self._last_number += 1
        rule = Rule(self._last_number, head.name, _without_actions(source.body), span)
        self.sources[rule] = source
        return rule


def _without_actions(body: ActiveBody) -> Symbols:
    return tuple(part for part in body if isinstance(part, Symbol))


def _last_terminal(body: ActiveBody) -> str | None:
    return next((part.name for part in reversed(body) if isinstance(part, Symbol) and part.is_terminal), None)
