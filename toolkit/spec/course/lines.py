"""Sorts the lines of a course grammar: a directive, a title, a rule, or the rest of the rule above."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from toolkit.spec import syntax
from toolkit.spec.course.marks import ARROW, is_title, labels
from toolkit.spec.course.words import EMPTY_WORDS, symbol_name
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, Directive
from toolkit.spec.syntax import Leaf, Node, first_word, leaves, nodes
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Fix, just_before, offering, respelling, with_fixes
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import quoted

COURSE_DIRECTIVES = (
    *"%bnf %ebnf %epsilon %letters %words %start %method %inline %longest %include".split(),
    *ASSOCIATIVITIES,
)
_SHAPE_OF_A_RULE = to_say("a rule is one nonterminal, an arrow, then alternatives:  S -> a S b | ε")


class TypedRule(NamedTuple):
    """A rule as it was typed, before its words are split into symbols."""

    head: str
    words: list[Leaf]  # its arrow, then its words and bars


class LineReader:
    """`read` fills the public attributes. `text` is that of `whole`, with its markup blanked out."""

    def __init__(self, whole: Span, text: str, log: DiagnosticLog) -> None:
        self._whole = whole
        self._text = text
        self._log = log
        self.heads: dict[str, Span] = {}
        self.rules: list[TypedRule] = []
        self.has_brackets = True  # around every head
        self.by_letter: bool | None = None  # as %letters or %words says
        self.declared = ""  # "%bnf" or "%ebnf", if the file has such a line
        self.empty_words: list[str] = []  # as %epsilon says
        self.start: Span | None = None
        self.directives: list[Directive] = []  # those that bison notation has too
        self.layout: Node | None = None

    @property
    def first_rule(self) -> Span:
        return next(iter(self.heads.values()))

    def read(self) -> None:
        plain = self._whole._replace(document=Document(self._text), end=len(self._text))
        self.layout = syntax.parse("course/course.lark", plain, self._explain, ignored=labels(self._text))
        for node in nodes(self.layout):
            with self._log.collecting():
                self._read_line(node)
        if self.start and symbol_name(self.start.text) not in self.heads:
            help = respelling(self.start, self.heads, spell=lambda name: self.heads[name].text)
            self._log.error(say("the start symbol {name} has no rule", name=self.start.text), self.start, help)
        if not self.heads and not self._log.failed:
            self._log.error(say("the grammar has no rule"), self._whole.part(0, 0), translated(_SHAPE_OF_A_RULE))
        self._log.stop_on_errors()

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self._whole)

    def _read_line(self, node: Node) -> None:
        line = leaves(node)
        for leaf in line:
            if leaf.type != "QUOTED" and not leaf.isprintable() and lookalike(leaf):
                self._log.warning(say("this symbol is not what it seems"), self._span(leaf))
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
        elif word in ("%bnf", "%ebnf") and not arguments:
            self.declared = str(word)
        elif word == "%epsilon" and arguments:
            self.empty_words += map(str, arguments)
        elif word == "%start" and len(arguments) == 1:
            self.start = self._span(arguments[0])
        elif word in ("%method", "%inline", "%longest", *ASSOCIATIVITIES) and arguments:
            self.directives.append(Directive(str(word), tuple(map(self._span, arguments)), self._span(word)))
        else:
            help = say(
                "course notation knows %bnf, %ebnf, %epsilon WORD, %letters, %words, %start S, %method NAME, "
                "%inline A, %longest A, %include FILE, %left, %right, %nonassoc and %precedence; "
                "the others need bison notation"
            )
            raise spec_error(say("{directive} cannot be used like this", directive=word), self._span(word), help)

    def _read_rule(self, first: Leaf, rest: list[Leaf]) -> None:
        head = symbol_name(first)
        if head in EMPTY_WORDS:
            raise spec_error(say("{word} is the empty word, so it cannot have rules", word=head), self._span(first))
        if re.search(r"<\w+>.*<|^\w+<\w+>\w|^<\w+>\w", first):
            raise not_context_free(self._span(first))
        self.heads.setdefault(head, self._span(first))
        self.has_brackets = self.has_brackets and first.startswith("<")
        self.rules.append(TypedRule(head, rest))

    def _read_headless(self, line: list[Leaf]) -> None:
        first = line[0]
        opens_alternative = first.type == "BAR" or (first.type == "LONE_ARROW" and bool(self.rules))
        if not opens_alternative and any(re.search(ARROW, each) for each in line):
            if first.type != "LONE_ARROW" and not re.match(ARROW, first):
                raise not_context_free(self._span(first))
            message = say("exactly one nonterminal must stand before the arrow")
            raise spec_error(message, self._span(first), translated(_SHAPE_OF_A_RULE))
        span = self._span(first)._replace(end=self._span(line[-1]).end)
        if self.rules:
            above = self.rules[-1]
            follows_bar = above.words[-1] == "|"
            if opens_alternative or follows_bar or span.column > 1:
                above.words.extend(line)
                return
        elif is_title(self._text[span.start : span.end], self._text[span.end :]):
            help = with_fixes(say("// makes it a comment"), _commenting(span))
            self._log.note(say("this line has no arrow, so it is read as a title"), span, help)
            return
        for leaf in line:
            if leaf in ("⇒", "⟹", "=>"):
                message = say("{arrow} is the arrow of a derivation; a rule has -> or →", arrow=leaf)
                is_rule = line.index(leaf) == line.count(leaf) == 1
                help = offering("", self._span(leaf), "->") if is_rule else with_fixes("", _commenting(span))
                raise spec_error(message, self._span(leaf), help)
        help = translated(_SHAPE_OF_A_RULE) + "\n" + say("start a comment with // or #")
        if len(line) > 2 and line[1] in ("=", ":", ":=", ">", "-"):
            help = offering(help, self._span(line[1]), "->")
        raise spec_error(
            say("this line is not a rule: it has no arrow"), self._span(first), with_fixes(help, _commenting(span))
        )

    def _explain(self, rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
        word = first_word(rest)._replace(document=self._whole.document)
        return spec_error(say("unexpected {found}", found=quoted(word.text)), word, translated(_SHAPE_OF_A_RULE))


def _commenting(line: Span) -> Fix:
    return say("Make it a comment"), [(just_before(line), "// ")]


def not_context_free(left_side: Span) -> SpecError:
    message = say("this rule is not context-free: exactly one nonterminal must stand before the arrow")
    return spec_error(message, left_side, translated(_SHAPE_OF_A_RULE))
