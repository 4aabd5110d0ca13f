"""Finds the brace that has no partner in a spec's C code, which a compiler reports far from it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

_DIRECTIVE_OR_BRACE = re.compile(r"(?m)^[ \t]*#[ \t]*(?P<directive>\w*)(?P<rest>(?:\\\n|.)*)|[{}]")


def unmatched_brace(code: Iterable[Span]) -> Diagnostic | None:
    """Macros may hold braces, so ask this only about code that has failed to compile."""
    opened: list[Span] = []
    suspects: list[Span] = []  # closed by a brace that is less indented, and so likely another's
    for block in sorted(code, key=lambda each: each.start):
        for brace in _braces(block):
            if brace.text == "{":
                opened.append(brace)
            elif not opened:
                return Diagnostic(
                    say("this '}}' closes nothing"), brace, say("remove it, or add the '{{' that it should close")
                )
            else:
                partner = opened.pop()
                if brace.column - 1 == _indentation(brace) < _indentation(partner):
                    suspects.append(partner)
    if not opened:
        return None
    culprit = next((each for each in suspects if each.start > opened[-1].start), opened[-1])
    return Diagnostic(say("this '{{' is never closed"), culprit, say("add its '}}'"))


def _braces(block: Span) -> Iterator[Span]:
    """Outside macros, and in one branch of each #if."""
    skipping: list[bool] = []  # for each #if that is open
    for found in _DIRECTIVE_OR_BRACE.finditer(blanked(block.text, "c", strings=True)):
        match found["directive"]:
            case None if not any(skipping):
                yield block.part(*found.span())
            case "if" | "ifdef" | "ifndef":
                skipping.append(found["rest"].strip() == "0")
            case "else" | "elif" if skipping:
                skipping[-1] = not skipping[-1]
            case "endif" if skipping:
                skipping.pop()


def _indentation(brace: Span) -> int:
    """Of its line."""
    before = brace.document.text[brace.start - brace.column + 1 : brace.start]
    return len(before) - len(before.lstrip())
