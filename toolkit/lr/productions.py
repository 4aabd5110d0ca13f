"""From the lowered grammar to the rules that an LR parser reduces, each with what it stands for.

    call : NAME '(' arg* ')'     becomes     $accept   → call $
                                             call      → NAME ( call_list ) | NAME ( )
                                             call_list → arg | call_list arg

Lists lean left, helpers that are alike become one, and a rule is written out with and without each optional part.
All three put decisions off, so that EBNF adds few conflicts of its own.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, count, groupby, product
from math import prod
from typing import Literal, NamedTuple

from toolkit.grammar.ebnf import Action, Alternative, EbnfGrammar
from toolkit.grammar.lowering import ActiveBody, HelperKind, LoweredGrammar, RuleVariant
from toolkit.grammar.model import Grammar, Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.grammar.naming import HelperNames
from toolkit.grammar.useful import reduced
from toolkit.text.documents import Span

_MOST_WRITTEN_OUT = 4  # optional parts in one alternative; each doubles its rules
_MOST_OPENED = 64  # rules that opening its groups may make of one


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
    opened: tuple[tuple[int, RuleRole], ...] = ()  # the items that are groups written out in place, by index


@dataclass(frozen=True, eq=False)
class Productions:
    """`grammar` has the goal's rules, then the useful others in the order that settles reduce/reduce conflicts.

    Written rules keep their numbers. A grammar that spells its end out is its own augmentation.
    """

    written: EbnfGrammar
    grammar: Grammar
    roles: dict[Rule, RuleRole]
    merged: frozenset[Rule]  # each stands for several readings of its alternative, as `x` does for `x? x?`


class _Production(NamedTuple):
    """A rule on its way: it has no number yet, and its helpers have provisional names."""

    body: ActiveBody
    span: Span | None
    role: RuleRole
    variants: tuple[RuleVariant, ...] = ()


class _LrHelper(NamedTuple):
    """The first production of an `opt` is the one where it is present."""

    kind: HelperKind
    owner: str
    productions: list[_Production]


_LrHelpers = dict[Symbol, _LrHelper]


def augment(
    lowered: LoweredGrammar, groups: frozenset[Symbol] = frozenset(), keeps_readings: bool = False
) -> Productions:
    """The `groups` are written out in place. The two x of `x? x?` make one rule, unless it `keeps_readings`."""
    helpers = _lean_lists_left(lowered)
    shapes = _shapes(helpers)
    numbering = _Numbering(
        helpers, groups, shapes, HelperNames(lowered.own_names), len(lowered.own_rules) + 1, keeps_readings
    )
    for rule in lowered.own_rules:
        numbering.add(rule.head, [_production(lowered, rule, rule.head)], rule.number)
    return _with_goal(lowered.written, numbering.roles, numbering.merged)


def _production(lowered: LoweredGrammar, rule: Rule, owner: str) -> _Production:
    """Of any rule but a list's."""
    source = lowered.sources[rule]
    match source.kind:
        case "rule" | "group":
            role = RuleRole(source.kind, source.alternative, source.action, owner=owner)
        case "absent":
            role = RuleRole("none")
        case _:
            role = RuleRole("same")
    return _Production(source.body, rule.span, role, source.variants)


def _lean_lists_left(lowered: LoweredGrammar) -> _LrHelpers:
    """list → x more    more → , x more | ε        becomes        list → x | list , x

    A list that may be empty becomes an option on one that may not.
    """
    helpers: _LrHelpers = {}
    for name, (kind, owner, item) in lowered.helpers.items():
        symbol = nonterminal(name)
        if kind in ("group", "opt"):
            productions = [_production(lowered, rule, owner) for rule in lowered.grammar.rules_of[name]]
            helpers[symbol] = _LrHelper(kind, owner, productions)
        elif kind == "list":
            rules, filled = lowered.list_rules(name), symbol
            if rules.may_be_empty:
                filled = nonterminal(f"\0{name}")
                present = _Production((filled,), item.span, RuleRole("same"))
                absent = _Production((), item.span, RuleRole("empty list"))
                helpers[symbol] = _LrHelper("opt", owner, [present, absent])
            first = _Production(rules.first, item.span, RuleRole("first"))
            append = _Production((filled, *rules.again), item.span, RuleRole("append"))
            helpers[filled] = _LrHelper("list", owner, [first, append])
    return helpers


def _shapes(helpers: _LrHelpers) -> dict[Symbol | Action, int]:
    """A number for each helper, which is the same for those that are alike and hold no action."""
    shapes: dict[Symbol | Action, int] = {}
    numbers: dict[Hashable, int] = {}
    for symbol, helper in reversed(helpers.items()):  # what is nested in a helper comes after it
        shape = []
        for body, _, role, _ in helper.productions:
            parts = tuple(shapes.get(part, part) for part in body if part != symbol)
            precedence = role.alternative.precedence if role.alternative else None
            rank = role.alternative.rank if role.alternative else 0
            shape.append((parts, role.kind, role.action, precedence, rank))
        shapes[symbol] = numbers.setdefault(tuple(shape), len(numbers))
    return shapes


def _written_out(production: _Production, helpers: _LrHelpers, groups: frozenset[Symbol]) -> Iterator[_Production]:
    """Each variant, with and without each optional part:  s → a opt    becomes    s → a b | a"""
    if not production.variants:
        yield production
    for body, level in production.variants:
        optional = dict(list(_optional_parts(body, helpers))[:_MOST_WRITTEN_OUT])
        full = [optional.get(index, part) for index, part in enumerate(body)]
        for choices in product((False, True), repeat=len(optional)):
            absent = frozenset(index for index, is_absent in zip(optional, choices, strict=True) if is_absent)
            kept: dict[int, ActiveBody] = {index: (part,) for index, part in enumerate(full) if index not in absent}
            for opened in _openings(kept, helpers, groups):
                parts = kept | {index: inner.body for index, inner in opened.items()}
                roles = tuple((index, inner.role) for index, inner in opened.items())
                role = production.role._replace(absent=absent, level=level, opened=roles)
                yield _Production(tuple(chain.from_iterable(parts.values())), production.span, role)


def _openings(
    parts: Mapping[int, ActiveBody], helpers: _LrHelpers, groups: frozenset[Symbol]
) -> list[dict[int, _Production]]:
    """Each way to write out the groups among the parts."""
    ways = {
        index: list(_written_out(helpers[part].productions[0], helpers, groups))
        for index, (part,) in parts.items()
        if isinstance(part, Symbol) and part in groups
    }
    has_action = any(isinstance(part, Action) for (part,) in parts.values())
    if has_action or prod(map(len, ways.values())) > _MOST_OPENED:
        return [{}]
    return [dict(zip(ways, chosen, strict=True)) for chosen in product(*ways.values())]


def _optional_parts(body: ActiveBody, helpers: _LrHelpers) -> Iterator[tuple[int, Symbol | Action]]:
    """Where each stands, and what it is when present."""
    if any(isinstance(part, Action) for part in body):  # they count on the height of the stack
        return
    for index, part in enumerate(body):
        if part in helpers and helpers[part].kind == "opt":
            (present,) = helpers[part].productions[0].body
            yield index, present


class _Numbering:
    """Helpers are named and numbered where they are first used, as bison does for mid-rule actions.

    Those of one shape get one name, or the parser would have to tell them apart.
    """

    def __init__(
        self,
        helpers: _LrHelpers,
        groups: frozenset[Symbol],
        shapes: dict[Symbol | Action, int],
        names: HelperNames,
        first_number: int,
        keeps_readings: bool,
    ) -> None:
        self.roles: dict[Rule, RuleRole] = {}
        self.merged: set[Rule] = set()
        self._helpers = helpers
        self._groups = groups
        self._shapes = shapes
        self._names = names
        self._keeps_readings = keeps_readings
        self._numbers = count(first_number)
        self._symbol_of_shape: dict[int, Symbol] = {}
        self._symbol_of_action: dict[Action, Symbol] = {}

    def add(self, head: str, productions: list[_Production], number: int | None = None) -> None:
        """The rules that come from one alternative stay together, after those of the helpers that they use."""
        for _, together in groupby(productions, key=lambda each: each.role.alternative):
            written_out = [
                each for production in together for each in _written_out(production, self._helpers, self._groups)
            ]
            bodies = [self._final_body(each) for each in written_out]
            for production, body in zip(written_out, bodies, strict=True):
                rule = Rule(number or next(self._numbers), head, body, production.span)
                if rule in self.roles and (self._keeps_readings or production.role.opened or self.roles[rule].opened):
                    rule = replace(rule, number=next(self._numbers))  # an ambiguity, which must stay a conflict
                if rule in self.roles:
                    self.merged.add(rule)
                self.roles.setdefault(rule, production.role)

    def _final_body(self, production: _Production) -> Symbols:
        body = []
        for index, part in enumerate(production.body):
            if isinstance(part, Action):
                body.append(self._action_symbol(part, index, production.role))
            elif part in self._helpers:
                body.append(self._helper_symbol(part))
            else:
                body.append(part)
        return tuple(body)

    def _helper_symbol(self, provisional: Symbol) -> Symbol:
        helper, shape = self._helpers[provisional], self._shapes[provisional]
        if shape not in self._symbol_of_shape:
            name = self._names.suffixed(helper.owner, helper.kind)
            self._symbol_of_shape[shape] = nonterminal(name)
            self.add(name, helper.productions)
        return self._symbol_of_shape[shape]

    def _action_symbol(self, action: Action, peek: int, around: RuleRole) -> Symbol:
        """A mid-rule action is an empty rule of its own."""
        if action not in self._symbol_of_action:
            name = f"$@{len(self._symbol_of_action) + 1}"
            self._symbol_of_action[action] = nonterminal(name)
            role = RuleRole("action", around.alternative, action, peek=peek, owner=around.owner)
            self.add(name, [_Production((), action.span, role)])
        return self._symbol_of_action[action]


def entry_token(start: str) -> Symbol:
    """No input holds it. It leads from state 0 to the state where the parse of another start symbol begins."""
    return terminal(f"%start {start}")


def _with_goal(written: EbnfGrammar, roles: dict[Rule, RuleRole], merged: set[Rule]) -> Productions:
    goal = written.start
    if not written.explicit_end:
        goal = "$accept"
        openings: list[Symbols] = [(nonterminal(written.start),)]
        openings += [(entry_token(name), nonterminal(name)) for name in written.other_starts]
        roles = {Rule(0, goal, (*each, terminal(written.end))): RuleRole("same") for each in openings} | roles
    rules = [rule for rule in roles if rule.head == goal] + [rule for rule in roles if rule.head != goal]
    grammar = reduced(Grammar(tuple(rules), goal, written.end, explicit_end=True))
    return Productions(written, grammar, roles, frozenset(merged.intersection(grammar.rules)))
