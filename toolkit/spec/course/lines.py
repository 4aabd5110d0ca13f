"""Sorts the lines of a course grammar: a directive, a title, a rule, or the rest of the rule above."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from toolkit.spec import syntax
from toolkit.spec.course.marks import ARROW, is_title, labels
from toolkit.spec.course.words import EMPTY_WORDS, symbol_name
from toolkit.spec.grammar_spec import check_length
from toolkit.spec.syntax import Leaf, Node, first_word, leaves, nodes
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import did_you_mean, quoted

_RULE = "a rule is one nonterminal, an arrow, then alternatives:  S -> a S b | ε"


class TypedAlternative(NamedTuple):
    """An alternative as it was typed, before its words are split into symbols."""

    head: str
    opener: Span  # the arrow or the bar before it
    words: list[Leaf]


class LineReader:
    """`read` fills the public attributes."""

    def __init__(self, whole: Span, log: DiagnosticLog) -> None:
        self._whole = whole
        self._log = log
        self.heads: dict[str, Span] = {}
        self.alternatives: list[TypedAlternative] = []
        self.by_letter: bool | None = None  # as %letters or %words says
        self.start: Span | None = None

    def read(self) -> None:
        tree = syntax.parse("course/course.lark", self._whole, _explain, ignored=labels(self._whole.text))
        for node in nodes(tree):
            with self._log.collecting():
                self._read_line(node)
        if self.start and symbol_name(self.start.text) not in self.heads:
            help = did_you_mean(self.start.text, self.heads)
            self._log.error(f"the start symbol {self.start.text} has no rule", self.start, help)
        if not self.heads and not self._log.failed:
            self._log.error("the grammar has no rule", self._whole.part(0, 0), _RULE)
        self._log.stop_on_errors()

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self._whole)

    def _read_line(self, node: Node) -> None:
        line = leaves(node)
        for leaf in line:
            if leaf.type != "QUOTED" and not leaf.isprintable() and lookalike(leaf):
                self._log.warning("this symbol is not what it seems", self._span(leaf))
        match node.data:
            case "directive":
                self._read_directive(line[0], line[1:])
            case "rule":
                self._read_rule(line[0], line[1:])
            case _:
                self._read_headless(line)

    def _read_directive(self, word: Leaf, arguments: list[Leaf]) -> None:
        if word in ("%letters", "%words") and not arguments:
            self.by_letter = word == "%letters"
        elif word == "%start" and len(arguments) == 1:
            self.start = self._span(arguments[0])
        else:
            help = "course notation knows %letters, %words and %start S; the others need bison notation"
            raise spec_error(f"{word} cannot be used like this", self._span(word), help)

    def _read_rule(self, first: Leaf, rest: list[Leaf]) -> None:
        head = symbol_name(first)
        if head in EMPTY_WORDS:
            raise spec_error(f"{head} is the empty word, so it cannot have rules", self._span(first))
        self.heads.setdefault(head, self._span(first))
        self._add_words(head, rest)

    def _read_headless(self, line: list[Leaf]) -> None:
        first = line[0]
        opens_alternative = first.type == "BAR" or (first.type == "LONE_ARROW" and bool(self.alternatives))
        if not opens_alternative and any(re.search(ARROW, each) for each in line):
            raise spec_error("exactly one nonterminal must stand before the arrow", self._span(first), _RULE)
        span = self._span(first)._replace(end=self._span(line[-1]).end)
        if self.alternatives:
            above = self.alternatives[-1]
            follows_bar = above.opener.text == "|" and not above.words
            if opens_alternative or follows_bar or span.column > 1:
                self._add_words(above.head, line)
                return
        elif is_title(span.text, self._whole.text[span.end :]):
            self._log.note("this line has no arrow, so it is read as a title", span, "// makes it a comment")
            return
        for leaf in line:
            if leaf in ("⇒", "⟹", "=>"):
                raise spec_error(f"{leaf} is the arrow of a derivation; a rule has -> or →", self._span(leaf))
        help = _RULE + "\nstart a comment with // or #"
        raise spec_error("this line is not a rule: it has no arrow", self._span(first), help)

    def _add_words(self, head: str, line: list[Leaf]) -> None:
        for leaf in line:
            if leaf.type in ("ARROW", "LONE_ARROW", "BAR"):
                self.alternatives.append(TypedAlternative(head, self._span(leaf), []))
            else:
                current = self.alternatives[-1]
                current.words.append(leaf)
                check_length(len(current.words), current.opener)


def _explain(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    return spec_error(f"unexpected {quoted(first_word(rest).text)}", first_word(rest), _RULE)
