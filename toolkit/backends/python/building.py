"""What a generated parser does besides matching: record a tree, or compute values.

The height of the scheme's stack is known at every point of a function, so each of its slots is a local variable.
A builder says which slots a marker needs, and the others are never stored.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol

from toolkit.backends.python.writer import Writer, declare_global
from toolkit.grammar.ebnf import Action, EbnfGrammar
from toolkit.ll.marked_grammar import Marker
from toolkit.spec.actions.blocks import without_annotations
from toolkit.spec.actions.parser_actions import ActionCode


class Builder(Protocol):
    """A marker's own slots start at `first`, which is also the slot of its result."""

    signature: str
    returns: bool  # whether a function gives its result back

    def variables(self, slot: int) -> list[str]: ...

    def start(self, slot: int, is_live: bool) -> None:
        """Before the symbol that fills a slot."""

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]: ...

    def apply(self, marker: Marker, first: int, is_live: bool) -> None: ...

    def finish(self) -> None: ...


def _move_delayed(out: Writer, builder: Builder, marker: Marker, first: int) -> None:
    """The slots above a delayed marker's own close up, or make room for its result."""
    if marker.delay and marker.size != 1:
        targets, sources = (
            [name for slot in range(start, start + marker.delay) for name in builder.variables(slot)]
            for start in (first + 1, first + marker.size)
        )
        out.line(f"{', '.join(targets)} = {', '.join(sources)}")


class TreeBuilder:
    """A slot holds where its symbol starts, among the tokens and in the record of nodes."""

    signature = "yybuild_tree(yykinds, yynodes)"
    returns = False

    def __init__(self, out: Writer, written: EbnfGrammar) -> None:
        self._out = out
        self._written = written

    def variables(self, slot: int) -> list[str]:
        return [f"yyfirst{slot}", f"yymark{slot}"]

    def start(self, slot: int, is_live: bool) -> None:
        if is_live:
            self._out.line(f"yyfirst{slot}, yymark{slot} = yypos, len(yynodes)")

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]:
        return {first} if (marker.size or marker.delay) and (is_live or marker.kind == "rule") else set()

    def apply(self, marker: Marker, first: int, is_live: bool) -> None:
        if not marker.size and not marker.delay:
            self.start(first, is_live or marker.kind == "rule")
        _move_delayed(self._out, self, marker, first)
        if marker.kind == "rule":
            head, alternative = self._written.rules[marker.rule - 1]
            end = f"yyfirst{first + 1}" if marker.delay else "yypos"
            self._out.line(f"yynodes.extend(({alternative.label or head!r}, yyfirst{first}, {end}, yymark{first}))")
            for slot in range(first + 1, first + 1 + marker.delay):
                self._out.line(f"yymark{slot} = len(yynodes)")

    def finish(self) -> None:
        pass


class ValueBuilder:
    """A slot holds its symbol's value, and its first token too if some action asks for a location."""

    signature = "yyrun_actions(yykinds, yyvalues, yyspan)"
    returns = True

    def __init__(self, out: Writer, actions: Mapping[Action, ActionCode], shared: frozenset[str]) -> None:
        self._out = out
        self._actions = actions
        self._shared = shared
        self._locates = any(each.locations for each in actions.values())
        self._outlined: dict[ActionCode, str] = {}

    def variables(self, slot: int) -> list[str]:
        return [f"_{slot}", f"yyfirst{slot}"] if self._locates else [f"_{slot}"]

    def start(self, slot: int, is_live: bool) -> None:
        if self._locates and is_live:
            self._out.line(f"yyfirst{slot} = yypos")

    def needs(self, marker: Marker, first: int, is_live: bool) -> set[int]:
        own, code = set(range(first, first + marker.size)), marker.action and self._actions.get(marker.action)
        if code and code.locations:
            return set(range(first - marker.peek, first + marker.size))
        used = {first - marker.peek + number - 1 for number in code.values} if code else set()
        if not is_live and not code:
            return used
        if marker.kind == "append":
            return {first, first + marker.size - 1}
        if marker.kind == "group" and not marker.action:
            return own
        return used if code and code.sets_result and not self._locates else used | own & {first}

    def apply(self, marker: Marker, first: int, is_live: bool) -> None:
        out, code = self._out, marker.action and self._actions.get(marker.action)
        own = [f"_{slot}" for slot in range(first, first + marker.size)]
        if not own:
            _move_delayed(out, self, marker, first)
            self.start(first, not marker.delay and (is_live or bool(code)))
        if code:
            self._act(code, marker, first)
        elif is_live and marker.kind == "append":
            out.line(f"{own[0]}.append({own[-1]})")
        elif is_live and marker.kind == "group" and len(own) > 1 and not marker.action:
            out.line(f"{own[0]} = {', '.join(own)}")
        elif is_live and not own:
            out.line(f"_{first} = {'[]' if marker.kind == 'list' else None}")
        if own:
            _move_delayed(out, self, marker, first)

    def _act(self, code: ActionCode, marker: Marker, first: int) -> None:
        out, base, top = self._out, first - marker.peek - 1, first + marker.size
        after = f"yyfirst{max(top, first + 1)}" if marker.delay else "yypos"
        for number in code.locations:
            start, end = (base + number, base + number + 1) if number else (first, top)
            out.line(f"yyat{number} = yyspan(yyfirst{start}, {f'yyfirst{end}' if end < top else after})")
        default = None if code.sets_result else f"_{first}" if marker.size else "None"
        if not code.can_be_inlined:
            name = self._outlined.setdefault(code, f"yyaction_{len(self._outlined) + 1}")
            arguments = [
                default or "None",
                *(f"_{base + n}" for n in code.values),
                *(f"yyat{n}" for n in code.locations),
            ]
            out.at(code.code.span)
            out.line(f"_{first} = {name}({', '.join(arguments)})")
            return
        result = first if code.may_share_result or not marker.size else 0
        if default and default != f"_{result}":
            out.line(f"_{result} = {default}")
        out.user_code(code.renumbered(lambda number: base + number if number else result))
        if result != first:
            out.line(f"_{first} = _0")

    def finish(self) -> None:
        out = self._out
        for code, name in self._outlined.items():
            out.line()
            out.at(code.code.span)
            parameters = [*(f"_{n}" for n in [0, *code.values]), *(f"yyat{n}" for n in code.locations)]
            with out.block(f"def {name}({', '.join(parameters)}):"):
                declare_global(out, code.code.bound & self._shared)
                out.user_code(without_annotations(code.code, self._shared))
                out.line("return _0")
