"""The part of one input that a scanner has in hand."""

from __future__ import annotations

import codecs
from collections.abc import Callable
from typing import Any

from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed, Feed

CHUNK = 1 << 14  # even of a string, so that the native engine comes back to Python, where threads and Ctrl-C get a turn
FORGETS_AFTER = 1 << 18  # characters of a stream; a shorter one is kept whole
_LOOK_BEHIND = 200  # characters that a message may show before its place


class Starved(BaseException):
    """Raised by a file that has no more text for now. The scanner and the parser can then be called again."""


class Buffer:
    """`text[pos:]` is read but not yet scanned, and `text[0]` is at offset `base` of the input.

    If it `forgets`, a long stream is a series of documents, each of which lives only as long as its tokens do.
    It reads `by_lines` where the spec's code also reads the file, and must find the same rest in any kind of file.
    """

    def __init__(self, file: Any, forgets: bool, by_lines: bool) -> None:
        self._forgets, self._by_lines = forgets, by_lines
        self.restart(file)

    def restart(self, file: Any) -> None:
        """`file` is an open file, or a Document."""
        self.file = file
        self.text = ""
        self.pos = self.base = 0
        self.at_line_start = True
        self.ended = False
        self.frontier = -1  # the furthest offset where a match has started
        self.counted = 0  # yylineno includes the line ends before this position
        self.doubt = 0  # a match failed after reading up to here, so the next ones might too
        self.dead_ends: set[int] = set()
        self.is_in_memory = True
        if type(file) is Document:
            self.document = file
            self.text = file.text[:CHUNK]
            self._offset = len(self.text)
            self.ended = self._offset < CHUNK
        elif isinstance(file, DocumentFeed):
            self.document, self.base = file.document, file.offset
        else:
            self.document, self.is_in_memory = Document("", str(getattr(file, "name", "<input>"))), False
            self._decode: Callable[[bytes, bool], str] = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode

    def fill(self, token_start: int) -> bool:
        """Drop the scanned text and read on. False at the end of the input."""
        rest = self.text[self.pos :]
        chunks = [self._read()]
        # Doubling keeps a huge token linear, since each fill scans it again from its start.
        missing = len(rest) - CHUNK
        while chunks[-1] and missing > 0 and not (isinstance(self.file, Feed) and self.file.would_wait()):
            chunks.append(self._read())
            missing -= len(chunks[-1])
        self.ended = not chunks[-1]
        if chunks[0]:
            self._replace(rest + "".join(chunks), self.base + self.pos)
        if self._forgets and not self.is_in_memory and len(self.document) > FORGETS_AFTER:
            self.document = self.document._sequel(token_start - _LOOK_BEHIND)
        return bool(chunks[0])

    def unread(self, text: str) -> None:
        """Make `text` the next thing to scan."""
        if self.text.endswith(text, 0, self.pos):
            self.pos = self.counted = self.pos - len(text)
        else:
            self._replace(text + self.text[self.pos :], self.base + self.pos - len(text))

    def place(self, start: int) -> tuple[Document, int, int]:
        """From an offset of the input up to the scanning position. Text pushed back has no offset."""
        end = self.base + self.pos
        if 0 <= start <= end:
            return self.document, start, end
        end = max(end, 0)
        return self.document, min(max(start, 0), end), end

    def text_from(self, start: int) -> str:
        """From an offset of the input up to the scanning position."""
        if start >= self.base:
            return self.text[start - self.base : self.pos]
        return self.document._between(start, self.base + self.pos)

    def _replace(self, text: str, base: int) -> None:
        self.text, self.base = text, base
        self.pos = self.counted = self.doubt = 0
        self.dead_ends.clear()

    def _read(self) -> str:
        file = self.file
        if type(file) is Document:
            self._offset += CHUNK
            return file.text[self._offset - CHUNK : self._offset]
        while True:
            # A pipe or a terminal must be answered line by line.
            whole = isinstance(file, Feed) or not hasattr(file, "seekable") or file.seekable()
            data = file.read(CHUNK) if whole and not self._by_lines else file.readline(CHUNK)
            chunk = data if isinstance(data, str) else self._decode(data, not data)
            if chunk or not data:
                break
        if not self.is_in_memory:
            self.document.extend(chunk)
        return chunk
