"""A grammar's rules, sets, LL(1) table and verdict. The helpers of EBNF operators stay out of sight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.grammar.ebnf import Action, Use
from toolkit.grammar.model import Rule
from toolkit.ll.table import LlConflict, LlTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.views.wording import Notation, Phrases
from toolkit.workbench.lookahead import MOST_LOOKAHEAD
from toolkit.workbench.verdict import Verdict


def analysis_json(spec: GrammarSpec, table: LlTable, verdict: Verdict) -> dict[str, Any]:
    sets, expansion = table.sets, spec.lowered
    return {
        "start": table.grammar.start,
        "terminals": table.grammar.terminals[:-1],
        "rules": [
            {
                "number": expansion.rule_of[alternative].number,
                "head": head,
                "body": [
                    item.symbol.name if isinstance(item, Use) else spec.shown(item)
                    for item in alternative.items
                    if not isinstance(item, Action)
                ],
                "predict": sorted(table.predict[expansion.rule_of[alternative]]),
            }
            for head, alternative in spec.written.rules
        ],
        "nullable": sorted(sets.nullable & spec.heads.keys()),
        "first": {name: sorted(sets.first[name]) for name in spec.heads},
        "follow": {name: sorted(sets.follow[name]) for name in spec.heads},
        "table": {name: {each: _numbers(rules) for each, rules in table.cells[name].items()} for name in spec.heads},
        "ll1": not verdict.conflicts,
        "verdict": {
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
        },
    }


def _numbers(rules: Iterable[Rule]) -> list[int]:
    return [rule.number for rule in rules]


def _conflict_json(spec: GrammarSpec, conflict: LlConflict) -> dict[str, Any]:
    helper = spec.lowered.helpers.get(conflict.head)
    return {
        "kind": conflict.kind,
        "head": helper.owner if helper else conflict.head,
        "terminals": conflict.terminals,
        "rules": _numbers([spec.lowered.written_rule[conflict.head]] if helper else conflict.rules),
        "at": helper
        and {"text": spec.shown(helper.item), "line": helper.item.span.line, "column": helper.item.span.column},
    }


def rules_page(spec: GrammarSpec, say: Phrases, table: LlTable) -> Iterator[Block]:
    show = Notation(spec, say)
    rules = table.grammar.rules[: len(spec.written.rules)]
    yield Heading(say("Rules"))
    rows = [[str(rule.number), show.rule(rule), show.terminals(table.predict[rule])] for rule in rules]
    yield Grid(["", say("rule"), say("predict set")], rows)


def results_page(spec: GrammarSpec, say: Phrases, table: LlTable, verdict: Verdict) -> Iterator[Block]:
    show, sets = Notation(spec, say), table.sets
    yield Heading(say("Sets"))
    yield Paragraph(
        say("Nullable: {names}", names=" ".join(name for name in spec.heads if name in sets.nullable) or "∅")
    )
    rows = [[name, show.terminals(sets.first[name]), show.terminals(sets.follow[name])] for name in spec.heads]
    yield Grid(["", say("FIRST"), say("FOLLOW")], rows)
    yield Heading(say("LL(1) table"))
    yield _table(spec, say, table)
    if any(conflict.head in spec.heads for conflict in verdict.conflicts):
        yield Paragraph(say("A cell with ! holds a conflict."))
    claims = Counter((rule.head, name) for rule, names in table.predict.items() for name in names)
    settled = [
        f"({head}, {name})" for (head, name), count in claims.items() if count > len(table.cells[head].get(name, ()))
    ]
    if settled:
        yield Paragraph(say("Precedence or %expect settles {cells}.", cells=", ".join(settled)))
    yield Heading(say("Verdict"))
    yield from verdict_page(say, show, verdict)
    yield from (Paragraph(conflict_text(say, show, conflict)) for conflict in verdict.conflicts)


def verdict_page(say: Phrases, show: Notation, verdict: Verdict) -> Iterator[Block]:
    yield from map(Paragraph, _findings(say, show, verdict))
    yield Paragraph(_lookahead(say, verdict))


def _table(spec: GrammarSpec, say: Phrases, table: LlTable) -> Grid:
    def cell(name: str, terminal: str) -> str:
        rules = table.cells[name].get(terminal, [])
        return ",".join(str(rule.number) for rule in rules) + "!" * (len(rules) > 1)

    by_row = []
    for name in spec.heads:
        columns: dict[str, list[str]] = {}
        for terminal in table.cells[name]:
            columns.setdefault(cell(name, terminal), []).append(terminal)
        by_row += [
            ["" if index else name, rules, " ".join(each)] for index, (rules, each) in enumerate(columns.items())
        ]
    narrow, terminals = Grid(["", say("rule"), say("lookahead")], by_row), table.grammar.terminals
    if len(terminals) > 50:
        return narrow
    return Grid(["", *terminals], [[name, *(cell(name, each) for each in terminals)] for name in spec.heads], narrow)


def _findings(say: Phrases, show: Notation, verdict: Verdict) -> Iterator[str]:
    if verdict.unreachable:
        yield say("Unreachable: {names}", names=" ".join(verdict.unreachable))
    if verdict.unproductive:
        yield say("Unproductive: {names}", names=" ".join(verdict.unproductive))
    if not verdict.unreachable and not verdict.unproductive:
        yield say("Every symbol is reachable and productive.")
    for symbol, kind, rules in verdict.left_recursions:
        rules_text = ", ".join(map(show.numbered, rules))
        yield say("{symbol} has {kind} left recursion: {rules}", symbol=symbol, kind=say(kind), rules=rules_text)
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
        yield say("The grammar is regular: {sides}.", sides=", ".join(map(say, verdict.linear_sides)))
    elif not verdict.is_finite:
        yield say("The grammar is context-free, and not regular in form.")


def _lookahead(say: Phrases, verdict: Verdict) -> str:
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


def conflict_text(say: Phrases, show: Notation, conflict: LlConflict) -> str:
    data = _conflict_json(show.spec, conflict)
    kind = "/".join(map(say, conflict.kind.split("/")))
    cells = ", ".join(f"({data['head']}, {name})" for name in conflict.terminals)
    if data["at"]:
        return say(
            "{kind} conflict in {cells}: at {text}, line {line}, column {column}.", kind=kind, cells=cells, **data["at"]
        )
    return say(
        "{kind} conflict in {cells}: rules {numbers}.",
        kind=kind,
        cells=cells,
        numbers=", ".join(map(str, data["rules"])),
    )
