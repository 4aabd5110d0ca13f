"""Tells each conflict that rewriting has left, in terms of the rules as written: one message for each cause."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, zip_longest

from toolkit.grammar.derivations import tree_of
from toolkit.grammar.ebnf import Group, Option
from toolkit.grammar.forest import build_forest
from toolkit.grammar.model import Rule, Symbols
from toolkit.ll.examples import LlExample, LlExamples
from toolkit.ll.predictive import PredictiveParser
from toolkit.ll.table import LlConflict
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import Diagnostic

_MOST_EXAMPLES = 12  # each takes a search
_MOST_RULES = 4
_MOST_TREE_LINES = 24


def explain_conflicts(spec: GrammarSpec, predictive: PredictiveParser) -> Iterator[Diagnostic]:
    causes: dict[object, list[LlConflict]] = {}
    for conflict in predictive.conflicts:
        origin = predictive.marked.origins[conflict.head]
        causes.setdefault((origin.item or origin.owner, conflict.kind), []).append(conflict)
    examples = LlExamples(predictive.table) if causes else None
    for index, conflicts in enumerate(causes.values()):
        yield _Cause(spec, predictive, conflicts).diagnostic(examples if index < _MOST_EXAMPLES else None)


class _Cause:
    def __init__(self, spec: GrammarSpec, predictive: PredictiveParser, conflicts: list[LlConflict]) -> None:
        self._spec, self._predictive, self._marked = spec, predictive, predictive.marked
        self._conflict = conflicts[0]
        self._origin = predictive.marked.origins[self._conflict.head]
        self._item = None if isinstance(self._origin.item, Group) else self._origin.item
        self._terminals = predictive.table.in_order({each for conflict in conflicts for each in conflict.terminals})

    def diagnostic(self, examples: LlExamples | None) -> Diagnostic:
        conflict = self._conflict
        example = examples.of(conflict, conflict.terminals[0]) if examples else None
        shared = examples.shared_ending(conflict, example) if examples and example else None
        numbers = [self._written_rules(rule, example.stack if example else ()) for rule in conflict.rules]
        cells = [f"({self._origin.owner}, {name})" for name in self._terminals]
        where = f"cell {cells[0]}" if len(cells) == 1 else f"cells {', '.join(cells[:3])}"
        more = f" and {len(cells) - 3} more" * (len(cells) > 3)
        if conflict.head not in self._marked.own and not self._origin.item:
            more += " of the rewritten grammar"
        lines = list(self._choice(example, numbers))
        if example and shared is not None:
            lines += self._trees([*example.prefix, *shared])
        lines.append("to try: " + self._advice(numbers, is_ambiguous=shared is not None))
        last = max((number for each in numbers for number in each), default=1)
        span = self._origin.item.span if self._origin.item else self._spec.written.rules[last - 1][1].span
        return Diagnostic(f"{conflict.kind} conflict in {where}{more}", span, "\n".join(lines))

    def _written_rules(self, rule: Rule, stack: Symbols) -> list[int]:
        """The written rules that the parser is in, or would end, if it took this one."""
        marked, sets, found = self._marked, self._predictive.table.sets, set[int]()
        terminal = self._conflict.terminals[0] if rule in self._conflict.starting else None
        pending, seen = [(*rule.body, *stack)], set()
        for word in pending:
            for index, symbol in enumerate(word):
                if symbol in marked.markers and marked.markers[symbol].rule:
                    found.add(marked.markers[symbol].rule)
                    break
                is_helper = (
                    marked.is_call(symbol) and symbol.name not in marked.own and not marked.origins[symbol.name].item
                )
                if is_helper and len(word) - index > len(stack):
                    for body in marked.bodies[symbol.name] if symbol not in seen else ():
                        start = (*word[:index], *body)
                        if terminal in sets.first_of(start) or sets.is_nullable(start):
                            pending.append((*start, *word[index + 1 :]))
                    seen.add(symbol)
                    break
        return sorted(found)

    def _rule(self, number: int) -> str:
        head, alternative = self._spec.written.rules[number - 1]
        return f"{head} → {self._spec.shown(alternative)}   (rule {number}, line {alternative.span.line})"

    def _choice(self, example: LlExample | None, numbers: list[list[int]]) -> Iterator[str]:
        conflict = self._conflict
        before = _shortened(example.prefix, keep_end=True) if example else ""
        place = f"at  {f'{before} • {example.terminal}'.lstrip()}  " if example else f"on {conflict.terminals[0]}, "
        yield f"{place}the parser cannot choose between"
        for index, rule in islice(enumerate(conflict.rules), _MOST_RULES):
            reads, names = rule in conflict.starting, [self._rule(number) for number in numbers[index][:2]]
            verb = "" if conflict.kind == "FIRST/FIRST" else "going on with " if reads else "ending "
            if self._item and verb:
                verb = ("taking " if reads else "leaving out ") if isinstance(self._item, Option) else verb
                verb += f"{self._spec.shown(self._item)}, in "
            yield from (f"  {verb}{name}" for name in names or [self._origin.owner])
            if example:
                yield "      as in  " + f"{before} • {_shortened(example.endings[index], keep_end=False)}".strip()

    def _trees(self, word: list[str]) -> Iterator[str]:
        lowered = self._spec.lowered
        derivations = list(islice(build_forest(lowered.grammar.without_end(), word).derivations(), 2))
        trees = [tree_of(each, (Token(name, name) for name in word), lowered.helpers) for each in derivations]
        if trees[0] == trees[-1]:
            yield f"the grammar is ambiguous: there are two ways to share out  {_shortened(word, keep_end=True)}"
            return
        yield f"the grammar is ambiguous:  {_shortened(word, keep_end=True, most=14) or 'ε'}  has two trees"
        first, second = _where_they_differ(*trees)
        if first is not trees[0]:
            yield "they differ in this part:"
        left, right = list(first.lines()), list(second.lines())
        if max(len(left), len(right)) > _MOST_TREE_LINES:
            yield from ("  " + _bracketed(each) for each in (first, second))
        else:
            width = max(map(len, left)) + 4
            yield from (f"  {a:<{width}}{b}".rstrip() for a, b in zip_longest(left, right, fillvalue=""))

    def _advice(self, numbers: list[list[int]], is_ambiguous: bool) -> str:
        conflict, predictive, rules = self._conflict, self._predictive, self._spec.lowered.grammar.rules
        if conflict.head in predictive.looping:
            return (
                "something here can come back to itself behind an action or an empty part: make it read a token first"
            )
        if self._item and self._item.span.document.text[self._item.span.start - 1].isspace():
            return f"if {self._item.span.text} is meant as a token, quote it: '{self._item.span.text}'"
        if not predictive.is_shift_reduce(conflict):
            if is_ambiguous:
                return "let only one of these rules match this input"
            return "they start alike: write what they share once, and choose after it"
        if not is_ambiguous:
            return (
                "one token ahead is not enough: merge the part that may be absent with what follows it;\n"
                "a list that may end with its separator is  list : item (',' list?)?"
            )
        if self._spec.notation == "course":
            return "add a closing token, or one nonterminal for each level; or use bison notation's %left and %expect"
        going_on = numbers[conflict.rules.index(conflict.starting[0])]
        if self._spec.written.precedence.keys() >= set(self._terminals):
            return "the ending rule has no precedence: give it a %prec, or its own operators, as in  e ('+' | '*') e"
        if any(rules[number - 1].body[:1] == ((self._origin.owner, False),) for number in going_on):
            tokens = " ".join(map(self._spec.label, self._terminals[:6]))
            return f"give each operator a precedence, as in  %left {tokens}  and a rule that lacks one a %prec"
        if len(self._terminals) > 2:
            return "write operators in one left-recursive rule, as in  e : e '+' e  and rank them with %left"
        # Any other conflict that %expect settled might take words out of the language.
        alone = "" if predictive.shift_reduce_count == len(self._terminals) else "once no other conflict is left, "
        expect = f"{alone}%expect {len(self._terminals)}"
        return f"add a closing token; or {expect} gives the token to the nearest rule, as for the dangling else"


def _shortened(word: list[str], keep_end: bool, most: int = 8) -> str:
    if len(word) > most:
        word = ["…", *word[-most:]] if keep_end else [*word[:most], "…"]
    return " ".join(word)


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
