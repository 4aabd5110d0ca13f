"""An input as a word over a grammar's terminals, for the algorithms that work on any grammar."""

from __future__ import annotations

import io
from collections.abc import Iterable
from contextlib import redirect_stdout
from dataclasses import replace

from toolkit.compile.compiler import CheckedScanner, make_lexer, make_parser
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.forest import Forest
from toolkit.grammar.model import Rule
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.recovery.replay import unexpected
from toolkit.runtime.scanning.batches import batches
from toolkit.runtime.trees.tokens import INVALID, TokenColumns
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text import limits
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.ll_trace import LlTrace


def scanned(scanner: CheckedScanner, spec: Document, source: Document, goes_on: bool = False) -> TokenColumns:
    """With `goes_on`, a lexical error is a token of kind INVALID, whose value is the error."""
    tokens = TokenColumns()
    for batch in batches(make_lexer(scanner, spec)._open(source)):
        if batch[0][0] == INVALID and not goes_on:
            raise batch[2][0]
        tokens.add(batch)
    return tokens


class Sentence:
    """`word` has no end marker. A kind that the grammar does not know is kept, and so fits nowhere."""

    def __init__(self, scanner: CheckedScanner, spec: GrammarSpec, source: Document, goes_on: bool = False) -> None:
        self._scanner, self._spec, self._source = scanner, spec, source
        self.tokens = scanned(scanner, (scanner.spec or spec).document, source, goes_on)
        if not goes_on and len(self.tokens.kinds) > (most := limits.STUDIED_TOKENS.value) + 1:
            help = limits.STUDIED_TOKENS.help("`toolkit parse` takes any length, without --trace or --resolve")
            raise InputError(
                Diagnostic(f"this input has more than {most:,} tokens", self.tokens.token(most).span, help)
            )
        kinds = spec.kinds_by_terminal(scanner.actions.returned())
        self._terminal_of = {kind: name for name, each in kinds.items() for kind in each}
        end = spec.written.end
        names = [self._terminal_of.get(kind, kind if kind != end else f"'{kind}'") for kind in self.tokens.kinds[:-1]]
        if names[-1:] == [end]:
            names.pop()
        self.word = [f"'{end}'" if name == end else name for name in names]  # a marker before the end is no end

    def parsed(self, spec: GrammarSpec, method: str) -> Tree:
        """By the real parser. It scans again, so what the actions print is dropped this time."""
        with redirect_stdout(io.StringIO()):
            return make_parser(self._scanner, spec, DiagnosticLog(), method).parse(self._source)

    def tree(self, derivation: Iterable[Rule]) -> Tree:
        tokens = map(self.tokens.token, range(len(self.word)))
        return tree_of(derivation, tokens, self._spec.lowered.helpers, self._spec.written.end)

    def abstract_tree(self, derivation: Iterable[Rule]) -> Tree:
        """With the grammar's labels, %drop and %collapse, as its parser would build it."""
        spec = self._spec
        labels = {spec.lowered.rule_of[each]: each.label for _, each in spec.written.rules}
        tree = self.tree(replace(rule, head=labels.get(rule) or rule.head) for rule in derivation)
        dropped = frozenset(kind for name in spec.shape.dropped for kind in spec.kinds(name))
        return spec.shape._replace(dropped=dropped).applied(tree)

    def error(self, index: int, expected: Iterable[str]) -> Diagnostic:
        wanted, order = set(expected), [*self._spec.terminals, self._spec.written.end]
        labels = {name: self._spec.label(name) for name in order if name in wanted}
        return unexpected(
            self.tokens.token(index), self.tokens.token(index - 1) if index else None, labels, self._terminal_of
        )

    def rejection(self, forest: Forest) -> Diagnostic:
        return self.error(forest.stop, [*forest.expected, *[self._spec.written.end] * forest.could_end])

    def failure(self, run: LlTrace, has_conflicts: bool) -> Diagnostic:
        """Why the table-driven parser stopped."""
        last = run.steps[-1]
        if last.action == "loop" and last.rule:
            help = "remove the left recursion with `toolkit transform --ll1`, "
            help += "or use `toolkit derive`, which takes any grammar"
            return Diagnostic("taking this rule first would loop for ever without reading", last.rule.span, help)
        found = self.word[last.position : last.position + 1] or [self._spec.written.end]
        error = self.error(last.position, set(run.expected) - set(found))
        help = "another rule of a conflicting cell might fit: `toolkit derive` tries them all"
        return error._replace(help=help) if has_conflicts else error
