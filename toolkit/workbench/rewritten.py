"""The grammar that really runs, as a spec of its own, for those who ask to see it."""

from __future__ import annotations

from dataclasses import replace

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.ll.predictive import Plan
from toolkit.ll.table import Table
from toolkit.spec.grammar_spec import GrammarSpec


def rewritten(spec: GrammarSpec, plan: Plan) -> tuple[GrammarSpec, Table]:
    """Without the markers. In its table, the cells that precedence or %expect settles are settled."""
    scheme = plan.scheme
    ranks = {name: rank for rank, name in enumerate(spec.heads)}
    names = sorted(scheme.bodies, key=lambda name: ranks[scheme.origins[name].owner])
    heads = {name: spec.heads[scheme.origins[name].owner] for name in names}
    originals = [rule for name in names for rule in plan.table.grammar.rules_of[name]]
    rules = []
    for rule in originals:
        symbols = (each for each in rule.body if each not in scheme.markers)
        items = tuple(Use(each, (spec.terminals if each.is_terminal else heads)[each.name]) for each in symbols)
        rules.append((rule.head, Alternative(items, heads[rule.head])))
    shown = replace(spec, written=replace(spec.written, rules=tuple(rules)), heads=heads)
    table = Table(shown.expansion.grammar)
    twin = dict(zip(originals, table.grammar.rules, strict=True))
    for name in names:
        table.cells[name] = {each: [twin[rule] for rule in cell] for each, cell in plan.table.cells[name].items()}
    return shown, table
