"""The last steps towards Chomsky's and Greibach's normal forms."""

from __future__ import annotations

from itertools import chain, count

from toolkit.grammar.graphs import components
from toolkit.grammar.model import Grammar, Symbol, Symbols
from toolkit.grammar.properties import left_corners
from toolkit.workbench.transforms.draft import start_draft


def name_terminals(grammar: Grammar, keep_first: bool) -> Grammar:
    """S -> a S b    becomes    S -> T_a S T_b    T_a -> a    T_b -> b"""
    draft = start_draft(grammar)
    names: dict[Symbol, Symbol] = {}

    def named(symbol: Symbol) -> Symbol:
        if symbol.is_terminal and symbol not in names:
            own = [f"T_{symbol.name}"] if f"T_{symbol.name}".isidentifier() else []
            names[symbol] = draft.add(chain(own, (f"T{number}" for number in count(1))))
            draft.set(names[symbol].name, [(symbol,)])
        return names.get(symbol, symbol)

    def rewritten(body: Symbols) -> Symbols:
        kept = 1 if keep_first or len(body) == 1 else 0
        return (*body[:kept], *map(named, body[kept:]))

    for head in grammar.nonterminals:
        draft.set(head, list(map(rewritten, draft.bodies[head])))
    return draft.done()


def split_in_pairs(grammar: Grammar) -> Grammar:
    """S -> A B C    becomes    S -> A X1    X1 -> B C"""
    draft = start_draft(grammar)
    pairs: dict[Symbols, Symbol] = {}

    def shortened(body: Symbols) -> Symbols:
        while len(body) > 2:
            if body[-2:] not in pairs:
                pairs[body[-2:]] = draft.numbered("X", first=len(pairs) + 1)
                draft.set(pairs[body[-2:]].name, [body[-2:]])
            body = (*body[:-2], pairs[body[-2:]])
        return body

    for head in grammar.nonterminals:
        draft.set(head, list(map(shortened, draft.bodies[head])))
    return draft.done()


def lead_with_terminals(grammar: Grammar, most_rules: int) -> Grammar:
    """S -> A b    A -> a | c    becomes    S -> a b | c b. It wants no left recursion, nor an inner ε-rule."""
    draft = start_draft(grammar, most_rules)
    for (head,) in components(left_corners(grammar, through_nullable=False)):
        draft.substitute(head, lambda body: bool(body) and not body[0].is_terminal)
    return draft.done()
