"""The blocks of code in a .l file, and the ends of lines that flex ignores. Every section has both."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from toolkit.spec.lex.errors import looks_like_rule
from toolkit.spec.lexis import Language, blanked, is_blank
from toolkit.spec.syntax import Leaf, Node, leaves, span_of
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, set_apart, start_of_line, with_fixes, with_its_room
from toolkit.text.log import DiagnosticLog


class SectionReader:
    """What the readers of the sections share."""

    def __init__(self, whole: Span, language: Language, log: DiagnosticLog) -> None:
        self._whole = whole
        self._language = language
        self._log = log

    def span(self, leaf: Leaf) -> Span:
        return span_of(leaf, self._whole)

    def trimmed(self, leaf: Leaf) -> Span:
        return self.span(leaf).part(len(leaf) - len(leaf.lstrip()), len(leaf.rstrip()))

    def warn_of_remarks(self, node: Node) -> None:
        for leaf in leaves(node, "REMARK"):
            if not is_blank(self.span(leaf)):
                self._warn_of_ignored(self.trimmed(leaf))

    def add_code(self, blocks: list[Span], leaf: Leaf) -> None:
        span = self.span(leaf)
        if leaf.type == "BLOCK":
            blocks.append(self.without_title(span.part(leaf.index("%{") + 2, len(leaf) - 2)))
        elif blocks and is_blank(Span(span.document, blocks[-1].end, span.start)):
            blocks[-1] = blocks[-1]._replace(end=span.end)  # indented lines in a row are one block
        else:
            blocks.append(span)

    def without_title(self, code: Span) -> Span:
        """flex ignores what follows `%{` or `%%` on its line, and lab files write titles there."""
        first_line = code.text.partition("\n")[0]
        words = blanked(first_line, "c").strip()
        if self._language == "python" or not words or re.search(r"^#|[;{}]$|\w\(.*\)$", words):
            return code
        self._warn_of_ignored(code.part(0, len(first_line)))
        return code._replace(start=code.start + len(first_line))

    def _warn_of_ignored(self, span: Span) -> None:
        help = with_fixes(say("move it to its own line"), partial(_mending_remark, span))
        self._log.warning(say("the rest of this line is ignored"), span, help)


def _mending_remark(remark: Span) -> Iterator[Fix]:
    """On its own line, a title would be read as code or as a rule."""
    text = remark.text.strip()
    if start_of_line(remark).text.strip() == "%%" and looks_like_rule(text, ()):
        yield say("Move it to its own line"), [(with_its_room(remark), "\n" + text)]
    elif "*/" not in text:
        yield say("Make it a comment"), [set_apart(remark, f"/* {text} */")]
