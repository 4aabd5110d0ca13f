"""Bytes to text, whatever editor saved them."""

from __future__ import annotations

import codecs
import io
from typing import BinaryIO

from toolkit.runtime.buffer import Feed
from toolkit.runtime.errors import Diagnostic, FileError
from toolkit.runtime.text import Document, Span

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_GUESSES = {"cp1252": "Windows-1252", "latin-1": "Latin-1"}


def _announced(data: bytes) -> str | None:
    """The encoding that the first bytes give away: a byte-order mark, or the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(head) >= 8 and max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes, name: str) -> Document:
    """The text of a file, with every line end read as `\\n`."""
    announced = _announced(data)
    for encoding in [announced] if announced else ["utf-8", *_GUESSES]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return Document(with_newlines(text), name, encoding)
    raise FileError(Diagnostic(f"cannot read {name}: it starts as {announced} text, but is damaged further on"))


def encoding_notes(document: Document) -> list[Diagnostic]:
    """A note at the first accent, if the encoding was a guess."""
    if document.encoding not in _GUESSES:
        return []
    first = next(index for index, char in enumerate(document.text) if not char.isascii())
    message = f"this file is not UTF-8, so it was read as {_GUESSES[document.encoding]}"
    return [Diagnostic(message, Span(document, first, first + 1), severity="note")]


class ByteFeed(Feed):
    """A binary stream as text, delivered as it arrives.

    Raw, it is UTF-8 in which other bytes and all line ends pass through. Else it is read as `decode` would.
    """

    def __init__(self, stream: BinaryIO, name: str, raw: bool) -> None:
        self.name = name
        self._read = getattr(stream, "read1", stream.read)
        self._stream = stream
        self._raw = raw
        self._decoder: codecs.IncrementalDecoder | None = None
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=not raw)
        self._pending = ""

    def read(self, size: int | None = -1, /) -> str:
        if size is None or size < 0:
            return "".join(iter(lambda: self.read(1 << 16), ""))
        while not self._pending:
            data = self._read(1 << 14)
            self._pending = self._line_ends.decode(self._decode(data), not data)
            if not data:
                break
        text, self._pending = self._pending[:size], self._pending[size:]
        return text

    def isatty(self) -> bool:
        return self._stream.isatty()

    def readline(self, size: int | None = -1, /) -> str:  # type: ignore[override]
        text = ""
        while "\n" not in text and (chunk := self.read(1 << 14)):
            text += chunk
        line, end, rest = text.partition("\n")
        self._pending = rest + self._pending
        return line + end

    def _decode(self, data: bytes) -> str:
        if self._decoder is None:
            encoding = None if self._raw else _announced(data)
            errors = "surrogateescape" if self._raw else "replace" if encoding else "strict"
            self._decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
        try:
            return self._decoder.decode(data, not data)
        except UnicodeDecodeError as error:
            self._decoder = codecs.getincrementaldecoder("cp1252")("surrogateescape")
            return self._decoder.decode(error.object)
