"""Writes a recursive-descent parser: one function for each nonterminal, one loop for each repetition.

    list : '[' item* ']'        def yyparse_list():
                                    if yykinds[yypos] != '[':
                                        raise yymismatch
                                    yypos += 1
                                    while yykinds[yypos] in {'NUM', '['}:
                                        yyparse_item()
                                    ...

The helpers of the marked grammar are written in place, unless they are large and shared.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from toolkit.backends.python.builders import Builder
from toolkit.backends.python.liveness import Liveness
from toolkit.backends.python.value_steps import marker_in, number_nonterminals
from toolkit.backends.python.writer import Writer
from toolkit.grammar.graphs import closure
from toolkit.grammar.model import Rule, nonterminal
from toolkit.ll.predictive import PredictiveParser
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.documents import Span

_LONGEST_ELIF_CHAIN = 100  # CPython compiles a chain by recursion
_DEEPEST = 16  # helpers inside one another; CPython compiles at most 20 nested loops
_MOST_CALLS = 100  # inside one another; past that, the runtime goes on with an explicit stack
_SMALL = 12  # symbols in a helper that is worth writing twice

Known = frozenset[str] | None  # the terminals that the current token is already known to be among


class _Place(NamedTuple):
    """Where a nonterminal is being written: its slots lie above `base`, inside the helpers `around`."""

    base: int
    is_live: bool
    around: tuple[str, ...] = ()
    loop: str | None = None  # the innermost loop, if nothing else follows in its body


class DescentWriter:
    def __init__(
        self,
        out: Writer,
        spec: GrammarSpec,
        predictive: PredictiveParser,
        kinds: Mapping[str, list[str]],
        builder: Builder,
        unread: frozenset[Span],
    ) -> None:
        self.out, self.yy = out, out.own.prefix
        self.spec, self.kinds, self.builder = spec, kinds, builder
        self.predictive, self.marked, self.sets = predictive, predictive.marked, predictive.table.sets
        self.liveness = Liveness(predictive.marked, builder)
        self.unread = unread
        self.numbers = number_nonterminals(predictive.marked)
        self.functions: dict[str, str] = {}
        self.pending: list[str] = []

    def write(self) -> None:
        with self.out.block(f"def {self.builder.signature()}:"):
            self.out.line(f"{self.yy}pos = 0")
            for name in self.marked.bodies:
                if name in self.spec.heads:
                    self._function_name(name)
            for name in self.pending:  # which grows
                self.out.line()
                self._function(name, list(map(self.spec.shown, self.spec.alternatives.get(name, []))))
            self.builder.finish()
            self.out.line()
            starts = ", ".join(f"{name!r}: {self.functions[name]}" for name in self.spec.written.starts)
            self.out.line(f"return {{{starts}}}, lambda: {self.yy}pos")

    def _function_name(self, name: str) -> str:
        if name not in self.functions:
            spelt = re.sub(r"\W", "_", name.replace("'", "_prime"), flags=re.ASCII)
            number = "" if spelt == name else len(self.functions)  # two names may be spelt alike
            self.functions[name] = f"{self.yy}parse{number}_{spelt}"
            self.pending.append(name)
        return self.functions[name]

    def _function(self, name: str, written: list[str]) -> None:
        out, returns, depth = self.out, self.builder.returns, f"{self.yy}depth"
        out.at(self.spec.heads[self.marked.origins[name].owner])
        with out.block(f"def {self._function_name(name)}({self._arguments(depth, name, 0)}):"):
            for index, body in enumerate(written):
                out.comment(f"{'|' if index else name + ' :'} {body}")
            out.line(f"nonlocal {self.yy}pos")
            with out.block(f"if {depth} > {_MOST_CALLS}:"):
                self._hand_over(name)
            self._choose(name, _Place(0, returns), None)
            if returns:
                out.line(f"return {out.own.value(1)}")

    def _arguments(self, depth: str, name: str, base: int) -> str:
        slots = sorted(self.liveness.inputs(name, self.builder.returns))
        return ", ".join([depth, *(each for slot in slots for each in self.builder.variables(base + slot))])

    def _hand_over(self, name: str) -> None:
        """An input that is not live is never read, but it may be a list that is appended to."""
        yy, live = self.yy, self.liveness.inputs(name, self.builder.returns)
        slots = range(1, self.marked.origins[name].inputs + 1)
        inputs = [self.builder.handed_over(slot) if slot in live else ("[]", f"({yy}pos, 0)") for slot in slots]
        values, starts = ", ".join(value for value, _ in inputs), ", ".join(start for _, start in inputs)
        result = self.out.own.value(1)
        self.out.line(f"{result}, {yy}pos = {yy}go_deeper({self.numbers[name]}, {yy}pos, [{values}], [{starts}])")
        self.out.line(f"return {result}")

    # Decisions

    def _test(self, terminals: Iterable[str], subject: str = "", negated: bool = False) -> str:
        """Whether the `subject`, by default the current token's kind, is one of the terminals."""
        subject = subject or f"{self.yy}kinds[{self.yy}pos]"
        kinds = [repr(kind) for name in self.predictive.table.in_order(set(terminals)) for kind in self.kinds[name]]
        if len(kinds) == 1:
            return f"{subject} {'!=' if negated else '=='} {kinds[0]}"
        return f"{subject} {'not in' if negated else 'in'} {{{', '.join(kinds)}}}"

    def _refuse(self) -> None:
        self.out.line(f"raise {self.yy}mismatch")

    def _choose(self, name: str, place: _Place, known: Known) -> None:
        out, (default, lookaheads) = self.out, self.predictive.decision(name)
        branches = {rule: frozenset(terminals) for rule, terminals in lookaheads.items()}
        refused = self.predictive.refused.get(name, [])
        place = place._replace(around=(*place.around, name))
        may_just_end = default is not None and not default.body
        if not self._loops(name, place) or (may_just_end and not branches):
            if known is not None:
                branches = {rule: terminals & known for rule, terminals in branches.items() if terminals & known}
            self._branch(branches, default, refused, place, known)
        elif may_just_end and len(branches) == 1 and next(iter(branches)).body[-1] == nonterminal(name):
            ((rule, terminals),) = branches.items()
            with out.block(f"while {self._test(terminals)}:"):
                self._body(rule, place._replace(loop=name), terminals)
            self._branch({}, default, refused, place._replace(loop=None), None)
            self._leave(place)
        else:
            with out.block("while True:"):
                self._branch(branches, default, refused, place._replace(loop=name), None)
            self._leave(place)

    def _loops(self, name: str, place: _Place) -> bool:
        def tails(name: str) -> list[str]:
            lasts = (body[-1] for body in self.marked.bodies[name] if body and self.marked.is_call(body[-1]))
            return [each.name for each in lasts if each.name not in place.around[:-1]]

        return name in closure(tails(name), tails)

    def _leave(self, place: _Place) -> None:
        if place.loop:
            self.out.line("break")

    def _branch(
        self,
        branches: dict[Rule, frozenset[str]],
        default: Rule | None,
        refused: list[str],
        place: _Place,
        known: Known,
    ) -> None:
        out = self.out
        if refused:  # %nonassoc
            with out.block(f"if {self._test(refused)}:"):
                self._refuse()
        if not branches:
            self._otherwise(default, place, known)
            return
        is_flat, kind = len(branches) > _LONGEST_ELIF_CHAIN, ""
        if len(branches) > 1:
            kind = f"{self.yy}kind{len(place.around)}" if is_flat else f"{self.yy}kind"
            out.line(f"{kind} = {self.yy}kinds[{self.yy}pos]")
        for index, (rule, terminals) in enumerate(branches.items()):
            with out.block(f"{'elif' if index and not is_flat else 'if'} {self._test(terminals, kind)}:"):
                self._body(rule, place, terminals)
        covered = frozenset().union(*branches.values())
        if default or known is None or not known <= covered:
            with out.block(f"if {self._test(covered, kind, negated=True)}:" if is_flat else "else:", optional=True):
                self._otherwise(default, place, None)

    def _otherwise(self, default: Rule | None, place: _Place, known: Known) -> None:
        if default:
            self._body(default, place, known)
        else:
            self._refuse()

    # Sequences

    def _body(self, rule: Rule, place: _Place, known: Known) -> None:
        marked, builder = self.marked, self.builder
        heights = self.liveness.heights(rule.head, rule.body)[1:]
        lives = self.liveness.along(rule.head, rule.body, place.is_live)[1:]
        ends = [marked.markers[each].rule for each in rule.body if each in marked.markers and marked.markers[each].rule]
        for index, (symbol, height, live) in enumerate(zip(rule.body, heights, lives, strict=True)):
            if ends:
                self.out.at(self.spec.written.rules[ends[0] - 1][1].span)
            if symbol in marked.markers:
                marker = marker_in(marked, rule.head, symbol, self.unread)
                builder.apply(marker, place.base + height - marker.delay, height - marker.delay in live)
                continue
            if symbol.is_terminal:
                self._match(symbol.name, place.base + height, height in live, known)
            else:
                is_last = index == len(rule.body) - 1
                inner = _Place(place.base + height - 1, height in live, place.around, place.loop if is_last else None)
                if symbol.name != inner.loop:
                    self._call(symbol.name, inner, known)
                if is_last:
                    return
            known = None
        self._leave(place)

    def _match(self, terminal: str, slot: int, is_live: bool, known: Known) -> None:
        out = self.out
        if known != frozenset([terminal]):
            with out.block(f"if {self._test([terminal], negated=True)}:"):
                self._refuse()
        self.builder.start(slot, is_live)
        if is_live and self.builder.returns:
            out.line(f"{out.own.value(slot)} = {self.yy}values[{self.yy}pos]")
        if terminal != self.spec.written.end:
            out.line(f"{self.yy}pos += 1")

    def _call(self, name: str, place: _Place, known: Known) -> None:
        builder, slot, has_inputs = self.builder, place.base + 1, bool(self.marked.origins[name].inputs)
        is_inlined = self._is_inlined(name, place)
        if not has_inputs and not (is_inlined and builder.returns):
            builder.start(slot, place.is_live)
        if is_inlined:
            self._choose(name, place._replace(is_live=place.is_live and builder.returns), known)
            return
        call = f"{self._function_name(name)}({self._arguments(self.yy + 'depth + 1', name, place.base)})"
        self.out.line(f"{self.out.own.value(slot)} = {call}" if place.is_live and builder.returns else call)
        self._leave(place)

    def _is_inlined(self, name: str, place: _Place) -> bool:
        """A helper is, if it is used only once, or if it is small with all the helpers that it uses."""
        bodies = self.marked.bodies
        if name in self.marked.own or name in place.around or len(place.around) >= _DEEPEST:
            return False
        uses_here = sum(body.count(nonterminal(name)) for body in bodies[place.around[-1]])
        if self._users[name] == 1 and uses_here == 1:
            return True
        helpers = closure([name], lambda each: self._called_by(each) - self.marked.own)
        return sum(len(body) for each in helpers for body in bodies[each]) <= _SMALL

    def _called_by(self, name: str) -> set[str]:
        return {each.name for body in self.marked.bodies[name] for each in body if self.marked.is_call(each)}

    @cached_property
    def _users(self) -> Counter[str]:
        """For each nonterminal, how many others call it."""
        return Counter(called for name in self.marked.bodies for called in self._called_by(name) - {name})
