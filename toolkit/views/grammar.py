"""A grammar's rules, sets, LL(1) table and verdict. The helpers of EBNF operators stay out of sight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.grammar.ebnf import Action, Use
from toolkit.grammar.model import Rule
from toolkit.ll.table import LlConflict, LlTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, translated
from toolkit.views.blocks import Block, Grid, Heading, Paragraph, group_alike, headed
from toolkit.views.wording import Notation
from toolkit.workbench.lookahead import MOST_LOOKAHEAD
from toolkit.workbench.verdict import Verdict

_MOST_COLUMNS = 50


def analysis_json(spec: GrammarSpec, table: LlTable, verdict: Verdict) -> dict[str, Any]:
    sets, lowered = table.sets, spec.lowered
    return {
        "start": table.grammar.start,
        "terminals": table.grammar.terminals[:-1],
        "rules": [
            {
                "number": lowered.rule_of[alternative].number,
                "head": head,
                "body": [
                    item.symbol.name if isinstance(item, Use) else spec.shown(item)
                    for item in alternative.items
                    if not isinstance(item, Action)
                ],
                "predict": sorted(table.predict[lowered.rule_of[alternative]]),
            }
            for head, alternative in spec.written.rules
        ],
        "nullable": sorted(sets.nullable & spec.heads.keys()),
        "first": {name: sorted(sets.first[name]) for name in spec.heads},
        "follow": {name: sorted(sets.follow[name]) for name in spec.heads},
        "table": {name: {each: _numbers(rules) for each, rules in table.cells[name].items()} for name in spec.heads},
        "ll1": not verdict.conflicts,
        "verdict": _verdict_json(spec, verdict),
    }


def _verdict_json(spec: GrammarSpec, verdict: Verdict) -> dict[str, Any]:
    return {
        "unreachable": verdict.unreachable,
        "unproductive": verdict.unproductive,
        "left_recursion": [
            {"symbol": symbol, "kind": kind, "rules": _numbers(rules)}
            for symbol, kind, rules in verdict.left_recursions
        ],
        "common_prefixes": [
            {"head": head, "prefix": [each.name for each in prefix], "rules": _numbers(rules)}
            for head, prefix, rules in verdict.common_prefixes
        ],
        "form": verdict.form,
        "linear": verdict.linear_sides,
        "conflicts": [_conflict_json(spec, conflict) for conflict in verdict.conflicts],
        "k": verdict.lookahead.k,
        "k_checked_up_to": verdict.lookahead.checked_up_to,
    }


def _numbers(rules: Iterable[Rule]) -> list[int]:
    return [rule.number for rule in rules]


def _conflict_json(spec: GrammarSpec, conflict: LlConflict) -> dict[str, Any]:
    """A conflict in a helper is told of the written rule, `at` the operator or the group that it stands for."""
    head, rules, at = conflict.head, _numbers(conflict.rules), None
    if helper := spec.lowered.helpers.get(conflict.head):
        head, rules = helper.owner, [spec.lowered.written_rule[conflict.head].number]
        at = {"text": spec.shown(helper.item), "line": helper.item.span.line, "column": helper.item.span.column}
    return {"kind": conflict.kind, "head": head, "terminals": conflict.terminals, "rules": rules, "at": at}


def rules_page(spec: GrammarSpec, table: LlTable) -> Iterator[Block]:
    show = Notation(spec)
    rules = table.grammar.rules[: len(spec.written.rules)]
    yield Heading(say("Rules"))
    rows = [[str(rule.number), show.rule(rule), show.terminals(table.predict[rule])] for rule in rules]
    yield Grid(["", say("rule"), say("predict set")], rows)


def results_page(spec: GrammarSpec, table: LlTable, verdict: Verdict, writes_rules: bool) -> Iterator[Block]:
    yield from sets_page(spec, table)
    yield from table_page(spec, table, verdict, writes_rules)
    yield from conclusion_page(spec, verdict)


def sets_page(spec: GrammarSpec, table: LlTable) -> Iterator[Block]:
    show, sets = Notation(spec), table.sets
    yield Heading(say("Sets"))
    nullable = [name for name in spec.heads if name in sets.nullable]
    yield Paragraph(say("Nullable: {names}", names=" ".join(nullable) or "∅"))
    rows = [[name, show.terminals(sets.first[name]), show.terminals(sets.follow[name])] for name in spec.heads]
    yield Grid(["", say("FIRST"), say("FOLLOW")], rows)


def table_page(spec: GrammarSpec, table: LlTable, verdict: Verdict, writes_rules: bool) -> Iterator[Block]:
    yield Heading(say("LL(1) table"))
    yield _table(Notation(spec), table, writes_rules)
    if any(conflict.head in spec.heads for conflict in verdict.conflicts):
        yield Paragraph(say("A cell with ! holds a conflict."))
    if settled := _settled_cells(table):
        yield Paragraph(say("Precedence or %expect settles {cells}.", cells=", ".join(settled)))


def conclusion_page(spec: GrammarSpec, verdict: Verdict) -> Iterator[Block]:
    show = Notation(spec)
    yield Heading(say("Verdict"))
    yield from verdict_page(show, verdict)
    yield from (Paragraph(conflict_text(show, conflict)) for conflict in verdict.conflicts)


def _settled_cells(table: LlTable) -> list[str]:
    """Those that hold fewer rules than the predict sets would put there."""
    claims = Counter((rule.head, name) for rule in table.grammar.rules for name in table.predict[rule])
    return [
        f"({head}, {name})" for (head, name), count in claims.items() if count > len(table.cells[head].get(name, ()))
    ]


def verdict_page(show: Notation, verdict: Verdict) -> Iterator[Block]:
    yield from map(Paragraph, _findings(show, verdict))
    yield Paragraph(_lookahead(verdict))


def _table(show: Notation, table: LlTable, writes_rules: bool) -> Grid:
    spec = show.spec

    def cell(name: str, terminal: str) -> str:
        rules = table.cells[name].get(terminal, [])
        if writes_rules:
            text = ",  ".join(map(show.rule, rules))
            return text + "  !" if len(rules) > 1 else text
        numbers = ",".join(str(rule.number) for rule in rules)
        return numbers + "!" if len(rules) > 1 else numbers

    by_row = []
    for name in spec.heads:
        groups = group_alike({terminal: cell(name, terminal) for terminal in table.cells[name]})
        by_row += headed(name, [[rules, terminals] for rules, terminals in groups.items()])
    narrow = Grid(["", say("rule"), say("lookahead")], by_row)
    terminals = table.grammar.terminals
    if len(terminals) > _MOST_COLUMNS:
        return narrow
    return Grid(["", *terminals], [[name, *(cell(name, each) for each in terminals)] for name in spec.heads], narrow)


def _findings(show: Notation, verdict: Verdict) -> Iterator[str]:
    if verdict.unreachable:
        yield say("Unreachable: {names}", names=" ".join(verdict.unreachable))
    if verdict.unproductive:
        yield say("Unproductive: {names}", names=" ".join(verdict.unproductive))
    if not verdict.unreachable and not verdict.unproductive:
        yield say("Every symbol is reachable and productive.")
    for symbol, kind, rules in verdict.left_recursions:
        yield _left_recursion(symbol, kind, ", ".join(map(show.numbered, rules)))
    for head, prefix, rules in verdict.common_prefixes:
        numbers = ", ".join(map(str, _numbers(rules)))
        yield say(
            "Rules {numbers} of {head} have the common prefix {prefix}",
            numbers=numbers,
            head=head,
            prefix=show.word(prefix),
        )
    if verdict.is_finite:
        yield say("The language is finite.")
    if verdict.linear_sides:
        sides = {"right-linear": say("right-linear"), "left-linear": say("left-linear")}
        yield say("The grammar is regular: {sides}.", sides=", ".join(sides[each] for each in verdict.linear_sides))
    elif not verdict.is_finite:
        yield say("The grammar is context-free, and not regular in form.")


def _left_recursion(symbol: str, kind: str, rules: str) -> str:
    if kind == "direct":
        return say("{symbol} has direct left recursion: {rules}", symbol=symbol, rules=rules)
    if kind == "indirect":
        return say("{symbol} has indirect left recursion: {rules}", symbol=symbol, rules=rules)
    return say("{symbol} has hidden left recursion: {rules}", symbol=symbol, rules=rules)


def _lookahead(verdict: Verdict) -> str:
    k, checked_up_to, is_left_recursive = verdict.lookahead
    if not verdict.conflicts:
        return say("The grammar is LL(1).")
    if k == 1:
        return say("The grammar is not LL(1) as written, but it is without its useless rules.")
    if k:
        return say("The grammar is not LL(1), but it is LL({k}).", k=k)
    if is_left_recursive:
        return say("The grammar is not LL(1), nor LL(k) for any k, since it is left-recursive.")
    if checked_up_to == MOST_LOOKAHEAD:
        return say("The grammar is not LL(1), nor LL(k) for any k up to {k}.", k=checked_up_to)
    return say("The grammar is not LL(1). The search for a larger k reached its limit at k = {k}.", k=checked_up_to + 1)


def conflict_text(show: Notation, conflict: LlConflict) -> str:
    data = _conflict_json(show.spec, conflict)
    kind = "/".join(map(translated, conflict.kind.split("/")))
    cells = ", ".join(f"({data['head']}, {name})" for name in conflict.terminals)
    if data["at"]:
        return say(
            "{kind} conflict in {cells}: at {text}, line {line}, column {column}.", kind=kind, cells=cells, **data["at"]
        )
    numbers = ", ".join(map(str, data["rules"]))
    return say("{kind} conflict in {cells}: rules {numbers}.", kind=kind, cells=cells, numbers=numbers)
