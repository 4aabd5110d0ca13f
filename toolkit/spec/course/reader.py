"""Reads a grammar in course notation into a GrammarSpec."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec import syntax
from toolkit.spec.course.doubts import warn_of_doubtful_terminals
from toolkit.spec.course.marks import ARROW, is_title, labels
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_WORDS, Splitter
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import GrammarSpec, check_length
from toolkit.spec.syntax import Leaf, Node, first_word, leaves, nodes
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import did_you_mean, quoted

_RULE = "a rule is one nonterminal, an arrow, then alternatives:  S -> a S b | ε"
_PRIMES = str.maketrans("’′´ʼ", "''''")


def read_course(document: Document) -> GrammarSpec:
    return _Reader(document).read()


def _explain(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    return spec_error(f"unexpected {quoted(first_word(rest).text)}", first_word(rest), _RULE)


def _name(word: str) -> str:
    return (word[1:-1] if re.fullmatch(r"<[^\W\d].*>", word) else word).translate(_PRIMES)


class _Reader:
    def __init__(self, document: Document) -> None:
        self.whole = Span(document, 0, len(document))
        self.log = DiagnosticLog()
        self.heads: dict[str, Span] = {}
        self.alternatives: list[tuple[str, Span, list[Leaf]]] = []  # with the arrow or bar that opens each
        self.by_letter: bool | None = None
        self.start: Span | None = None
        self.first_split: Span | None = None

    def read(self) -> GrammarSpec:
        for node in nodes(syntax.parse("course/course.lark", self.whole, _explain, ignored=labels(self.whole.text))):
            with self.log.collecting():
                self._line(node)
        if self.start and _name(self.start.text) not in self.heads:
            self.log.error(
                f"the start symbol {self.start.text} has no rule", self.start, did_you_mean(self.start.text, self.heads)
            )
        if not self.heads and not self.log.failed:
            self.log.error("the grammar has no rule", self.whole.part(0, 0), _RULE)
        self.log.stop_on_errors()
        words = [leaf.translate(_PRIMES) for _, _, each in self.alternatives for leaf in each if leaf.type == "WORD"]
        splitter = Splitter(self.heads, words, self.by_letter)
        rules = [(head, self._alternative(opener, each, splitter)) for head, opener, each in self.alternatives]
        start = _name(self.start.text) if self.start else rules[0][0]
        bodies = [(head, [item.symbol for item in each.items if isinstance(item, Use)]) for head, each in rules]
        terminals = list(dict.fromkeys(symbol.name for _, body in bodies for symbol in body if symbol.is_terminal))
        if self.first_split:
            help = "blanks between symbols, %letters or %words overrule this"
            self.log.note(
                f"glued symbols were split; the terminals are  {'  '.join(terminals)}", self.first_split, help
            )
        warn_of_doubtful_terminals(rules, self.log)
        marker = _end_marker(bodies, start)
        if any(leaf.type == "QUOTED" and leaf[1:-1] == marker for _, _, each in self.alternatives for leaf in each):
            marker = None
        written = EbnfGrammar(tuple(rules), start, marker or ("$end" if "$" in terminals else "$"), bool(marker))
        return GrammarSpec(self.whole.document, "course", written, self.heads, remarks=tuple(self.log.diagnostics))

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self.whole)

    def _line(self, node: Node) -> None:
        first, *others = line = leaves(node)
        span = self._span(first)
        for leaf in line:
            if leaf.type != "QUOTED" and not leaf.isprintable() and lookalike(leaf):
                self.log.warning("this symbol is not what it seems", self._span(leaf))
        if node.data == "directive":
            self._directive(first, others)
            return
        if node.data == "rule":
            head, line = _name(first), others
            if head in EMPTY_WORDS:
                raise spec_error(f"{head} is the empty word, so it cannot have rules", span)
            self.heads.setdefault(head, span)
        elif first.type == "LONE_ARROW" and self.alternatives:
            head = self.alternatives[-1][0]
        elif any(re.search(ARROW, each) for each in line) and first.type != "BAR":
            raise spec_error("exactly one nonterminal must stand before the arrow", span, _RULE)
        elif self.alternatives and (
            first.type == "BAR"
            or span.column > 1
            or (self.alternatives[-1][1].text == "|" and not self.alternatives[-1][2])
        ):
            head = self.alternatives[-1][0]
        elif not self.alternatives and is_title(
            (whole := span._replace(end=self._span(line[-1]).end)).text, self.whole.text[whole.end :]
        ):
            self.log.note("this line has no arrow, so it is read as a title", whole, "// makes it a comment")
            return
        else:
            if double := next((each for each in line if each in ("⇒", "⟹", "=>")), None):
                raise spec_error(f"{double} is the arrow of a derivation; a rule has -> or →", self._span(double))
            raise spec_error("this line is not a rule: it has no arrow", span, _RULE + "\nstart a comment with // or #")
        for leaf in line:
            if leaf.type in ("ARROW", "LONE_ARROW", "BAR"):
                self.alternatives.append((head, self._span(leaf), []))
                continue
            self.alternatives[-1][2].append(leaf)
            check_length(len(self.alternatives[-1][2]), self.alternatives[-1][1])

    def _directive(self, word: Leaf, arguments: list[Leaf]) -> None:
        if word in ("%letters", "%words") and not arguments:
            self.by_letter = word == "%letters"
        elif word == "%start" and len(arguments) == 1:
            self.start = self._span(arguments[0])
        else:
            help = "course notation knows %letters, %words and %start S; the others need bison notation"
            raise spec_error(f"{word} cannot be used like this", self._span(word), help)

    def _alternative(self, opener: Span, words: list[Leaf], splitter: Splitter) -> Alternative:
        items = []
        is_empty = len(words) == 1 and words[0] in EMPTY_ALONE and words[0] not in self.heads
        for leaf in () if is_empty else words:
            span = self._span(leaf)
            if leaf.type == "QUOTED":
                items.append(Use(terminal(unescape(leaf[1:-1])), span))
                continue
            cuts = splitter.split(leaf.translate(_PRIMES))
            check_length(len(items) + len(cuts), opener)
            parts = [span.part(*part) for part in cuts]
            for part in parts:
                if part.text in EMPTY_WORDS and len(words) + len(parts) > 2:
                    help = "alternatives are separated by |, and a rule ends with its line"
                    self.log.warning(f"{part.text} vanishes here, since it is not alone", part, help)
            if len(parts) > 1:
                self.first_split = self.first_split or span
            names = ((_name(part.text), part) for part in parts if part.text not in EMPTY_WORDS)
            items += [Use(Symbol(name, name not in self.heads), part) for name, part in names]
        return Alternative(
            tuple(items), self._span(words[0])._replace(end=self._span(words[-1]).end) if words else opener
        )


def _end_marker(rules: list[tuple[str, list[Symbol]]], start: str) -> str | None:
    """The `$` or `#` that ends every start rule, if it is used in no other way, nor the start symbol."""
    used = [symbol for _, body in rules for symbol in body]
    endings = [body[-1:] for head, body in rules if head == start]
    for marker in map(terminal, "$#"):
        if endings == [[marker]] * used.count(marker) and nonterminal(start) not in used:
            return marker.name
    return None
