"""What a generated parser does besides matching: record a tree, or compute values.

The height of the stack of values is known at every point of a function, so each of its slots is a local variable.
A builder says which slots a marker needs, and the others are never stored.
"""

from __future__ import annotations

from typing import Protocol

from toolkit.backends.python.writer import Writer
from toolkit.grammar.ebnf import EbnfGrammar
from toolkit.ll.marked_grammar import Marker
from toolkit.spec.actions.action_code import ActionCode
from toolkit.spec.actions.parser_actions import ParserActions


class Builder(Protocol):
    """A marker's own slots start at `first`, which is also the slot of its result."""

    returns: bool  # whether a function gives its result back

    def signature(self) -> str: ...

    def variables(self, slot: int) -> list[str]: ...

    def handed_over(self, slot: int) -> tuple[str, str]:
        """Its value and its start, as the runtime's explicit stack holds them."""

    def start(self, slot: int, is_live: bool) -> None:
        """Before the symbol that fills a slot."""

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]: ...

    def apply(self, marker: Marker, first: int, is_live: bool) -> None: ...

    def finish(self) -> None: ...


def _move_delayed(out: Writer, builder: Builder, marker: Marker, first: int) -> None:
    """The slots above a delayed marker's own close up, or make room for its result."""

    def variables_from(start: int) -> str:
        return ", ".join(name for slot in range(start, start + marker.delay) for name in builder.variables(slot))

    if marker.delay and marker.size != 1:
        out.line(f"{variables_from(first + 1)} = {variables_from(first + marker.size)}")


class TreeBuilder:
    """A slot holds where its symbol starts, among the tokens and in the record of nodes."""

    returns = False

    def __init__(self, out: Writer, written: EbnfGrammar) -> None:
        self._out, self._yy = out, out.own.prefix
        self._written = written

    def signature(self) -> str:
        yy = self._yy
        return f"yybuild_tree({yy}kinds, {yy}nodes, {yy}mismatch, {yy}go_deeper)"

    def handed_over(self, slot: int) -> tuple[str, str]:
        return "None", f"({', '.join(self.variables(slot))})"

    def variables(self, slot: int) -> list[str]:
        return [f"{self._yy}first{slot}", f"{self._yy}mark{slot}"]

    def start(self, slot: int, is_live: bool) -> None:
        yy = self._yy
        if is_live:
            self._out.line(f"{yy}first{slot}, {yy}mark{slot} = {yy}pos, len({yy}nodes)")

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]:
        return {first} if (marker.size or marker.delay) and (is_live or marker.kind == "rule") else set()

    def apply(self, marker: Marker, first: int, is_live: bool) -> None:
        out, yy = self._out, self._yy
        if not marker.size and not marker.delay:
            self.start(first, is_live or marker.kind == "rule")
        _move_delayed(out, self, marker, first)
        if marker.kind == "rule":
            head, alternative = self._written.rules[marker.rule - 1]
            end = f"{yy}first{first + 1}" if marker.delay else f"{yy}pos"
            entry = f"{alternative.label or head!r}, {yy}first{first}, {end}, {yy}mark{first}"
            if marker.is_late:  # the nodes of what it crossed move up to make room
                at = f"{yy}mark{first + 1}"
                out.line(f"{yy}nodes[{at} + 3 :: 4] = [{yy}mark + 4 for {yy}mark in {yy}nodes[{at} + 3 :: 4]]")
                out.line(f"{yy}nodes[{at}:{at}] = {entry}")
            else:
                out.line(f"{yy}nodes.extend(({entry}))")
            for slot in range(first + 1, first + 1 + marker.delay):
                out.line(f"{yy}mark{slot} += 4" if marker.is_late else f"{yy}mark{slot} = len({yy}nodes)")

    def finish(self) -> None:
        pass


class ValueBuilder:
    """A slot holds its symbol's value, and its first token too if some action asks for a location."""

    returns = True

    def __init__(self, out: Writer, actions: ParserActions, shared: frozenset[str]) -> None:
        self._out, self._own, self._yy = out, out.own, out.own.prefix
        self._actions = actions
        self._shared = shared
        self._functions: dict[ActionCode, str] = {}  # of the actions that cannot be written in place

    def signature(self) -> str:
        yy = self._yy
        return f"yyrun_actions({yy}kinds, {yy}values, {yy}span, {yy}mismatch, {yy}go_deeper)"

    def handed_over(self, slot: int) -> tuple[str, str]:
        return self._own.value(slot), f"({self._yy}first{slot}, 0)" if self._actions.uses_locations else "None"

    def variables(self, slot: int) -> list[str]:
        value = self._own.value(slot)
        return [value, f"{self._yy}first{slot}"] if self._actions.uses_locations else [value]

    def start(self, slot: int, is_live: bool) -> None:
        if self._actions.uses_locations and is_live:
            self._out.line(f"{self._yy}first{slot} = {self._yy}pos")

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]:
        taken, code = set(range(first, first + marker.size)), self._code_of(marker)
        if code is None:
            if not is_live:
                return set()
            if marker.kind == "append":
                return {first, first + marker.size - 1}
            return taken if marker.kind == "group" and not marker.action else taken & {first}
        if code.locations:
            return set(range(first - marker.peek, first + marker.size))
        used = {first - marker.peek + number - 1 for number in code.values}
        return used if code.sets_result and not self._actions.uses_locations else used | (taken & {first})

    def apply(self, marker: Marker, first: int, is_live: bool) -> None:
        code = self._code_of(marker)
        if not marker.size:
            _move_delayed(self._out, self, marker, first)
            self.start(first, not marker.delay and (is_live or code is not None))
        if code:
            self._act(code, marker, first)
        elif is_live:
            self._build_value(marker, first)
        if marker.size:
            _move_delayed(self._out, self, marker, first)

    def _code_of(self, marker: Marker) -> ActionCode | None:
        return self._actions.codes.get(marker.action) if marker.action else None

    def _build_value(self, marker: Marker, first: int) -> None:
        """Where there is no action. A rule's is that of its first symbol, which is in place already."""
        result = self._own.value(first)
        taken = [self._own.value(slot) for slot in range(first, first + marker.size)]
        if marker.kind == "append":
            self._out.line(f"{result}.append({taken[-1]})")
        elif marker.kind == "list":
            self._out.line(f"{result} = []")
        elif marker.kind == "group" and len(taken) > 1 and not marker.action:
            self._out.line(f"{result} = {', '.join(taken)}")
        elif not taken:
            self._out.line(f"{result} = None")

    def _act(self, code: ActionCode, marker: Marker, first: int) -> None:
        out, own = self._out, self._own
        base = first - marker.peek - 1  # $n is in the slot base + n
        self._locate(code, marker, first, base)
        default = own.value(first) if marker.size and not code.sets_result else "None"
        if not code.can_be_inlined:
            name = self._functions.setdefault(code, f"{self._yy}action_{len(self._functions) + 1}")
            arguments = [default, *(own.value(base + n) for n in code.values), *map(own.location, code.locations)]
            results = [own.value(first), *(own.value(base + n) for n in code.lasting)]
            out.at(code.code.span)
            out.line(f"{', '.join(results)} = {name}({', '.join(arguments)})")
            return
        result = first if code.may_share_result or not marker.size else 0
        if not code.sets_result and default != own.value(result):
            out.line(f"{own.value(result)} = {default}")
        out.user_code(code.renumbered(lambda number: base + number if number else result))
        if result != first:
            out.line(f"{own.value(first)} = {own.value(result)}")

    def _locate(self, code: ActionCode, marker: Marker, first: int, base: int) -> None:
        yy, top = self._yy, first + marker.size
        after = f"{yy}first{max(top, first + 1)}" if marker.delay else f"{yy}pos"
        for number in code.locations:
            start, stop = (base + each for each in code.extent(number)) if number else (first, top)
            end = f"{yy}first{stop}" if stop < top else after
            opening = after if number and start == top else f"{yy}first{start}"
            self._out.line(f"{self._own.location(number)} = {yy}span({opening}, {end})")

    def finish(self) -> None:
        out, own = self._out, self._own
        for code, name in self._functions.items():
            out.line()
            out.at(code.code.span)
            parameters = [*map(own.value, [0, *code.values]), *map(own.location, code.locations)]
            with out.block(f"def {name}({', '.join(parameters)}):"):
                if code.lasting:  # however the action returns, the caller gets what it has assigned
                    lasting = ", ".join(map(own.value, code.lasting))
                    with out.block(f"def {name}_body({own.value(0)}):"):
                        out.line(f"nonlocal {lasting}")
                        self._write_body(code)
                    out.line(f"return {name}_body({own.value(0)}), {lasting}")
                else:
                    self._write_body(code)

    def _write_body(self, code: ActionCode) -> None:
        self._out.action_body([code.code], code.variables & self._shared)
        self._out.line(f"return {self._own.value(0)}")
