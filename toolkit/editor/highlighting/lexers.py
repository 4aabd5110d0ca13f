"""The classes that pyproject.toml gives to Pygments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer

Coloured = Iterator[tuple[int, Any, str]]  # an offset, a type of token and a text

_GLANCE = 20_000  # characters, which are enough to tell the sort of a file with no sections
_SECTIONS = r"(?m)^%%[ \t\r]*$"
_COLON_RULE = r"(?m)^[ \t]*[^\W\d][\w.'-]*+(?:\([\w ,]*\))?\s*:(?![:=])"
_COMMENT = r"(?ms)/\*.*?(?:\*/|\Z)|^[ \t]*(?://|#|%)[^\n]*"


class ScannerLexer(Lexer):
    """A scanner in flex's notation, with actions in Python or C."""

    name = "Scanner (toolkit, flex)"
    aliases = ("toolkit-lex", "lex", "flex")
    filenames = ("*.l", "*.lex", "*.flex")
    mimetypes = ("text/x-lex",)

    def get_tokens_unprocessed(self, text: str) -> Coloured:
        from toolkit.editor.highlighting.brush import coloured
        from toolkit.editor.highlighting.scanner import paint_scanner

        return coloured(text, paint_scanner)

    @staticmethod
    def analyse_text(text: str) -> float:
        if not re.search(_SECTIONS, text) or _is_yacc(text):
            return 0
        return 0.9 if re.search(r"(?m)^%(?:option|[xs]) |\b(?:yytext|ECHO)\b|^[\[\"{].*\breturn\b", text) else 0


class BisonLexer(Lexer):
    """A grammar in bison's notation, with EBNF, and with actions in Python or C."""

    name = "Grammar (toolkit, bison)"
    aliases = ("toolkit-yacc", "yacc", "bison")
    filenames = ("*.y", "*.yy", "*.ypp", "*.g")
    mimetypes = ("text/x-yacc", "text/x-bison")

    def get_tokens_unprocessed(self, text: str) -> Coloured:
        from toolkit.editor.highlighting.bison import paint_bison
        from toolkit.editor.highlighting.brush import coloured

        return coloured(text, paint_bison)

    @staticmethod
    def analyse_text(text: str) -> float:
        if _is_yacc(text):
            return 0.9
        rules = re.sub(_COMMENT, "", text[:_GLANCE]).strip()
        return 0.01 if re.match(_COLON_RULE, rules) and re.search(r"(?m)\||;\s*$", rules) else 0


class CourseLexer(Lexer):
    """A grammar with arrows, as a course writes it. Like a .g file, it may be in bison's notation instead."""

    # Where nothing tells, Pygments takes the last class by name: a .g file then stays with its GAPLexer.
    name = "Grammar (toolkit)"
    aliases = ("toolkit-grammar", "toolkit-course", "grammar")
    filenames = ("*.g",)

    def get_tokens_unprocessed(self, text: str) -> Coloured:
        from toolkit.editor.highlighting.bison import paint_bison
        from toolkit.editor.highlighting.brush import coloured
        from toolkit.editor.highlighting.course import is_course, paint_course

        return coloured(text, paint_course if is_course(text) else paint_bison)

    @staticmethod
    def analyse_text(text: str) -> float:
        lines = [line for line in re.sub(_COMMENT, "", text[:_GLANCE]).splitlines() if line.strip()]
        head = r"\s*(?:\(?\w{1,3} ?[.:)] *)?(?:<[^<>]+>|[\w'’′-]+?) *(?:--?>|[→⟶]|::=|=(?=.*[|\"].*[.;]\s*$))"
        rules = sum(bool(re.match(head, line[:500])) for line in lines)
        continuations = sum(line.lstrip().startswith("|") for line in lines)
        return 0.02 if rules and 2 * (rules + continuations) >= len(lines) else 0


def _is_yacc(text: str) -> bool:
    """Its second section opens with a rule."""
    sections = re.split(_SECTIONS, text, maxsplit=1)
    return len(sections) > 1 and bool(re.match(_COLON_RULE, re.sub(_COMMENT, "", sections[1][:_GLANCE]).strip()))
