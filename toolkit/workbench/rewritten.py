"""The grammar that really runs, as a spec of its own, for those who ask to see it."""

from __future__ import annotations

from dataclasses import replace

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.grammar.model import Symbol
from toolkit.ll.predictive import PredictiveParser
from toolkit.ll.table import LlTable, build_ll_table
from toolkit.spec.grammar_spec import GrammarSpec


def show_rewriting(spec: GrammarSpec, predictive: PredictiveParser) -> tuple[GrammarSpec, LlTable]:
    """Without the markers. In its table, the cells that precedence or %expect settles are settled."""
    marked = predictive.marked
    ranks = {name: rank for rank, name in enumerate(spec.heads)}
    names = sorted(marked.bodies, key=lambda name: ranks[marked.origins[name].owner])
    heads = {name: spec.heads[marked.origins[name].owner] for name in names}
    originals = [rule for name in names for rule in predictive.table.grammar.rules_of[name]]

    def use(symbol: Symbol) -> Use:
        return Use(symbol, spec.terminals[symbol.name] if symbol.is_terminal else heads[symbol.name])

    rules = []
    for rule in originals:
        items = tuple(use(each) for each in rule.body if each not in marked.markers)
        rules.append((rule.head, Alternative(items, heads[rule.head])))
    shown = replace(spec, written=replace(spec.written, rules=tuple(rules)), heads=heads)
    table = build_ll_table(shown.lowered.grammar)
    twin = dict(zip(originals, table.grammar.rules, strict=True))
    for name in names:
        table.cells[name] = {each: [twin[rule] for rule in cell] for each, cell in predictive.table.cells[name].items()}
    return shown, table
