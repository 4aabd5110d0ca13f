"""The window that a scanner moves over one input."""

from __future__ import annotations

import codecs
from typing import Any

from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed, Feed

CHUNK = 1 << 14


class Buffer:
    """`text[pos:]` is read but not yet scanned, and `text[0]` is at offset `base` of the document."""

    def __init__(self, file: Any, keep_text: bool) -> None:
        self._keep_text = keep_text
        self.restart(file)

    def restart(self, file: Any) -> None:
        self.text = ""
        self.pos = 0
        self.at_line_start = True
        self.lines_dropped = 0
        self.frontier = -1  # the furthest offset where a match has started
        self.counted = 0  # yylineno includes the line ends before this position
        self.doubt = 0  # a match failed after reading up to here, so the next ones might too
        self.dead_ends: set[int] = set()
        self.file = file
        self.ended = False
        self.base = 0
        self._decode = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode
        if isinstance(file, DocumentFeed):
            self.document = file.document
            self.base += file.offset
        else:
            self.document = Document("", str(getattr(file, "name", "<input>")))

    def fill(self) -> bool:
        """Drop the scanned text and read on. False at the end of the input."""
        if self.ended:
            return False
        rest = self.text[self.pos :]
        chunks = [self._read()]
        # Doubling keeps a huge token linear, since each fill scans it again from its start.
        missing = len(rest) - CHUNK
        while chunks[-1] and missing > 0:
            chunks.append(self._read())
            missing -= len(chunks[-1])
        self.ended = not chunks[-1]
        if chunks[0]:
            self.lines_dropped += self.text.count("\n", 0, self.pos)
            self._replace(rest + "".join(chunks), self.base + self.pos)
        return bool(chunks[0])

    def unread(self, text: str) -> None:
        """Make `text` the next thing to scan."""
        if self.text.endswith(text, 0, self.pos):
            self.pos = self.counted = self.pos - len(text)
        else:
            self.lines_dropped += self.text.count("\n", 0, self.pos) - text.count("\n")
            self._replace(text + self.text[self.pos :], self.base + self.pos - len(text))

    def place(self, start: int) -> tuple[Document, int, int]:
        """From an offset of the document up to the scanning position. Text pushed back has no offset."""
        end = max(self.base + self.pos, 0)
        return self.document, min(max(start, 0), end), end

    def _replace(self, text: str, base: int) -> None:
        self.text, self.base = text, base
        self.pos = self.counted = self.doubt = 0
        self.dead_ends.clear()

    def _read(self) -> str:
        file = self.file
        while True:
            # A pipe or a terminal must be answered line by line.
            whole = isinstance(file, Feed) or not hasattr(file, "seekable") or file.seekable()
            data = file.read(CHUNK) if whole else file.readline(CHUNK)
            chunk = data if isinstance(data, str) else self._decode(data, not data)
            if chunk or not data:
                break
        if self._keep_text and not isinstance(file, DocumentFeed):
            self.document.extend(chunk)
        return chunk
