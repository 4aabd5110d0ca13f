"""Where a line comes from, if not from the file that was read: several .l files are joined, and -M renames folders."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence

from toolkit.backends.c.source import string
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span


def with_places(source: bytes, name: str, place: Callable[[int], tuple[str, int]]) -> bytes:
    """C code in which each `#line` about the file `name` gives the `place` of its line instead."""

    def moved(mark: re.Match[bytes]) -> bytes:
        new_name, line = place(int(mark[1]))
        return f"#line {line} {string(os.fsencode(new_name))}".encode()

    return re.sub(rb"(?m)^#line (\d+) %b$" % re.escape(string(os.fsencode(name)).encode()), moved, source)


class JoinedFiles:
    """Files that are read as one, which bears the name of the first."""

    def __init__(self, parts: Sequence[Document]) -> None:
        self._parts = parts
        self.whole = parts[0]
        if len(parts) > 1:
            encoding = next((part.encoding for part in parts if not part.text.isascii()), "utf-8")
            self.whole = Document("".join(part.text for part in parts), parts[0].name, encoding)

    def located(self, diagnostic: Diagnostic) -> Diagnostic:
        span = diagnostic.span
        if span is None or span.document is not self.whole:
            return diagnostic
        start = span.start
        for part in self._parts:
            if start < len(part) or part is self._parts[-1]:
                break
            start -= len(part)
        return diagnostic._replace(span=Span(part, start, min(start + span.end - span.start, len(part))))

    def marked(self, source: bytes) -> bytes:
        return with_places(source, self.whole.name, self._place) if len(self._parts) > 1 else source

    def _place(self, line: int) -> tuple[str, int]:
        for part in self._parts[:-1]:
            length = part.text.count("\n")
            if line <= length:
                return part.name, line
            line -= length
        return self._parts[-1].name, line
