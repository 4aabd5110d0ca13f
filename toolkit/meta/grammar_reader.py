"""Reads a .g file, whichever notation it is in."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.meta.bison_reader import read_bison
from toolkit.meta.course_reader import read_course
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.runtime.text import Document

_COMMENT = re.compile(r"/\*.*?\*/|^[ \t]*(?://|#)[^\n]*", re.S | re.M)
_ARROW_RULE = re.compile(r"^[^\n'\"{]*?'*[^\S\n]*(?:->|→|⟶|::=)", re.M)
_COLON_RULE = re.compile(r"^[ \t]*[\w.'-]+\s*:(?!:=)(?!\s*[A-Z]\w*'*\s*(?:->|→|⟶|::=)[^;\n]*$)", re.M)


def read_grammar(document: Document, kinds: Collection[str] = (), prefers_c: bool = False) -> GrammarSpec:
    """A %% line means bison notation. Without one, the first rule decides: an arrow, or a colon."""
    text = _COMMENT.sub("", document.text)
    arrow, colon = _ARROW_RULE.search(text), _COLON_RULE.search(text)
    if arrow and not re.search(r"(?m)^[ \t]*%[%{]", text) and (not colon or arrow.start() <= colon.start()):
        return read_course(document)
    return read_bison(document, kinds, prefers_c)
