"""Which slots of the stack will still be read, at each point of a body."""

from __future__ import annotations

from itertools import accumulate

from toolkit.backends.python.builders import Builder
from toolkit.grammar.model import Symbols
from toolkit.ll.marked_grammar import MarkedGrammar


class Liveness:
    """Slots count from 1, at the first input of the nonterminal that the body belongs to."""

    def __init__(self, marked: MarkedGrammar, builder: Builder) -> None:
        self._marked = marked
        self._builder = builder
        self._inputs: dict[tuple[str, bool], set[int]] = {}

    def heights(self, name: str, body: Symbols) -> list[int]:
        """Of the stack before each symbol, and after the last."""
        return list(accumulate(map(self._marked.effect, body), initial=self._marked.origins[name].inputs))

    def along(self, name: str, body: Symbols, is_live: bool) -> list[set[int]]:
        """The live slots before each symbol, and after the last. `is_live` is about the body's result."""
        marked, found = self._marked, [{1} if is_live else set()]
        for symbol, height in zip(reversed(body), reversed(self.heights(name, body)[1:]), strict=True):
            live = found[-1]
            if marker := marked.markers.get(symbol):
                first = height - marker.delay
                above = range(first + marker.size, first + marker.size + marker.delay)
                needed = self._builder.needs(marker, first, first in live) | set(above)
            else:
                first = height
                inputs = () if symbol.is_terminal else self.inputs(symbol.name, first in live)
                needed = {first + slot - 1 for slot in inputs}
            found.append({slot for slot in live if slot < first} | needed)
        return found[::-1]

    def inputs(self, name: str, is_live: bool) -> set[int]:
        """Those that a nonterminal reads. A loop, which depends on itself, is taken to read them all."""
        origin, key = self._marked.origins[name], (name, is_live)
        if not origin.inputs:
            return set()
        if key not in self._inputs:
            is_idle_list = origin.item is not None and origin.inputs == 1 and not is_live
            assumed = self._inputs[key] = set() if is_idle_list else set(range(1, origin.inputs + 1))
            found = set().union(*(self.along(name, body, is_live)[0] for body in self._marked.bodies[name]))
            self._inputs[key] = found
            if not found <= assumed:
                self._inputs[key] = set(range(1, origin.inputs + 1))
        return self._inputs[key]
