"""Hopcroft's algorithm: merge the states that no text can tell apart."""

from __future__ import annotations

from collections import defaultdict

from toolkit.lexing.dfa import Dfa


def minimize(dfa: Dfa) -> Dfa:
    """The smallest DFA that accepts the same rules after every text. States are numbered breadth first."""
    live = dfa.leading_to(state for state, rules in enumerate(dfa.accepts) if rules)
    block_of = _partition(dfa, live)
    numbers: dict[int, int] = {}
    representatives: list[int] = []

    def number(state: int) -> int:
        block = block_of.get(state, -1)  # a start state may be dead, and must still exist
        if block not in numbers:
            numbers[block] = len(representatives)
            representatives.append(state)
        return numbers[block]

    smallest = Dfa(dfa.alphabet, [], [], [number(start) for start in dfa.starts])
    for state in representatives:
        moves = dfa.moves[state].items()
        smallest.moves.append({char_class: number(target) for char_class, target in moves if target in live})
        smallest.accepts.append(dfa.accepts[state])
    return smallest


def _partition(dfa: Dfa, states: set[int]) -> dict[int, int]:
    """The block of each state, refined until the states of a block all move to the same blocks."""
    incoming: dict[int, list[tuple[int, int]]] = defaultdict(list)
    by_rules: dict[tuple[int, ...], set[int]] = defaultdict(set)
    for state in states:
        by_rules[dfa.accepts[state]].add(state)
        for char_class, target in dfa.moves[state].items():
            incoming[target].append((char_class, state))
    blocks = list(by_rules.values())
    block_of = {state: index for index, block in enumerate(blocks) for state in block}
    splitters = list(range(len(blocks)))
    while splitters:
        sources: dict[int, list[int]] = defaultdict(list)
        for target in blocks[splitters.pop()]:
            for char_class, state in incoming[target]:
                sources[char_class].append(state)
        for group in dict.fromkeys(map(frozenset, sources.values())):
            touched: dict[int, set[int]] = defaultdict(set)
            for state in group:
                touched[block_of[state]].add(state)
            for index, inside in touched.items():
                block = blocks[index]
                if len(inside) < len(block):
                    smaller = inside if 2 * len(inside) <= len(block) else block - inside
                    block -= smaller
                    block_of.update(dict.fromkeys(smaller, len(blocks)))
                    splitters.append(len(blocks))
                    blocks.append(smaller)
    return block_of
