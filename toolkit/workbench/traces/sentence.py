"""An input as a word over a grammar's terminals, for the algorithms that work on any grammar."""

from __future__ import annotations

import io
from collections.abc import Iterable
from contextlib import redirect_stdout
from dataclasses import dataclass, replace

from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.forest import Forest
from toolkit.grammar.model import Rule
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parsing.mismatch import unexpected
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.workbench.traces.guided_scan import context_for, guided_tokens
from toolkit.workbench.traces.ll_trace import LlTrace
from toolkit.workbench.traces.typed_input import as_typed


def scan(pipeline: Pipeline, source: Document, goes_on: bool = False) -> list[Token]:
    """Down to END. With `goes_on`, a lexical error is a token of kind INVALID, whose value is the error."""
    tokens: list[Token] = []
    for token in guided_tokens(pipeline.lexer.get()._open(source), context_for(pipeline)):
        if token.kind == INVALID and not goes_on:
            raise token.value
        tokens.append(token)
        if token.kind == INVALID and token.span.start == len(source):  # an <<EOF>> rule would complain for ever
            return [*tokens, Token(END, "", "", token.span)]
    return tokens


def read_sentence(pipeline: Pipeline, source: Document, goes_on: bool = False) -> Sentence:
    pipeline, source, notes = as_typed(pipeline, source)
    tokens, most = scan(pipeline, source, goes_on), limits.STUDIED_TOKENS.value
    if not goes_on and len(tokens) > most + 1:
        help = limits.STUDIED_TOKENS.help(say("`toolkit parse` takes any length, without --trace or --resolve"))
        raise InputError(
            Diagnostic(say("this input has more than {most:,} tokens", most=most), tokens[most].span, help)
        )
    spec, kinds = pipeline.grammar.get(), pipeline.kinds.get()
    terminal_of = {kind: terminal for terminal, own in kinds.items() for kind in own}
    end, written = spec.written.end, [token.kind for token in tokens[:-1]]
    if written and terminal_of.get(written[-1]) == end:
        written.pop()
    names = (terminal_of.get(kind, kind) for kind in written)
    word = [f"'{end}'" if name == end else name for name in names]  # a marker before the end is no end
    return Sentence(spec, source, tokens, terminal_of, word, notes)


@dataclass(frozen=True)
class Sentence:
    """`word` has no end marker. A kind that the grammar does not know is kept, and so fits nowhere."""

    spec: GrammarSpec
    source: Document
    tokens: list[Token]
    terminal_of: dict[str, str]
    word: list[str]
    notes: list[Diagnostic]  # on the numbers and names that stand for terminals

    def parsed(self, pipeline: Pipeline) -> Tree:
        """By the real parser. It scans again, so what the actions print is dropped this time."""
        if self.notes:
            pipeline = pipeline.with_stand_ins()
        with redirect_stdout(io.StringIO()):
            return pipeline.parser.get()._tree(self.source, {})

    def tree(self, derivation: Iterable[Rule]) -> Tree:
        tokens = self.tokens[: len(self.word)]
        return tree_of(derivation, tokens, self.spec.lowered.helpers, self.spec.written.end)

    def abstract_tree(self, derivation: Iterable[Rule]) -> Tree:
        """With the grammar's labels, %drop and %collapse, as its parser would build it."""
        spec = self.spec
        labels = {spec.lowered.rule_of[each]: each.label for _, each in spec.written.rules}
        tree = self.tree(replace(rule, head=labels.get(rule) or rule.head) for rule in derivation)
        dropped = frozenset(kind for name in spec.shape.dropped for kind in spec.kinds(name))
        return spec.shape._replace(dropped=dropped).applied(tree)

    def error(self, index: int, expected: Iterable[str]) -> Diagnostic:
        wanted, order = set(expected), [*self.spec.terminals, self.spec.written.end]
        labels = {name: self.spec.label(name) for name in order if name in wanted}
        return unexpected(self.tokens[index], self.tokens[index - 1] if index else None, labels, self.terminal_of)

    def rejection(self, forest: Forest) -> Diagnostic:
        expected = {*forest.expected, self.spec.written.end} if forest.could_end else forest.expected
        return self.error(forest.stop, expected)

    def failure(self, run: LlTrace, has_conflicts: bool) -> Diagnostic:
        """Why the table-driven parser stopped."""
        last = run.steps[-1]
        if last.action == "loop" and last.rule:
            help = say(
                "remove the left recursion with `toolkit transform --ll1`, "
                "or use `toolkit derive`, which takes any grammar"
            )
            return Diagnostic(say("taking this rule first would loop for ever without reading"), last.rule.span, help)
        found = self.word[last.position : last.position + 1] or [self.spec.written.end]
        error = self.error(last.position, set(run.expected) - set(found))
        help = say("another rule of a conflicting cell might fit: `toolkit derive` tries them all")
        return error._replace(help=help) if has_conflicts else error
