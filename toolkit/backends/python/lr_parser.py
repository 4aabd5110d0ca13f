"""Writes an LR parser: its tables, and a function for each rule whose value is not just that of its first symbol."""

from __future__ import annotations

from toolkit.backends.python.writer import Writer, declare_global
from toolkit.grammar.ebnf import Option
from toolkit.grammar.model import Rule
from toolkit.grammar.properties import can_go_round
from toolkit.lr.productions import RuleRole
from toolkit.lr.table import LrTable
from toolkit.spec.actions.blocks import without_annotations
from toolkit.spec.actions.parser_actions import ActionCode, ParserActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import default_reductions


def write_lr_tables(out: Writer, spec: GrammarSpec, table: LrTable) -> None:
    """The arguments of LrTables that the LL(1) tables lack."""
    grammar, end = table.grammar, table.grammar.end
    numbers = {rule: number for number, rule in enumerate(grammar.rules)}  # 0 is the goal's, and is never reduced

    def entry(rule: Rule) -> tuple[str, int, str | None]:
        kind, alternative = table.productions.roles[rule][:2]
        label = (alternative.label or rule.head) if kind == "rule" and alternative else None
        return (rule.head, len(rule.body), label) if numbers[rule] else ("", 0, None)

    rows, defaults, at_end = [], [], {}
    for state in range(len(table.states)):
        cells, default = table.with_default(state, default_reductions(spec, table.method), spec.error_token)
        if isinstance(to := cells.get(end), int):
            at_end[state], cells[end] = 0 if to in table.final else to, None
        rows.append({name: -numbers[each] if isinstance(each, Rule) else each or 0 for name, each in cells.items()})
        defaults.append(-numbers[default] if default else 0)
    out.listing("rules=[", (repr(entry(rule)) for rule in grammar.rules), "],")
    out.listing("actions=[", map(repr, rows), "],")
    out.listing("defaults=[", map(repr, defaults), "],")
    out.listing("gotos=[", map(repr, table.gotos), "],")
    out.line(f"at_end={at_end!r},")
    out.line(f"root={spec.written.start if spec.written.explicit_end else None!r},")
    out.line(f"error={spec.error_token!r},")
    has_choices = table.conflicts or any(row.settled for row in table.rows)
    out.line(f"may_loop={bool(any(at_end.values()) or (has_choices and can_go_round(grammar)))},")


def write_reducers(out: Writer, table: LrTable, actions: ParserActions, shared: frozenset[str]) -> None:
    names = []
    with out.block("def yyreducers(yyvalues, yyspan):"):
        for number, rule in enumerate(table.grammar.rules):
            role = table.productions.roles[rule]
            code = actions.codes.get(role.action) if role.action else None
            lines = _value(rule, role, code)
            names.append(f"yyreduce_{number}" if lines != [f"_0 = yyvalues[{-len(rule.body)}]"] or code else "None")
            if names[-1] != "None":
                if rule.span:
                    out.at(rule.span)
                with out.block(f"def {names[-1]}():"):
                    out.comment(f"{rule.head} : {' '.join(each.name for each in rule.body)}")
                    declare_global(out, code.code.bound & shared if code else ())
                    for line in lines:
                        out.line(line)
                    if code:
                        out.user_code(without_annotations(code.code, shared))
                    out.line("return _0")
                out.line()
        out.listing("return [", names, "]")
    locates = any(code.locations for code in actions.codes.values())
    out.line()
    out.line(f"yyengine = yy.ShiftReduce(yyparser_tables, yyreducers, locates={locates})")


def _value(rule: Rule, role: RuleRole, code: ActionCode | None) -> list[str]:
    """The lines that set `$$` as it is before any action, and the `$n` and `@n` that the action uses."""
    size = len(rule.body)
    if role.alternative is None:
        values = {"none": "None", "empty list": "[]", "first": "[yyvalues[-1]]"}
        appending = ["_0.append(yyvalues[-1])"] * (role.kind == "append")
        return [f"_0 = {values.get(role.kind, f'yyvalues[{-size}]')}", *appending]
    items = role.alternative.items[: role.peek if role.kind == "action" else None]

    def offset(number: int) -> int:
        """From the top of the stack to where the nth item starts."""
        return -sum(index not in role.absent for index in range(number - 1, len(items)))

    def value(number: int) -> str:
        if number - 1 in role.absent:
            return "None" if isinstance(items[number - 1], Option) else "[]"
        return f"yyvalues[{offset(number)}]"

    if role.kind == "group" and not role.action and len(items) > 1:
        return [f"_0 = {', '.join(value(number + 1) for number in range(len(items)))}"]
    lines = [f"_{number} = {value(number)}" for number in code.values] if code else []
    for number in code.locations if code else ():
        lines.append(
            f"yyat{number} = yyspan({offset(number) if number else -size}, {offset(number + 1) if number else 0})"
        )
    if not (code and code.sets_result):
        has_first = items and role.kind != "action"
        lines.append(f"_0 = {'None' if not has_first else '_1' if code and 1 in code.values else value(1)}")
    return lines
