"""The pieces of a text, as `yyin`."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable

from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed


class PieceFeed(DocumentFeed):
    """It calls `wait` when it has nothing to give. If it `is_shared` with the spec's code, no read is short."""

    def __init__(self, wait: Callable[[], None], is_shared: bool) -> None:
        super().__init__(Document(""))
        self.has_ended = False
        self.wait, self.is_shared = wait, is_shared
        self._pieces: deque[str] = deque()
        self._used = 0  # of the first piece
        self._taken: list[str] = []  # by a read that is waiting for the rest

    def add(self, text: str) -> None:
        self.document.extend(text)
        self._pieces.append(text)

    def unread(self) -> str:
        return "".join([*self._taken, "".join(self._pieces)[self._used :]])

    def would_wait(self) -> bool:
        return not self._pieces and not self.has_ended

    def read(self, size: int | None = -1, /) -> str:
        return self._take(sys.maxsize if size is None or size < 0 else size, is_line=False)

    def readline(self, size: int | None = -1, /) -> str:  # type: ignore[override]
        return self._take(sys.maxsize, is_line=True)

    def _take(self, size: int, is_line: bool) -> str:
        parts = self._taken
        while size and not (is_line and parts and parts[-1].endswith("\n")):
            while self.would_wait() and (self.is_shared or not parts):
                self.wait()
            if not self._pieces:
                break
            piece, start = self._pieces[0], self._used
            line_end = piece.find("\n", start) + 1 if is_line else 0
            self._used = line_end or min(start + size, len(piece))
            parts.append(piece[start : self._used])
            size -= len(parts[-1])
            self.offset += len(parts[-1])
            if self._used == len(piece):
                self._pieces.popleft()
                self._used = 0
        self._taken = []
        return "".join(parts)
