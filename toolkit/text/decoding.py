"""Bytes to text, whatever editor saved them."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Callable
from typing import BinaryIO

from toolkit.text.diagnostics import Diagnostic, FileError
from toolkit.text.documents import Document, Span
from toolkit.text.feeds import Feed

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_GUESSES = {"cp1252": "Windows-1252", "latin-1": "Latin-1"}
_ENCODINGS = "usual ones are utf-8, cp1252, cp850, mac-roman and gbk"

Tell = Callable[[Diagnostic], object]


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark gives itself away by its zeros."""
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(head) >= 8 and max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(
    data: bytes, name: str, encoding: str | None = None, raw: bool = False, tell: Tell | None = None
) -> Document:
    """The text of a file, with every line end read as `\\n`. `tell` hears of a guess, which `encoding` overrules.

    Raw, it is UTF-8 or `encoding`, in which other bytes and all line ends stay as they are.
    """
    if raw:
        return Document(_decoded(data, name, encoding or "utf-8", "surrogateescape"), name, encoding or "utf-8")
    if known := _marked(data) or encoding or _wide(data):
        return Document(with_newlines(_decoded(data, name, known, "strict")), name, codecs.lookup(known).name)
    try:
        return Document(with_newlines(data.decode()), name)
    except UnicodeDecodeError as error:
        guess = "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"  # which lacks these five
        document = Document(with_newlines(data.decode(guess)), name, guess)
        culprit = len(with_newlines(data[: error.start].decode(guess)))
    if tell:
        tell(_guessed("this file", guess, Span(document, culprit, culprit + 1)))
    return document


def _decoded(data: bytes, name: str, encoding: str, errors: str) -> str:
    try:
        return data.decode(encoding, errors)
    except LookupError:
        raise FileError(Diagnostic(f"there is no encoding {encoding}", help=_ENCODINGS)) from None
    except UnicodeError as error:
        line = with_newlines(data[: getattr(error, "start", 0)].decode(encoding, "replace")).count("\n") + 1
        raise FileError(Diagnostic(f"cannot read {name}: line {line} is not {encoding} text")) from None


def _guessed(subject: str, encoding: str, span: Span | None) -> Diagnostic:
    message = f"{subject} is not UTF-8, so it was read as {_GUESSES[encoding]}"
    return Diagnostic(message, span, f"if that is wrong, give --encoding; {_ENCODINGS}", "note")


class ByteFeed(Feed):
    """A binary stream as text, delivered as it arrives, and read as `decode` would."""

    def __init__(
        self, stream: BinaryIO, name: str, raw: bool, encoding: str | None = None, tell: Tell | None = None
    ) -> None:
        self.name = name
        self._read = getattr(stream, "read1", stream.read)
        self._stream = stream
        self._raw, self._encoding, self._tell = raw, encoding, tell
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
            self._encoding = self._encoding if self._raw else _marked(data) or self._encoding or _wide(data)
            _decoded(b"a" * 4, self.name, self._encoding or "utf-8", "ignore")  # refuses an unknown one
            errors = "surrogateescape" if self._raw else "strict"
            self._decoder = codecs.getincrementaldecoder(self._encoding or "utf-8")(errors)
        try:
            return self._decoder.decode(data, not data)
        except UnicodeError as error:
            if self._encoding or not isinstance(error, UnicodeDecodeError):
                raise FileError(Diagnostic(f"cannot read {self.name}: it is not {self._encoding} text")) from None
            if self._tell:
                self._tell(_guessed(self.name, "cp1252", None))
            self._decoder = codecs.getincrementaldecoder("cp1252")("surrogateescape")
            return self._decoder.decode(error.object)
