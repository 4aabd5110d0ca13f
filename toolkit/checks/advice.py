"""What to do about a grammar's conflicts. Each piece of advice is data, and it is tried before it is given."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from toolkit.checks.expectations import has_expected_conflicts, rule_expectations
from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Precedence
from toolkit.grammar.lowering import lower
from toolkit.grammar.model import nonterminal
from toolkit.lr.open_groups import lr_table_of
from toolkit.lr.table import LrConflict, LrTable, build_lr_table
from toolkit.spec.grammar_fixes import expecting, ranking, using_method
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError
from toolkit.text.fixes import Fix, Offer, with_fixes

if TYPE_CHECKING:
    from toolkit.ll.predictive import PredictiveParser

# Past these, trying a method would take longer than all the rest of a check.
_MOST_RULES_FOR_LL1 = 400
_MOST_STATES_FOR_LR1 = 500


class UseMethod(NamedTuple):
    """It may not be the simplest if the grammar is too large to try them all."""

    method: str
    is_simplest: bool = True
    drops_expect: bool = False  # its number is wrong for this method too

    def words(self, spec: GrammarSpec) -> str:
        if self.drops_expect:
            text = say("--method {method}, which takes this grammar once %expect is taken out", method=self.method)
        elif self.is_simplest:
            text = say("--method {method}, which takes this grammar as it is; no simpler one does", method=self.method)
        else:
            text = say("--method {method}, which takes this grammar as it is", method=self.method)
        if self.method == "glr" and spec.has_c_code:
            return text + "\n" + say("(for `toolkit parse` only: no GLR parser is written in C)")
        if self.method == "glr":
            return text + "\n" + say("(an input that has two readings is then an error, which shows both)")
        return text

    def fixes(self, spec: GrammarSpec) -> Iterator[Fix]:
        return using_method(spec, self.method, self.drops_expect)


class RankOperators(NamedTuple):
    """A %left for the `tokens`, and a %prec for each of the `rules` that have no token to take a precedence from."""

    tokens: tuple[str, ...]
    rules: dict[Alternative, str]

    def followed(self, written: EbnfGrammar) -> EbnfGrammar:
        level = Precedence(max((each.level for each in written.precedence.values()), default=0) + 1, "left")
        rules = tuple(
            (head, replace(each, precedence=self.rules[each]) if each in self.rules else each)
            for head, each in written.rules
        )
        return replace(written, rules=rules, precedence={**written.precedence, **dict.fromkeys(self.tokens, level)})

    def words(self, spec: GrammarSpec) -> str:
        lines = []
        if self.tokens:
            tokens = " ".join(map(spec.label, self.tokens))
            lines.append(say("give each operator a precedence, as in  %left {tokens}", tokens=tokens))
        for head, each in spec.written.rules:
            if each in self.rules:
                rule, token = f"{head} → {spec.shown(each)}", spec.label(self.rules[each])
                lines.append(say("write  %prec {token}  at the end of  {rule}", token=token, rule=rule))
        return "\n".join(lines)

    def fixes(self, spec: GrammarSpec) -> Iterator[Fix]:
        return ranking(spec, self.tokens, self.rules)


class Expect(NamedTuple):
    conflicts: int

    def words(self, spec: GrammarSpec) -> str:
        return say("if shifting is right, as for the dangling else, say so with %expect {count}", count=self.conflicts)

    def fixes(self, spec: GrammarSpec) -> Iterator[Fix]:
        return expecting(spec, "%expect", self.conflicts)


Advice = UseMethod | RankOperators | Expect


def with_advice(explanation: list[str], spec: GrammarSpec, advice: list[Advice], *likelier: Offer) -> str:
    """The help of a conflict."""
    first, *others = (each.words(spec).replace("\n", "\n    ") for each in advice)
    lines = [say("to try: {advice}", advice=first), *(say("or: {advice}", advice=each) for each in others)]
    return with_fixes("\n".join([*explanation, *lines]), *likelier, *(partial(each.fixes, spec) for each in advice))


class Adviser:
    """For a grammar that `method` does not take. Each trial is made once, for all the conflicts."""

    def __init__(self, spec: GrammarSpec, method: str, lalr: Callable[[], LrTable | None]) -> None:
        self._spec = spec
        self._method = method
        self._lalr_on_demand = lalr

    def on_ll_conflict(
        self, parser: PredictiveParser, owner: str, terminals: Iterable[str], is_ambiguous: bool
    ) -> list[Advice]:
        def is_gone(ranked: PredictiveParser) -> bool:
            left = (each for each in ranked.conflicts if ranked.marked.origins[each.head].owner == owner)
            return {name for each in left for name in each.terminals}.isdisjoint(terminals)

        if self._ranking and is_gone(self._ranked_ll) and not self._ranked_ll.lost_rules():
            return [self._ranking, self.simplest]
        count = parser.shift_reduce_count
        # Where LALR has fewer conflicts, some are no ambiguity, and settling them would take words away.
        is_dangling = is_ambiguous and self._lalr is not None and self._lalr.shift_reduce_count == count
        if self._can_declare and is_dangling and all(map(parser.is_shift_reduce, parser.conflicts)):
            return [Expect(count), self.simplest]
        return [self.simplest]

    def on_lr_conflicts(self, table: LrTable, conflicts: list[LrConflict], is_ambiguous: bool) -> list[Advice]:
        ranked = self._ranked_lr if self._ranking else None
        if self._ranking and ranked and _cells(conflicts).isdisjoint(_cells(ranked.conflicts)):
            return [self._ranking, self.simplest]
        others_are_expected = table.reduce_reduce_count == self._spec.written.expected_reduce_reduce
        if self._can_declare and is_ambiguous and conflicts[0].shifts and others_are_expected:
            return [Expect(table.shift_reduce_count), self.simplest]
        return [self.simplest]

    # The simplest method

    @cached_property
    def simplest(self) -> UseMethod:
        is_simplest = True
        trials = {"ll1": self._ll1_takes, "slr": self._slr_takes, "lalr": self._lalr_takes, "lr1": self._lr1_takes}
        for method, takes in trials.items():
            verdict = method != self._method and takes()
            if verdict:
                return UseMethod(method, is_simplest)
            is_simplest = is_simplest and verdict is not None
        drops_expect = bool(self._spec.named("%expect", "%expect-rr")) and not self._lalr_takes()
        return UseMethod("glr", is_simplest, drops_expect)

    def _ll1_takes(self) -> bool | None:
        """None, here and below, if that is too costly to find out."""
        spec = self._spec
        if spec.error_token or rule_expectations(spec):
            return False
        if len(spec.lowered.grammar.rules) > _MOST_RULES_FOR_LL1:
            return None
        parser = _predictive(spec.written)
        settled = parser.shift_reduce_count
        loses_no_word = not settled or (self._lalr is not None and settled <= self._lalr.shift_reduce_count)
        return not parser.conflicts and loses_no_word

    def _slr_takes(self) -> bool | None:
        """Precedence must settle no conflict that only coarse lookaheads have made."""
        if self._lalr is None or not self._lalr_takes():
            return False
        table = build_lr_table(self._lalr.productions, "slr")
        settles_alike = [row.settled for row in table.rows] == [row.settled for row in self._lalr.rows]
        return settles_alike and has_expected_conflicts(self._spec, table)

    def _lalr_takes(self) -> bool | None:
        return self._takes(self._lalr)

    def _lr1_takes(self) -> bool | None:
        """Merging states never makes a shift/reduce conflict."""
        if self._lalr is None or self._lalr.shift_reduce_count > self._spec.written.expected_conflicts:
            return False
        if len(self._lalr.states) > _MOST_STATES_FOR_LR1:
            return None
        return self._takes(lr_table_or_none(self._spec, "lr1"))

    def _takes(self, table: LrTable | None) -> bool:
        return table is not None and not table.productions.merged and has_expected_conflicts(self._spec, table)

    @cached_property
    def _lalr(self) -> LrTable | None:
        return self._lalr_on_demand()

    # Declarations

    @property
    def _can_declare(self) -> bool:
        return self._spec.notation != "course"

    @cached_property
    def _ranking(self) -> RankOperators | None:
        """What the conflicts between operators lack."""
        table, written = self._lalr, self._spec.written
        if table is None:
            return None
        own = {alternative for _, alternative in written.rules}
        tokens: set[str] = set()
        rules: dict[Alternative, str] = {}
        for conflict in table.conflicts:
            if _is_between_operators(table, conflict):
                role = table.productions.roles[table.items.rule[conflict.reductions[0]]]
                tokens |= {conflict.terminal, role.level or conflict.terminal}
                if role.level is None and role.alternative and role.alternative in own:
                    rules.setdefault(role.alternative, conflict.terminal)
        if rules and not self._can_declare:  # course notation has %left, but no %prec
            return None
        lacking = [name for name in table.grammar.terminals if name in tokens and name not in written.precedence]
        lacking += sorted(tokens.difference(table.grammar.terminals, written.precedence))  # only named by a %prec
        return RankOperators(tuple(lacking), rules) if lacking or rules else None

    @cached_property
    def _ranked_ll(self) -> PredictiveParser:
        assert self._ranking
        return _predictive(self._ranking.followed(self._spec.written))

    @cached_property
    def _ranked_lr(self) -> LrTable | None:
        """None if it loses a rule."""
        assert self._ranking and self._lalr
        table = lr_table_or_none(replace(self._spec, written=self._ranking.followed(self._spec.written)), self._method)
        return table if table and table.reduced_rules() >= self._lalr.reduced_rules() else None


def _is_between_operators(table: LrTable, conflict: LrConflict) -> bool:
    """One rule ends with an operand, and those that would go on start with it: either choice keeps the same words."""
    items, state = table.items, table.states[conflict.state]
    if not conflict.shifts or len(conflict.reductions) > 1:
        return False
    ending = items.rule[conflict.reductions[0]]
    kernel = list(state.items)[: state.kernel_size]
    going_on = [item for item in kernel if conflict.terminal in items.sets.first_of(items.rest(item))]
    return ending.body[-1:] == (nonterminal(ending.head),) and all(
        items.dot[item] == 1 and items.rule[item].head == ending.head for item in going_on
    )


def _cells(conflicts: list[LrConflict]) -> set[tuple[str, int]]:
    """In terms that another table of the same rules shares."""
    return {(each.terminal, item) for each in conflicts for item in each.reductions}


def _predictive(written: EbnfGrammar) -> PredictiveParser:
    from toolkit.ll.predictive import build_predictive_parser

    return build_predictive_parser(lower(written))


def lr_table_or_none(spec: GrammarSpec, method: str) -> LrTable | None:
    """None if the automaton is past its limit."""
    try:
        return lr_table_of(spec.lowered, method, spec.has_c_code)
    except SpecError:
        return None
