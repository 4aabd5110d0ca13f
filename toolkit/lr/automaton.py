"""The collections of LR(0) and LR(1) item sets, and the moves between them.

States are numbered as textbooks do, breadth first. Those after the end of input, which textbooks omit, come last.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from toolkit.grammar.model import Symbol
from toolkit.lr.items import Item, Items, Terminals
from toolkit.text import limits
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.progress import tracked

ItemSet = dict[Item, Terminals]  # each item's lookaheads; none in LR(0)


class State(NamedTuple):
    """`items` holds the kernel, then what the closure adds."""

    items: ItemSet
    kernel_size: int
    moves: dict[Symbol, int]


def lr0_automaton(items: Items) -> list[State]:
    return _collection(items, lambda kernel: dict.fromkeys(items.closure(kernel), 0))


def lr1_automaton(items: Items) -> list[State]:
    """Knuth's canonical collection: two states are one only if their lookaheads are equal too."""

    @cache
    def after_next(item: Item) -> tuple[Terminals, bool]:
        rest = items.rest(item + 1)
        return items.bits(items.sets.first_of(rest)), items.sets.is_nullable(rest)

    def close(kernel: ItemSet) -> ItemSet:
        """A → α • B β with lookahead a gives the rules of B the lookaheads FIRST(β a)."""
        found = dict.fromkeys(items.closure(kernel), 0) | kernel
        follows: dict[str, Terminals] = {}
        pending = list(kernel)
        for item in pending:
            if (symbol := items.next[item]) and not symbol.is_terminal:
                first, vanishes = after_next(item)
                known = follows.get(symbol.name, 0)
                grown = known | first
                if vanishes:
                    grown |= found[item]
                if grown != known:
                    follows[symbol.name] = grown
                    found.update(dict.fromkeys(items.opening[symbol.name], grown))
                    pending += items.opening[symbol.name]
        return found

    return _collection(items, close)


def _collection(items: Items, close: Callable[[ItemSet], ItemSet]) -> list[State]:
    kernels = [dict.fromkeys(items.opening[items.grammar.start], 0)]
    numbers: dict[frozenset[tuple[Item, Terminals]], int] = {}
    states, most = [], limits.LR_STATES.value
    for kernel in tracked(kernels, "LR states"):
        state = State(close(kernel), len(kernel), {})
        successors: dict[Symbol, ItemSet] = {}
        for item, lookaheads in state.items.items():
            if symbol := items.next[item]:
                successors.setdefault(symbol, {})[item + 1] = lookaheads
        for symbol, successor in successors.items():
            state.moves[symbol] = number = numbers.setdefault(frozenset(successor.items()), len(kernels))
            if number == len(kernels):
                kernels.append(successor)
        states.append(state)
        if len(kernels) > most:
            raise _too_many_states(items, kernels, kernel)
    return renumbered(states, sorted(range(len(states)), key=lambda number: is_final(items, states[number])))


def _too_many_states(items: Items, kernels: list[ItemSet], last: ItemSet) -> SpecError:
    counts = Counter(items.rule[item] for kernel in kernels for item in kernel if items.rule[item].span)
    culprit = max(counts, key=counts.__getitem__, default=items.grammar.rules[-1])
    help = "this rule is in the most of them"
    if any(last.values()):  # only LR(1) items have lookaheads
        help += "; LALR(1) has far fewer than LR(1)"
    message = f"the LR automaton has more than {limits.LR_STATES.value:,} states"
    return spec_error(message, culprit.span, limits.LR_STATES.help(help))


def is_final(items: Items, state: State) -> bool:
    """Whether the goal is complete, end of input included."""
    return any(not items.next[item] and items.rule[item].head == items.grammar.start for item in state.items)


def renumbered(states: list[State], kept: Iterable[int]) -> list[State]:
    new = {old: number for number, old in enumerate(kept)}
    return [
        states[old]._replace(moves={symbol: new[to] for symbol, to in states[old].moves.items() if to in new})
        for old in new
    ]
