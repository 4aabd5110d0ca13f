"""The text of open files, and places in it, as the editor counts them.

For an editor, only LF, CRLF and CR end a line, and a column counts the code units of the encoding agreed on.
"""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lsprotocol import types

from toolkit.text.decoding import with_newlines
from toolkit.text.documents import Document, Span
from toolkit.text.joined import in_its_file

_LINE_END = re.compile(r"\r\n?|\n")
_MARK = "\ufeff"  # of the byte order
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def name_of(uri: str) -> str:
    parts = urlsplit(uri)
    if parts.scheme != "file":
        return uri
    host = "" if parts.netloc in ("", "localhost") else f"//{parts.netloc}"
    return os.path.normpath(host + url2pathname(parts.path))


def _width(text: str, encoding: str) -> int:
    if text.isascii():
        return len(text)
    codec, unit = _CODECS[encoding]
    return len(text.encode(codec, "surrogatepass")) // unit


class Lines:
    def __init__(self, text: str, encoding: str) -> None:
        self._text = text
        self._encoding = encoding

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(end.end() for end in _LINE_END.finditer(self._text))]

    def _line(self, number: int) -> str:
        end = self._starts[number + 1] if number + 1 < len(self._starts) else None
        return self._text[self._starts[number] : end].rstrip("\r\n")

    def offset(self, position: types.Position) -> int:
        """A place past the end of a line is its end."""
        if position.line >= len(self._starts):
            return len(self._text)
        line = self._line(position.line)
        columns = range(1, len(line) + 1)
        column = bisect_right(columns, position.character, key=lambda each: _width(line[:each], self._encoding))
        return self._starts[position.line] + column

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        return types.Position(line, _width(self._text[self._starts[line] : offset], self._encoding))


_lines_of = lru_cache(32)(Lines)


@dataclass(frozen=True)
class OpenFile:
    uri: str
    language_id: str
    version: int
    text: str  # as the editor has it

    @cached_property
    def document(self) -> Document:
        """As if it had been read from a file."""
        return Document(with_newlines(self.text.removeprefix(_MARK)), name_of(self.uri))

    @cached_property
    def mark(self) -> str:
        return _MARK if self.text.startswith(_MARK) else ""

    def changed(self, change: types.TextDocumentContentChangeEvent, version: int, encoding: str) -> OpenFile:
        text = change.text
        if isinstance(change, types.TextDocumentContentChangePartial):
            lines = Lines(self.text, encoding)
            start, end = sorted([lines.offset(change.range.start), lines.offset(change.range.end)])
            text = self.text[:start] + text + self.text[end:]
        return replace(self, version=version, text=text)


@dataclass(frozen=True)
class Places:
    """Turns spans into the editor's terms, and back."""

    files: Mapping[str, OpenFile]  # by name
    encoding: str

    def uri(self, name: str) -> str:
        return self.files[name].uri if name in self.files else Path(name).absolute().as_uri()

    def offset(self, document: Document, position: types.Position) -> int:
        mark = self._mark(document)
        return max(_lines_of(mark + document.text, self.encoding).offset(position) - len(mark), 0)

    def range(self, span: Span) -> types.Range:
        document, start, end = in_its_file(span)
        mark = self._mark(document)
        lines = _lines_of(mark + document.text, self.encoding)
        return types.Range(lines.position(start + len(mark)), lines.position(end + len(mark)))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(in_its_file(span).document.name), self.range(span))

    def with_line_ends(self, text: str, name: str) -> str:
        """Those of the file that it is to go into."""
        end = _LINE_END.search(self.files[name].text) if name in self.files else None
        return text.replace("\n", end[0]) if end else text

    def _mark(self, document: Document) -> str:
        return self.files[document.name].mark if document.name in self.files else ""
