"""`%inline` and the precedence of operators, in course notation."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.grammar.ebnf import Precedence
from toolkit.spec.common_fixes import literal
from toolkit.spec.course.marks import ARROW
from toolkit.spec.course.markup import blank
from toolkit.spec.course.words import symbol_name
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, Directive
from toolkit.text.catalogue import say
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import respelling
from toolkit.text.log import DiagnosticLog

_INLINE_RULE = re.compile(rf"^([ \t]*%inline[ \t]+)(<[^<>\n]+>|[^\s|]+?)(?=\s*(?:{ARROW}|:?=))", re.M)


def inline_rules(document: Document) -> tuple[str, list[Span]]:
    """The text with a blank for each `%inline` that opens a rule, and the heads of those rules."""
    heads = [Span(document, *found.span(2)) for found in _INLINE_RULE.finditer(document.text)]
    return _INLINE_RULE.sub(lambda found: blank(found[1]) + found[2], document.text), heads


def read_precedence(directives: list[Directive], symbols: Collection[str], log: DiagnosticLog) -> dict[str, Precedence]:
    """`symbols` are those that can have one: the terminals, and the inlined rules."""
    found: dict[str, Precedence] = {}
    for level, directive in enumerate(each for each in directives if each.name in ASSOCIATIVITIES):
        for span in directive.arguments:
            is_quoted = re.fullmatch(r"""['"‘“`].+['"’”`´]""", span.text)
            name = unescape(span.text[1:-1]) if is_quoted else symbol_name(span.text)
            if name not in symbols:
                help = respelling(span, symbols, word=name, spell=literal if is_quoted else str)
                log.error(say("{symbol} is no token of the rules", symbol=span.text), span, help)
            elif found.setdefault(name, Precedence(level, directive.name[1:])).level != level:
                log.error(say("{symbol} already has a precedence", symbol=span.text), span)
    return found
