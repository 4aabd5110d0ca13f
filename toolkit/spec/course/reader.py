"""Reads a grammar in course notation into a GrammarSpec."""

from __future__ import annotations

from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.course.doubts import warn_of_doubtful_terminals
from toolkit.spec.course.lines import LineReader, TypedAlternative
from toolkit.spec.course.words import (
    EMPTY_ALONE,
    EMPTY_WORDS,
    Splitter,
    choose_splitter,
    symbol_name,
    with_plain_primes,
)
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import GrammarSpec, check_length
from toolkit.spec.syntax import span_of
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog


def read_course(document: Document) -> GrammarSpec:
    whole, log = Span(document, 0, len(document)), DiagnosticLog()
    lines = LineReader(whole, log)
    lines.read()

    words = [leaf for each in lines.alternatives for leaf in each.words]
    bare_words = [with_plain_primes(leaf) for leaf in words if leaf.type == "WORD"]
    bodies = _BodyReader(choose_splitter(lines.heads, bare_words, lines.by_letter), whole, log)
    rules = [(each.head, bodies.read(each)) for each in lines.alternatives]

    used = [symbol for _, each in rules for symbol in _symbols(each)]
    terminals = list(dict.fromkeys(symbol.name for symbol in used if symbol.is_terminal))
    if bodies.first_split:
        help = "blanks between symbols, %letters or %words overrule this"
        log.note(f"glued symbols were split; the terminals are  {'  '.join(terminals)}", bodies.first_split, help)
    warn_of_doubtful_terminals(rules, log)

    start = symbol_name(lines.start.text) if lines.start else rules[0][0]
    marker = _end_marker(rules, used, start)
    if marker and not any(leaf.type == "QUOTED" and leaf[1:-1] == marker for leaf in words):
        written = EbnfGrammar(tuple(rules), start, end=marker, explicit_end=True)
    else:
        written = EbnfGrammar(tuple(rules), start, end="$end" if "$" in terminals else "$")
    return GrammarSpec(document, "course", written, lines.heads, remarks=tuple(log.diagnostics))


class _BodyReader:
    """From the words of an alternative to its symbols. `first_split` is the first word that held several."""

    def __init__(self, splitter: Splitter, whole: Span, log: DiagnosticLog) -> None:
        self._splitter = splitter
        self._whole = whole
        self._log = log
        self.first_split: Span | None = None

    def read(self, typed: TypedAlternative) -> Alternative:
        words = typed.words
        if not words:
            return Alternative((), typed.opener)
        extent = span_of(words[0], self._whole)._replace(end=span_of(words[-1], self._whole).end)
        if len(words) == 1 and words[0] in EMPTY_ALONE and words[0] not in self._splitter.heads:
            return Alternative((), extent)
        items = []
        for leaf in words:
            span = span_of(leaf, self._whole)
            if leaf.type == "QUOTED":
                items.append(Use(terminal(unescape(leaf[1:-1])), span))
                continue
            cuts = self._splitter.split(with_plain_primes(leaf))
            check_length(len(items) + len(cuts), typed.opener)
            if len(cuts) > 1 and not self.first_split:
                self.first_split = span
            for cut in cuts:
                part = span.part(*cut)
                if part.text not in EMPTY_WORDS:
                    name = symbol_name(part.text)
                    items.append(Use(nonterminal(name) if name in self._splitter.heads else terminal(name), part))
                elif len(words) > 1 or len(cuts) > 1:
                    help = "alternatives are separated by |, and a rule ends with its line"
                    self._log.warning(f"{part.text} vanishes here, since it is not alone", part, help)
        return Alternative(tuple(items), extent)


def _symbols(alternative: Alternative) -> list[Symbol]:
    return [item.symbol for item in alternative.items if isinstance(item, Use)]


def _end_marker(rules: list[tuple[str, Alternative]], used: list[Symbol], start: str) -> str | None:
    """The `$` or `#` that ends every start rule, if it is used in no other way, nor the start symbol."""
    if nonterminal(start) in used:
        return None
    endings = [_symbols(each)[-1:] for head, each in rules if head == start]
    for marker in map(terminal, "$#"):
        if all(each == [marker] for each in endings) and used.count(marker) == len(endings):
            return marker.name
    return None
