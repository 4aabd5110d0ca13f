"""Reads a .g file, whichever notation it is in."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress

from toolkit.spec.bison.reader import read_bison
from toolkit.spec.extensions import is_antlr
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import Language
from toolkit.spec.sizes import check_size
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document
from toolkit.text.joined import Excerpt, JoinedDocument

_COMMENT = re.compile(r"/\*.*?\*/|^[ \t]*(?://|#)[^\n]*", re.S | re.M)
_COLON_RULE = re.compile(r"^[ \t]*[\w.'-]+\s*:(?!:=)", re.M)
_BISON_DIRECTIVE = re.compile(r"^[ \t]*%(?:code|union|token|define|initial-action)\b", re.M)


def read_grammar(document: Document, kinds: Collection[str] = (), default: Language | None = None) -> GrammarSpec:
    """A %% line means bison notation. Without one, the first rule decides: an arrow, or a colon."""
    check_size(document)
    document = _out_of_its_fence(document)
    text = _COMMENT.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), document.text)
    if is_antlr(document.name) or re.match(r"\s*(?:(?:lexer|parser)\s+)?grammar\s+\w+\s*;", text):
        from toolkit.spec.antlr.reader import read_antlr

        return read_antlr(document)
    try:
        if re.search(r"(?m)^[ \t]*%[%{]", text):
            return read_bison(document, kinds, default)
        return _read_without_sections(document, text, kinds, default)
    except SpecError:
        from toolkit.spec.course.foreign import AFTER_FAILURE, refuse_foreign

        refuse_foreign(document, text, AFTER_FAILURE)
        raise


def _out_of_its_fence(document: Document) -> Document:
    """For bison notation in Markdown. A fence that comes after some code belongs to that code."""
    if not re.match(r"[^%{]*?^```[^\n]*\s*(?:%[%{]|%token|\w+\s*:(?!:?=))", document.text, re.M):
        return document
    from toolkit.spec.course.markup import unfenced

    if isinstance(document, JoinedDocument):
        return Document(unfenced(document.text), document.name, document.encoding)
    return JoinedDocument([Excerpt(unfenced(document.text), document, 0)], [document])


def _read_without_sections(
    document: Document, text: str, kinds: Collection[str], default: Language | None
) -> GrammarSpec:
    from toolkit.spec.course.foreign import UNMISTAKABLE, WITH_SLASHES, refuse_foreign
    from toolkit.spec.course.marks import ARROW, has_arrow_rule, labels
    from toolkit.spec.course.markup import without_markup
    from toolkit.spec.course.reader import read_course

    refuse_foreign(document, text, UNMISTAKABLE)
    source = without_markup(text)
    if source.has_equals and not re.search(r"\||^\s*[\w.'-]+\s*:(?!=)", text, re.M):
        refuse_foreign(document, text, WITH_SLASHES)
    rules = text if source.has_equals and _BISON_DIRECTIVE.search(text) else source.text
    arrow, colon = re.search(rf"^[^\n'\"{{]*?'*+[^\S\n]*+{ARROW}", rules, re.M), _COLON_RULE.search(rules)
    is_titled = source.has_equals and arrow and colon and not rules[colon.end() : arrow.start()].strip()
    if arrow and (not colon or is_titled or arrow.start() < colon.start()):
        return read_course(document)
    if not has_arrow_rule(text):
        return read_bison(document, kinds, default)
    # The colon may be that of a title or of a rule's number; or the arrow may be that of a label.
    has_semicolon = text.rstrip().endswith(";")
    with suppress(SpecError):
        spec = read_bison(document, kinds, default)
        if all(each.severity != "error" for each in spec.remarks) and (has_semicolon or not labels(text)):
            return spec
    if has_semicolon and len(labels(text)) <= 1:
        return read_bison(document, kinds, default)  # for its errors
    return read_course(document)
