"""The collections of LR(0) and LR(1) item sets, and the moves between them.

States are numbered as textbooks do, breadth first. Those after the end of input, which textbooks omit, come last.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from toolkit.grammar.model import Symbol
from toolkit.lr.items import Item, Items, Terminals
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.progress import tracked

ItemSet = dict[Item, Terminals]  # each item's lookaheads; none in LR(0)
_Pairs = tuple[tuple[Item, Terminals], ...]  # the same, frozen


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

    def number_of(kernel: ItemSet) -> int:
        number = numbers.setdefault(frozenset(kernel.items()), len(kernels))
        if number == len(kernels):
            kernels.append(kernel)
        return number

    @lru_cache(maxsize=1000)
    def shared(added: _Pairs) -> tuple[dict[Symbol, ItemSet], dict[Symbol, int]]:
        """Many closures add the same items. These are their successors, and the numbers found for them so far."""
        return _successors(items, added), {}

    states, most = [], limits.LR_STATES.value
    for kernel in tracked(kernels, say("LR states")):
        closed = close(kernel)
        pairs = iter(closed.items())
        of_kernel = _successors(items, islice(pairs, len(kernel)))
        of_added, known = shared(tuple(pairs))
        moves = {symbol: number_of(own | of_added.get(symbol, {})) for symbol, own in of_kernel.items()}
        for symbol, successor in of_added.items():
            if symbol not in of_kernel:
                moves[symbol] = known.get(symbol) or known.setdefault(symbol, number_of(successor))
        states.append(State(closed, len(kernel), moves))
        if len(kernels) > most:
            raise _too_many_states(items, kernels, kernel)
    return renumbered(states, sorted(range(len(states)), key=lambda number: is_final(items, states[number])))


def _successors(items: Items, pairs: Iterable[tuple[Item, Terminals]]) -> dict[Symbol, ItemSet]:
    """For each symbol, the items that have their dot before it, with the dot moved past it."""
    found: dict[Symbol, ItemSet] = {}
    for item, lookaheads in pairs:
        if symbol := items.next[item]:
            found.setdefault(symbol, {})[item + 1] = lookaheads
    return found


def _too_many_states(items: Items, kernels: list[ItemSet], last: ItemSet) -> SpecError:
    counts = Counter(items.rule[item] for kernel in kernels for item in kernel if items.rule[item].span)
    culprit = max(counts, key=counts.__getitem__, default=items.grammar.rules[-1])
    help = say("this rule is in the most of them")
    if any(last.values()):  # only LR(1) items have lookaheads
        help = say("this rule is in the most of them; LALR(1) has far fewer than LR(1)")
    message = say("the LR automaton has more than {lr_states:,} states", lr_states=limits.LR_STATES.value)
    return spec_error(message, culprit.span, limits.LR_STATES.help(help))


def is_final(items: Items, state: State) -> bool:
    """Whether the goal is complete, end of input included."""
    kernel = islice(state.items, state.kernel_size)
    return any(not items.next[item] and items.rule[item].head == items.grammar.start for item in kernel)


def renumbered(states: list[State], kept: Iterable[int]) -> list[State]:
    new = {old: number for number, old in enumerate(kept)}
    if list(new) == list(range(len(states))):
        return states
    return [
        states[old]._replace(moves={symbol: new[to] for symbol, to in states[old].moves.items() if to in new})
        for old in new
    ]
