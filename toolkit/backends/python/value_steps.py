"""What happens to the stack of values at each LR reduction or LL(1) marker, in the same terms for both."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import NamedTuple

from toolkit.grammar.ebnf import Option
from toolkit.grammar.model import Symbol
from toolkit.ll.marked_grammar import MarkedGrammar, Marker
from toolkit.ll.predictive import PredictiveParser
from toolkit.lr.productions import RuleRole
from toolkit.lr.table import LrTable
from toolkit.runtime.parsing.tables import Operation
from toolkit.spec.actions.action_code import ActionCode
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.text.documents import Span

_PLAIN: dict[str, Operation] = {
    "same": "keep", "none": "keep", "list": "new list", "empty list": "new list", "first": "list of last",
    "append": "append",
}  # fmt: skip


class ValueStep(NamedTuple):
    """It replaces `size` values, which lie under `delay` others. Its action can name `items`, some of them `absent`."""

    kind: str  # of the marker, or of the rule's role
    size: int
    delay: int
    items: int
    absent: Mapping[int, str]  # by index, with the value to use, as Python
    code: ActionCode | None
    makes_tuple: bool
    opened: Mapping[int, ValueStep] = {}  # by index, the groups whose own items are on the stack

    def offset(self, number: int) -> int:
        """From the top of the stack to where the nth item starts."""
        present = set(range(number - 1, self.items)) - self.absent.keys()
        return -sum(self.opened[index].size if index in self.opened else 1 for index in present) - self.delay

    def is_on_stack(self, number: int) -> bool:
        return number - 1 not in self.absent and number - 1 not in self.opened

    @property
    def constant(self) -> str | None:
        """The value, as Python, of an action such as `$$ = True`."""
        match self.code.code.tree.body if self.code and self.code.sets_result else None:
            case [ast.Assign([ast.Name()], ast.Constant() as constant)]:
                return ast.unparse(constant)
        return None

    @property
    def operation(self) -> Operation:
        if self.constant:
            return "constant"
        if self.code:
            match self.code.code.tree.body:
                case [ast.Assign([ast.Name()], ast.Name())] if self.code.sets_result and self.code.values:
                    number = self.code.values[0]  # of `$$ = $n`
                    return self.offset(number) if self.is_on_stack(number) else "call"
            return "call"
        return "call" if self.makes_tuple or not self.is_on_stack(1) else _PLAIN.get(self.kind, "keep")


def marker_in(marked: MarkedGrammar, head: str, symbol: Symbol, unread: frozenset[Span]) -> Marker:
    """A marker of a nonterminal's bodies. In a list that no one reads, appending does nothing."""
    marker, item = marked.markers[symbol], marked.origins[head].item
    return marker._replace(kind="same") if marker.kind == "append" and item and item.span in unread else marker


def number_markers(marked: MarkedGrammar, unread: frozenset[Span]) -> dict[Marker, int]:
    numbers: dict[Marker, int] = {}
    for head, bodies in marked.bodies.items():
        for symbol in (each for body in bodies for each in body if each in marked.markers):
            numbers.setdefault(marker_in(marked, head, symbol, unread), len(numbers))
    return numbers


def number_nonterminals(marked: MarkedGrammar) -> dict[str, int]:
    """The start symbol is 0. If there are several, 0 is kept for a copy of the chosen one."""
    names = sorted(marked.bodies, key=lambda name: name != marked.written.start)
    first = 1 if marked.written.other_starts else 0
    return {name: number for number, name in enumerate(names, first)}


def list_value_steps(
    decisions: PredictiveParser | LrTable, actions: ParserActions, unread: frozenset[Span]
) -> list[ValueStep]:
    """By the number of the marker, or the index of the rule."""
    if isinstance(decisions, LrTable):
        return _of_rules(decisions, actions, unread)
    steps = []
    for marker in number_markers(decisions.marked, unread):
        code = actions.codes.get(marker.action) if marker.action else None
        makes_tuple = marker.kind == "group" and not marker.action and marker.size > 1
        steps.append(
            ValueStep(marker.kind, marker.size, marker.delay, marker.peek + marker.size, {}, code, makes_tuple)
        )
    return steps


def _of_rules(table: LrTable, actions: ParserActions, unread: frozenset[Span]) -> list[ValueStep]:
    steps = []
    for rule in table.grammar.rules:
        role = table.productions.roles[rule]
        step = _of_role(role, actions)._replace(size=len(rule.body))
        steps.append(step._replace(kind="same") if role.kind == "append" and rule.span in unread else step)
    return steps


def _of_role(role: RuleRole, actions: ParserActions) -> ValueStep:
    """Its size is that of its items."""
    items = role.alternative.items if role.alternative else ()
    if role.kind == "action":
        items = items[: role.peek]
    step = ValueStep(
        kind=role.kind,
        size=0,
        delay=0,
        items=len(items),
        absent={index: "None" if isinstance(items[index], Option) else "[]" for index in role.absent},
        code=actions.codes.get(role.action) if role.action else None,
        makes_tuple=role.kind == "group" and not role.action and len(items) > 1,
        opened={index: _of_role(inner, actions) for index, inner in role.opened},
    )
    return step._replace(size=-step.offset(1))
