"""`%include "file"`. The files become one text before a spec is read, so every later step sees one spec.

A file's declarations take the place of the line. Its rules come after those of the file that includes it, whose first
rule thus stays the first, and its last section before that file's.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Literal

from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import FileError, ToolkitError, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import offering
from toolkit.text.joined import Excerpt, JoinedDocument, main_text

Read = Callable[[str], Document]
_Kind = Literal["declarations", "include", "start", "first %%", "rules", "second %%", "code"]

_BLOCK = r"^[ \t]*%\{(?:[^\n]*%\}|[\s\S]*?(?:\n[ \t]*%\}|%\}(?=[ \t]*\n)))"
_INCLUDE = r"(?P<include>^[ \t]*%include(?![\w-])[^\n]*\n?)"
_SCANNER_MARKS = rf"{_BLOCK}|^[ \t]*/\*[\s\S]*?\*/|{_INCLUDE}|(?P<separator>^[ \t]*%%)"
_GRAMMAR_MARKS = rf"""{_BLOCK}|{_INCLUDE}|(?P<start>^[ \t]*%start\b[^\n%]*)|(?P<separator>%%)
    |(?P<head>^(?=[ \t]*(?:%inline\s+)?(?:<[^<>\n]+>|[\w.'’-]+)(?:\([\w\s,.-]*\)|\[[\w.-]+\])*\s*(?::|=|-+>|[→⟶])))
    |/\*[\s\S]*?\*/|(?://|\#[ ])[^\n]*
    |\"{{3}}[\s\S]*?\"{{3}}|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'|(?P<brace>[{{}}])"""
_LINE = r"""[ \t]*%include[ \t]*("[^"\n\0]+"|'[^'\n\0]+')[ \t;]*(?:(?://|#).*|/\*.*\*/)?\s*"""


def with_includes(document: Document, is_scanner: bool, read: Read) -> Document:
    """A document that includes nothing is given back. One that is no file looks in the current folder."""
    if "%include" not in document.text or isinstance(document, JoinedDocument):
        return document
    gathering = _Gathering(is_scanner, read)
    gathering.add(document, [])
    return JoinedDocument(gathering.excerpts(), gathering.files) if gathering.paths else document


def included_paths(document: Document, is_scanner: bool, read: Read) -> list[str]:
    """Up to the first fault, with the file that is missing if that is the fault."""
    gathering = _Gathering(is_scanner, read)
    with suppress(ToolkitError):
        gathering.add(document, [])
    return gathering.paths


def end_of_declarations(document: Document, is_scanner: bool) -> Span | None:
    """In the file that includes the others: where its first %% starts, or else its first rule."""
    parts = _parts(main_text(document), is_scanner)
    return next((span._replace(end=span.start) for kind, span in parts if kind in ("first %%", "rules")), None)


class _Gathering:
    def __init__(self, is_scanner: bool, read: Read) -> None:
        self.files: list[Document] = []
        self.paths: list[str] = []  # as each %include gives it
        self._is_scanner = is_scanner
        self._read = read
        self._seen: set[str] = set()
        self._has_start = False
        self._sections: dict[_Kind, list[Span]] = {
            kind: [] for kind in ("declarations", "first %%", "rules", "second %%", "code")
        }

    def excerpts(self) -> list[Excerpt]:
        """Each ends a line, unless the next one goes on from it."""
        spans = [span for kind, found in self._sections.items() for span in (found[:1] if "%%" in kind else found)]
        excerpts = []
        for span, following in zip(spans, [*spans[1:], None], strict=True):
            goes_on = following and (following.document, following.start) == (span.document, span.end)
            ending = "" if goes_on or span.text.endswith("\n") else "\n"
            excerpts.append(Excerpt(span.text + ending, span.document, span.start))
        return excerpts or [Excerpt("", self.files[0], 0)]

    def add(self, file: Document, around: list[Document]) -> None:
        """`around` are the files that lead to it. The outermost with a rule or a %start says where to start."""
        self.files.append(file)
        self._seen.add(os.path.realpath(file.name))
        parts = [(kind, span) for kind, span in _parts(file, self._is_scanner) if span.start < span.end]
        if self._is_scanner and around:
            parts = list(_only_definitions(parts))
        keeps_start = not self._has_start
        self._has_start |= any(kind in ("start", "rules") and span.text.strip() for kind, span in parts)
        self._sections["rules"] += (span for kind, span in parts if kind == "rules")
        for kind, span in parts:
            if kind == "include":
                self._include(span, [*around, file])
            elif kind == "start":
                self._sections["declarations"] += [span] if keeps_start else []
            elif kind != "rules":
                self._sections[kind].append(span)

    def _include(self, line: Span, around: list[Document]) -> None:
        found = re.fullmatch(_LINE, line.text)
        if not found:
            word = line.part(line.text.index("%"), len(line.text.rstrip()))
            help = say("as in {example}", example='%include "common.l"' if self._is_scanner else '%include "common.g"')
            if bare := re.fullmatch(r"%include[ \t]+(<?([\w./-]+)>?)", word.text):
                help = offering(help, word.part(*bare.span(1)), f'"{bare[2]}"')
            raise spec_error(say("%include takes the name of one file, between quotes"), word, help)
        name, path = line.part(*found.span(1)), str(Path(line.document.name).parent / found[1][1:-1])
        self.paths.append(path)
        chain = [os.path.realpath(each.name) for each in around]
        if (real := os.path.realpath(path)) in chain:
            cycle = " → ".join([*(each.name for each in around[chain.index(real) :]), path])
            raise spec_error(say("{name} includes itself: {cycle}", name=path, cycle=cycle), name)
        if len(around) > limits.INCLUDE_NESTING:
            raise spec_error(
                say("files include one another more than {limit} deep", limit=limits.INCLUDE_NESTING), name
            )
        if real not in self._seen:
            self.add(self._file(path, name), around)

    def _file(self, path: str, name: Span) -> Document:
        if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113
            raise spec_error(say("{path} is not a file", path=path), name)
        try:
            return self._read(path)
        except FileError as error:
            if error.diagnostics[0].span:
                raise
            help = say("the name is relative to the file that includes it")
            raise spec_error(error.diagnostics[0].message, name, help) from None


def _only_definitions(parts: list[tuple[_Kind, Span]]) -> Iterator[tuple[_Kind, Span]]:
    for kind, span in parts:
        if kind == "rules" and (rule := re.search(r"[^\s%]", span.text)):
            help = say("the order of a scanner's rules matters, so they all stand in its own file")
            raise spec_error(
                say("a file that a scanner includes holds only definitions"), span.part(*rule.span()), help
            )
        if kind in ("declarations", "include"):
            yield kind, span


def _parts(file: Document, is_scanner: bool) -> Iterator[tuple[_Kind, Span]]:
    """All its text, in order. In a scanner, all that follows the first %% counts as rules."""
    section: _Kind = "declarations"
    position = depth = 0
    for mark in re.finditer(_SCANNER_MARKS if is_scanner else _GRAMMAR_MARKS, file.text, re.M | re.X):
        kind = mark.lastgroup
        if kind == "brace" and section == "declarations":
            depth += 1 if mark[0] == "{" else -1
        if kind in (None, "brace") or depth > 0 or (kind == "head" and section == "rules"):
            continue
        yield section, Span(file, position, mark.start())
        position, span = mark.end(), Span(file, *mark.span())
        if kind == "head":
            section = "rules"
        elif kind != "separator":
            yield "include" if kind == "include" else "start", span
        elif section == "declarations":
            yield "first %%", span
            section = "rules"
            if is_scanner:
                break
        else:
            yield "second %%", span
            section = "code"
            break
    yield section, Span(file, position, len(file))
