"""Tells each conflict that rewriting has left, in terms of the rules as written: one message for each cause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from toolkit.checks.advice import Adviser, with_advice
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.ebnf import Group, Option
from toolkit.grammar.forest import build_forest
from toolkit.grammar.model import Rule, Symbol, Symbols
from toolkit.ll.examples import LlExample, LlExamples
from toolkit.ll.predictive import PredictiveParser
from toolkit.ll.table import LlConflict
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.common_fixes import quoting
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, translated
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix

_MOST_EXAMPLES = 12  # each takes a search
_MOST_RULES = 4
_MOST_CELLS = 3
_MOST_TREE_LINES = 24


def explain_ll_conflicts(spec: GrammarSpec, predictive: PredictiveParser, adviser: Adviser) -> Iterator[Diagnostic]:
    causes: dict[object, list[LlConflict]] = {}
    for conflict in predictive.conflicts:
        origin = predictive.marked.origins[conflict.head]
        causes.setdefault((origin.item or origin.owner, conflict.kind), []).append(conflict)
    if not causes:
        return
    examples = LlExamples(predictive.table)
    for index, conflicts in enumerate(causes.values()):
        terminals = predictive.table.in_order({name for each in conflicts for name in each.terminals})
        cause = _Cause(spec, predictive, conflicts[0], terminals)
        yield cause.diagnostic(examples if index < _MOST_EXAMPLES else None, adviser)


class _Cause:
    """Conflicts of one kind, at one place of the written grammar. The first speaks for all, on all their terminals."""

    def __init__(
        self, spec: GrammarSpec, predictive: PredictiveParser, conflict: LlConflict, terminals: Sequence[str]
    ) -> None:
        self._spec = spec
        self._predictive = predictive
        self._conflict = conflict
        self._terminals = terminals
        self._marked = predictive.marked
        self._origin = predictive.marked.origins[conflict.head]
        self._operator = None if isinstance(self._origin.item, Group) else self._origin.item  # its ?, * or +

    def diagnostic(self, examples: LlExamples | None, adviser: Adviser) -> Diagnostic:
        conflict = self._conflict
        example = examples.of(conflict, conflict.terminals[0]) if examples else None
        # An ending that both rivals accept shows that the grammar is ambiguous.
        shared = examples.shared_ending(conflict, example) if examples and example else None
        numbers = [self._written_rules(rule, example.stack if example else ()) for rule in conflict.rules]
        lines = list(self._choice(example, numbers))
        if example and shared is not None:
            lines += self._trees([*example.prefix, *shared])
        is_ambiguous = shared is not None
        lines += self._reasons(is_ambiguous)
        advice = adviser.on_ll_conflict(self._predictive, self._origin.owner, self._terminals, is_ambiguous)
        help = with_advice(lines, self._spec, advice, self._quoting)
        last = max((number for each in numbers for number in each), default=1)
        span = self._origin.item.span if self._origin.item else self._spec.written.rules[last - 1][1].span
        return Diagnostic(self._message(), span, help)

    def _message(self) -> str:
        kind = translated(self._conflict.kind)
        cells = ", ".join(f"({self._origin.owner}, {name})" for name in self._terminals[:_MOST_CELLS])
        more = len(self._terminals) - _MOST_CELLS
        if len(self._terminals) == 1:
            message = say("{kind} conflict in cell {cells}", kind=kind, cells=cells)
        elif more > 0:
            message = say("{kind} conflict in cells {cells} and {more} more", kind=kind, cells=cells, more=more)
        else:
            message = say("{kind} conflict in cells {cells}", kind=kind, cells=cells)
        if self._conflict.head in self._marked.own or self._origin.item:
            return message
        return say("{message} of the rewritten grammar", message=message)

    def _written_rules(self, rule: Rule, stack: Symbols) -> list[int]:
        """The written rules that the parser is in, or would end, if it took this one.

        The first marker that it would meet names such a rule. On the way, each helper that rewriting made is opened.
        """
        marked, sets = self._marked, self._predictive.table.sets
        terminal = self._conflict.terminals[0] if rule in self._conflict.starting else None
        found: set[int] = set()
        opened: set[Symbol] = set()
        pending = [(*rule.body, *stack)]
        for word in pending:
            for index, symbol in enumerate(word):
                if symbol in marked.markers and marked.markers[symbol].rule:
                    found.add(marked.markers[symbol].rule)
                    break
                is_above_stack = len(word) - index > len(stack)
                if is_above_stack and self._is_helper(symbol):
                    if symbol not in opened:
                        opened.add(symbol)
                        for body in marked.bodies[symbol.name]:
                            start = (*word[:index], *body)
                            if terminal in sets.first_of(start) or sets.is_nullable(start):
                                pending.append((*start, *word[index + 1 :]))
                    break
        return sorted(found)

    def _is_helper(self, symbol: Symbol) -> bool:
        marked = self._marked
        return marked.is_call(symbol) and symbol.name not in marked.own and not marked.origins[symbol.name].item

    def _rule(self, number: int) -> str:
        head, alternative = self._spec.written.rules[number - 1]
        return f"{head} → {self._spec.shown(alternative)}   " + say(
            "(rule {number}, line {line})", number=number, line=alternative.span.line
        )

    def _choice(self, example: LlExample | None, numbers: list[list[int]]) -> Iterator[str]:
        conflict = self._conflict
        before = _last_words(example.prefix) if example else ""
        if example:
            place = f"{before} • {example.terminal}".lstrip()
            yield say("at  {place}  the parser cannot choose between", place=place)
        else:
            yield say("on {terminal}, the parser cannot choose between", terminal=conflict.terminals[0])
        for index, rule in enumerate(conflict.rules[:_MOST_RULES]):
            names = [self._rule(number) for number in numbers[index][:2]]
            for name in names or [self._origin.owner]:
                yield "  " + self._rival(name, reads=rule in conflict.starting)
            if example:
                words = f"{before} • {_first_words(example.endings[index])}".strip()
                yield "      " + say("as in  {words}", words=words)

    def _rival(self, rule: str, reads: bool) -> str:
        """One side of the choice. It `reads` the token, or leaves it to what follows."""
        if self._conflict.kind == "FIRST/FIRST":
            return rule
        if not self._operator:
            return say("going on with {rule}", rule=rule) if reads else say("ending {rule}", rule=rule)
        part = self._spec.shown(self._operator)
        if isinstance(self._operator, Option):
            return (
                say("taking {part}, in {rule}", part=part, rule=rule)
                if reads
                else say("leaving out {part}, in {rule}", part=part, rule=rule)
            )
        return (
            say("going on with {part}, in {rule}", part=part, rule=rule)
            if reads
            else say("ending {part}, in {rule}", part=part, rule=rule)
        )

    def _trees(self, word: list[str]) -> Iterator[str]:
        lowered = self._spec.lowered
        grammar = lowered.grammar.without_end()
        forests = (build_forest(replace(grammar, start=start), word) for start in grammar.starts)
        derivations = max((list(islice(forest.derivations(), 2)) for forest in forests), key=len)
        trees = [tree_of(each, (Token(name, name) for name in word), lowered.helpers) for each in derivations]
        if trees[0] == trees[-1]:
            yield say(
                "the grammar is ambiguous: there are two ways to share out  {last_words}", last_words=_last_words(word)
            )
            return
        yield say("the grammar is ambiguous:  {word}  has two trees", word=_last_words(word, most=14) or "ε")
        first, second = _where_they_differ(*trees)
        if first is not trees[0]:
            yield say("they differ in this part:")
        left, right = list(first.lines()), list(second.lines())
        if max(len(left), len(right)) > _MOST_TREE_LINES:
            yield from ("  " + _bracketed(each) for each in (first, second))
        else:
            width = max(map(len, left)) + 4
            yield from (f"  {a:<{width}}{b}".rstrip() for a, b in zip_longest(left, right, fillvalue=""))

    def _reasons(self, is_ambiguous: bool) -> Iterator[str]:
        conflict, operator = self._conflict, self._operator
        if conflict.head in self._predictive.looping:
            yield say("something here can come back to itself behind an action or an empty part")
        elif operator and _is_spaced(operator.span):
            yield say("if {operator} is meant as a token, quote it: '{operator}'", operator=operator.span.text)
        elif not is_ambiguous and self._predictive.is_shift_reduce(conflict):
            yield say("one token ahead is not enough to tell whether this part goes on")
        elif not is_ambiguous:
            yield say("they start alike, and merging their starts does not tell them apart")

    def _quoting(self) -> Iterator[Fix]:
        operator = self._operator
        if operator and operator.span.text in ("*", "+", "?") and _is_spaced(operator.span):
            yield from quoting(operator.span)


def _is_spaced(operator: Span) -> bool:
    return operator.document.text[operator.start - 1].isspace()


def _first_words(word: list[str], most: int = 8) -> str:
    return " ".join([*word[:most], "…"] if len(word) > most else word)


def _last_words(word: list[str], most: int = 8) -> str:
    return " ".join(["…", *word[-most:]] if len(word) > most else word)


def _where_they_differ(first: Tree, second: Tree) -> tuple[Tree, Tree]:
    """The smallest subtrees that hold all the difference."""
    while len(first.children) == len(second.children):
        pairs = [(a, b) for a, b in zip(first.children, second.children, strict=True) if a != b]
        a, b = pairs[0]
        if len(pairs) > 1 or not isinstance(a, Tree) or not isinstance(b, Tree) or a.symbol != b.symbol:
            break
        first, second = a, b
    return first, second


def _bracketed(tree: Tree) -> str:
    return tree._bracketed(lambda symbol: f"[{symbol}: ", lambda token: token.text, "]").replace(", ", " ")[:400]
