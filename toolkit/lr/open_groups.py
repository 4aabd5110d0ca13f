"""A group that ends with a list would have to end before the parser has seen past the next separator.

    s : (x (',' x)*)? ','?        s → x s_list , | x s_list | x , | x | , | ε

So it is written out in the rule that holds it. That is done only where it leaves fewer conflicts.
"""

from __future__ import annotations

from collections.abc import Iterator

from toolkit.grammar.ebnf import Action
from toolkit.grammar.graphs import closure
from toolkit.grammar.lowering import LoweredGrammar
from toolkit.grammar.model import Symbol, nonterminal
from toolkit.grammar.sets import Sets
from toolkit.lr.productions import augment
from toolkit.lr.table import LrTable, build_lr_table


def lr_table_of(lowered: LoweredGrammar, method: str, has_c_code: bool = False) -> LrTable:
    """An action in C needs each of its items to be one value on the stack. GLR needs no such help."""
    if method == "glr":
        return build_lr_table(augment(lowered, keeps_readings=True), method)
    table, written = build_lr_table(augment(lowered), method), lowered.written
    if has_c_code or table.shift_reduce_count in (0, written.expected_conflicts):
        return table
    groups = frozenset(_ending_too_soon(lowered, {each.terminal for each in table.conflicts if each.shifts}))
    if not groups:
        return table
    opened = build_lr_table(augment(lowered, groups), method)
    is_better = len(opened.conflicts) < len(table.conflicts) and opened.reduce_reduce_count <= table.reduce_reduce_count
    return opened if is_better else table


def _ending_too_soon(lowered: LoweredGrammar, disputed: set[str]) -> Iterator[Symbol]:
    """The plain groups that could go on with a disputed token, which may also come after them."""
    grammar, helpers = lowered.grammar, lowered.helpers
    if not any(helper.kind == "group" for helper in helpers.values()):
        return
    sets = Sets(grammar)

    def tails(name: str) -> Iterator[str]:
        for rule in grammar.rules_of[name]:
            for symbol in reversed(rule.body):
                if not symbol.is_terminal and symbol.name in helpers:
                    yield symbol.name
                if not sets.is_nullable((symbol,)):
                    break

    def goes_on(name: str) -> set[str]:
        return set().union(*(sets.first[each] for each in closure(tails(name), tails) if each in sets.nullable))

    for name, helper in helpers.items():
        first, *others = (lowered.sources[rule] for rule in grammar.rules_of[name])
        has_action = first.action or any(isinstance(part, Action) for part in first.body)
        if helper.kind == "group" and not others and not has_action and goes_on(name) & sets.follow[name] & disputed:
            yield nonterminal(name)
