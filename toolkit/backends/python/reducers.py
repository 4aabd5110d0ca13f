"""Writes, for an LR parser, a function for each rule whose value is not just that of its first symbol.

e : e '+' e { $$ = $1 + $3 }        def yyreduce_1():
                                        _1 = yyvalues[-3]
                                        _3 = yyvalues[-1]
                                        _0 = _1 + _3
                                        return _0
"""

from __future__ import annotations

from toolkit.backends.python.writer import Writer
from toolkit.grammar.ebnf import Option, Part
from toolkit.grammar.model import Rule
from toolkit.lr.productions import RuleRole
from toolkit.lr.table import LrTable
from toolkit.spec.actions.parser_actions import ActionCode, ParserActions


def write_reducers(out: Writer, table: LrTable, actions: ParserActions, shared: frozenset[str]) -> None:
    yy, functions = out.own.prefix, []
    with out.block(f"def yyreducers({yy}values, {yy}span):"):
        for number, rule in enumerate(table.grammar.rules):
            role = table.productions.roles[rule]
            code = actions.codes.get(role.action) if role.action else None
            reduction = _Reduction(out, rule, role)
            if not code and role.kind != "append" and reduction.default() == f"{yy}values[{-len(rule.body)}]":
                functions.append("None")
                continue
            functions.append(f"{yy}reduce_{number}")
            if rule.span:
                out.at(rule.span)
            with out.block(f"def {functions[-1]}():"):
                out.comment(f"{rule.head} : {' '.join(each.name for each in rule.body)}")
                if code:
                    reduction.write_action(code, shared)
                else:
                    reduction.write_default()
            out.line()
        out.listing("return [", functions, "]")


class _Reduction:
    """The values of a rule's items are on top of the stack, less those of the absent ones."""

    def __init__(self, out: Writer, rule: Rule, role: RuleRole) -> None:
        self._out, self._rule, self._role = out, rule, role
        self._stack = f"{out.own.prefix}values"

    def default(self) -> str:
        """`$$`, before any action."""
        role, items = self._role, self._items()
        match role.kind:
            case "none" | "action":
                return "None"
            case "empty list":
                return "[]"
            case "first":
                return f"[{self._stack}[-1]]"
            case "same" | "append":
                return f"{self._stack}[{-len(self._rule.body)}]"
            case "group" if not role.action and len(items) > 1:
                return ", ".join(self._value(number) for number in range(1, len(items) + 1))
        return self._value(1) if items else "None"

    def write_default(self) -> None:
        if self._role.kind == "append":
            self._out.line(f"{self.default()}.append({self._stack}[-1])")
        self._out.line(f"return {self.default()}")

    def write_action(self, code: ActionCode, shared: frozenset[str]) -> None:
        out, own = self._out, self._out.own
        for number in code.values:
            out.line(f"{own.value(number)} = {self._value(number)}")
        for number in code.locations:
            first, stop = (self._offset(number), self._offset(number + 1)) if number else (-len(self._rule.body), 0)
            out.line(f"{own.location(number)} = {own.prefix}span({first}, {stop})")
        if not code.sets_result:
            out.line(f"{own.value(0)} = {self.default()}")
        if code.lasting:
            with out.block("try:"):
                out.action_body([code.code], code.variables & shared)
            with out.block("finally:"):
                for number in code.lasting:
                    out.line(f"{self._value(number)} = {own.value(number)}")
        else:
            out.action_body([code.code], code.variables & shared)
        out.line(f"return {own.value(0)}")

    def _items(self) -> tuple[Part, ...]:
        """Those that come before the action."""
        role = self._role
        if role.alternative is None:
            return ()
        return role.alternative.items[: role.peek] if role.kind == "action" else role.alternative.items

    def _offset(self, number: int) -> int:
        """From the top of the stack to where the nth item starts."""
        return -len(set(range(number - 1, len(self._items()))) - self._role.absent)

    def _value(self, number: int) -> str:
        if number - 1 in self._role.absent:
            return "None" if isinstance(self._items()[number - 1], Option) else "[]"
        return f"{self._stack}[{self._offset(number)}]"
