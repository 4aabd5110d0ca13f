"""Texts as streams, which deliver what has arrived without waiting for more."""

from __future__ import annotations

import codecs
import io
from typing import BinaryIO

from toolkit.text.catalogue import say
from toolkit.text.decoding import Tell, decode_as, guess_note, marked_encoding, wide_encoding
from toolkit.text.diagnostics import Diagnostic, FileError
from toolkit.text.documents import Document


class Feed(io.TextIOBase):
    """A stream whose `read` returns what has arrived, without waiting for more."""

    def would_wait(self) -> bool:
        """Whether it knows that nothing has arrived."""
        return False


class DocumentFeed(Feed):
    """A text that is already in memory, as `yyin`."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.offset = 0

    def read(self, size: int | None = -1, /) -> str:
        end = None if size is None or size < 0 else self.offset + size
        chunk = self.document.text[self.offset : end]
        self.offset += len(chunk)
        return chunk

    def readline(self, size: int | None = -1, /) -> str:  # type: ignore[override]
        return self.read(self.document.text.find("\n", self.offset) + 1 - self.offset or -1)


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
            self._encoding = (
                self._encoding if self._raw else marked_encoding(data) or self._encoding or wide_encoding(data)
            )
            decode_as(b"a" * 4, self.name, self._encoding or "utf-8", "ignore")  # refuses an unknown one
            errors = "surrogateescape" if self._raw else "strict"
            self._decoder = codecs.getincrementaldecoder(self._encoding or "utf-8")(errors)
        try:
            return self._decoder.decode(data, not data)
        except UnicodeError as error:
            if self._encoding or not isinstance(error, UnicodeDecodeError):
                raise FileError(
                    Diagnostic(
                        say("cannot read {name}: it is not {encoding} text", name=self.name, encoding=self._encoding)
                    )
                ) from None
            if self._tell:
                self._tell(guess_note(self.name, "cp1252", None))
            self._decoder = codecs.getincrementaldecoder("cp1252")("surrogateescape")
            return self._decoder.decode(error.object)
