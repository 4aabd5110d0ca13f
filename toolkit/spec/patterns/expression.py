"""Reads an expression that stands alone, with no scanner around it, as the one rule of a scanner."""

from __future__ import annotations

import re

from toolkit.lexing.patterns import PatternRule
from toolkit.spec.language import LanguageChoice
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.patterns.extent import pattern_extent
from toolkit.spec.patterns.reader import PatternReader
from toolkit.spec.patterns.theory import read_theory
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog


def read_expression(document: Document, theory: bool, log: DiagnosticLog) -> PatternRule:
    span = Span(document, 0, len(document))
    if theory:
        return PatternRule(1, read_theory(span, log), span)
    if not span.text:
        raise spec_error(say("an expression is missing here"), span, say('the empty word is ""'))
    if (end := pattern_extent(span)[0]) < span.end:
        help = say('write " " to match a blank; with --theory, blanks mean nothing and + is the union')
        raise spec_error(say("a blank ends the pattern here"), span.part(end, end + 1), help)
    for found in re.finditer(r'\\.|"[^"]*"|\[[^]]*\]|([εϵ∅])', span.text):
        if found[1]:
            help = say("--theory reads a course's expression, with ε, ∅ and + for the union")
            log.warning(say("this character only matches itself"), span.part(*found.span()), help)
    if re.fullmatch(r"[\w()*+]+", span.text) and (plus := re.search(r"\+(?=[\w(])", span.text)):
        help = say("--theory reads a course's expression, with ε, ∅ and + for the union")
        log.note(say("this + means once or more, as in flex"), span.part(*plus.span()), help)
    pattern, at_line_start, trailing = PatternReader(_bare_spec(document), None, log).read(span)
    return PatternRule(1, pattern, span, at_line_start=at_line_start, trailing=trailing)


def _bare_spec(document: Document) -> LexSpec:
    """No option and no definition."""
    return LexSpec(document, LanguageChoice("python"), {}, {}, {}, (), (), (), (), (), None)
