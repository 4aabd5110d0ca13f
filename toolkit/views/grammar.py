"""A grammar's rules, sets and LL(1) table. The helpers of EBNF operators stay out of sight."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from toolkit.grammar.ebnf import Action, Use
from toolkit.ll.table import Table
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.views.blocks import Block, Grid, Heading, Paragraph


def analysis_json(spec: GrammarSpec, table: Table) -> dict[str, Any]:
    sets, expansion = table.sets, spec.expansion
    return {
        "start": table.grammar.start,
        "terminals": [name for name in table.grammar.terminals if name != table.grammar.end],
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
        "table": {
            name: {terminal: [rule.number for rule in rules] for terminal, rules in table.cells[name].items()}
            for name in spec.heads
        },
        "ll1": not table.conflicts(),
    }


def analysis_page(spec: GrammarSpec, table: Table) -> Iterator[Block]:
    def shown(terminals: Iterable[str]) -> str:
        return " ".join(table.in_order(set(terminals))) or "∅"

    sets = table.sets
    rules = [(spec.expansion.rule_of[each], spec.shown(each)) for _, each in spec.written.rules]
    yield Heading("Rules")
    yield Grid(
        ["", "rule", "predict set"],
        [[str(rule.number), f"{rule.head} → {body}", shown(table.predict[rule])] for rule, body in rules],
    )
    yield Heading("Sets")
    yield Grid(
        ["", "nullable", "FIRST", "FOLLOW"],
        [
            [name, "yes" if name in sets.nullable else "no", shown(sets.first[name]), shown(sets.follow[name])]
            for name in spec.heads
        ],
    )
    yield Heading("LL(1) table")
    yield _table(spec, table)
    yield Heading("Verdict")
    conflicts = table.conflicts()
    yield Paragraph("The grammar is not LL(1)." if conflicts else "The grammar is LL(1).")
    for conflict in conflicts:
        helper = spec.expansion.helpers.get(conflict.head)
        where = (
            f"at {spec.shown(helper.item)}"
            if helper
            else "rules " + ", ".join(str(each.number) for each in conflict.rules)
        )
        cells = ", ".join(f"({helper.owner if helper else conflict.head}, {name})" for name in conflict.terminals)
        yield Paragraph(f"{conflict.kind} conflict in {cells}: {where}.")


def _table(spec: GrammarSpec, table: Table) -> Grid:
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
    terminals = table.grammar.terminals
    rows = [[name, *(cell(name, terminal) for terminal in terminals)] for name in spec.heads]
    return Grid(["", *terminals], rows, narrow=Grid(["", "rule", "on"], by_row))
