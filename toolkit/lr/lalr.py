"""LALR(1) lookaheads on the LR(0) automaton, by DeRemer and Pennello's relations (1982).

They are about transitions (p, A) on nonterminals:

    DR(p, A)      the terminals that can be shifted right after it
    reads         (p, A) reads (r, C)      if A leads from p to r, and C can vanish
    includes      (p, A) includes (q, B)   if B → β A γ, β leads from q to p, and γ can vanish
    lookback      A → ω • in state q looks back to (p, A)   if ω leads from p to q

Read closes DR under reads, Follow closes Read under includes, and a lookahead set unites the Follows looked back to.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from toolkit.grammar.graphs import components
from toolkit.grammar.model import Symbols
from toolkit.grammar.useful import nullable
from toolkit.lr.automaton import State
from toolkit.lr.items import Item, Items, Terminals

Goto = tuple[int, str]


@dataclass(frozen=True, eq=False)
class Relations:
    """Those of DeRemer and Pennello, between an automaton's moves on nonterminals."""

    items: Items
    states: list[State]
    direct: dict[Goto, Terminals]
    reads: dict[Goto, list[Goto]]
    includes: dict[Goto, list[Goto]]
    lookback: dict[tuple[int, Item], list[Goto]]
    read: dict[Goto, Terminals]
    follow: dict[Goto, Terminals]

    def lookaheads(self, state: int, complete: Item) -> Terminals:
        found = 0
        for transition in self.lookback[state, complete]:
            found |= self.follow[transition]
        return found

    def of_every_item(self) -> dict[tuple[int, Item], Terminals]:
        """Courses show lookaheads on all items, though the table needs only those of the complete ones."""
        found: dict[tuple[int, Item], Terminals] = {}
        for (origin, name), follow in self.follow.items():
            for opening in self.items.opening[name]:
                for item, state in enumerate(_path(self.states, origin, self.items.rule[opening].body), opening):
                    found[state, item] = found.get((state, item), 0) | follow
        return found


def build_relations(items: Items, states: list[State]) -> Relations:
    vanishing = nullable(items.grammar)
    targets = {
        (number, symbol.name): to
        for number, state in enumerate(states)
        for symbol, to in state.moves.items()
        if not symbol.is_terminal
    }
    shifted = [items.terminals_among(state.moves) for state in states]
    direct = {transition: shifted[to] for transition, to in targets.items()}
    passed = {
        to: [(to, name) for name, is_terminal in states[to].moves if not is_terminal and name in vanishing]
        for to in set(targets.values())
    }
    reads = {transition: passed[to] for transition, to in targets.items()}
    includes, lookback = _includes_and_lookback(items, states, list(targets), vanishing)
    read = _closed(direct, reads)
    follow = _closed(read, includes)
    return Relations(items, states, direct, reads, includes, lookback, read, follow)


def _includes_and_lookback(
    items: Items, states: list[State], transitions: list[Goto], vanishing: set[str]
) -> tuple[dict[Goto, list[Goto]], dict[tuple[int, Item], list[Goto]]]:
    """Both come from following each rule of a transition's nonterminal through the automaton."""
    includes: dict[Goto, list[Goto]] = {transition: [] for transition in transitions}
    lookback: dict[tuple[int, Item], list[Goto]] = defaultdict(list)
    moves = [state.moves for state in states]
    rules = {
        head: [(item + len(items.rest(item)), *_split_at_tail(items.rest(item), vanishing)) for item in opening]
        for head, opening in items.opening.items()
    }
    for transition in transitions:
        origin, head = transition
        for complete, front, tail in rules[head]:
            state = origin
            for symbol in front:
                state = moves[state][symbol]
            for symbol in tail:
                includes[state, symbol.name].append(transition)
                state = moves[state][symbol]
            lookback[state, complete].append(transition)
    return includes, dict(lookback)


def _split_at_tail(body: Symbols, vanishing: set[str]) -> tuple[Symbols, Symbols]:
    """The tail is the nonterminals after which all can vanish."""
    cut = len(body)
    while cut and not body[cut - 1].is_terminal:
        cut -= 1
        if body[cut].name not in vanishing:
            break
    return body[:cut], body[cut:]


def _path(states: list[State], origin: int, word: Symbols) -> list[int]:
    path = [origin]
    for symbol in word:
        path.append(states[path[-1]].moves[symbol])
    return path


def _closed(initial: Mapping[Goto, Terminals], relation: Mapping[Goto, list[Goto]]) -> dict[Goto, Terminals]:
    """The least sets that hold their initial ones, and those that they are related to. A cycle shares one set."""
    found = dict(initial)
    for cycle in components(relation):
        united = 0
        for member in cycle:
            for source in (member, *relation[member]):
                united |= found[source]
        found.update(dict.fromkeys(cycle, united))
    return found
