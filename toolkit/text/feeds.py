"""Texts as streams, which deliver what has arrived without waiting for more."""

from __future__ import annotations

import io

from toolkit.text.documents import Document


class Feed(io.TextIOBase):
    """A stream whose `read` returns what has arrived, without waiting for more."""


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
