"""Several files that are read as one text, in which every place is still that of its own file."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from toolkit.text.documents import Document, Span


class Excerpt(NamedTuple):
    """The `text` that stands at `start` in a file."""

    text: str
    file: Document
    start: int


class JoinedDocument(Document):
    """It bears the name of the first of its `files`."""

    def __init__(self, excerpts: Sequence[Excerpt], files: Sequence[Document]) -> None:
        encoding = next((file.encoding for file in files if not file.text.isascii()), files[0].encoding)
        super().__init__("".join(each.text for each in excerpts), files[0].name, encoding)
        self.excerpts = excerpts
        self.files = files
        self._starts = [0, *accumulate(len(each.text) for each in excerpts[:-1])]

    def __reduce__(self) -> tuple[Any, ...]:
        return JoinedDocument, (self.excerpts, self.files)

    def position(self, offset: int) -> tuple[int, int]:
        file, offset = self._source(offset)
        return file.position(offset)

    def _source(self, offset: int) -> tuple[Document, int]:
        index = max(bisect_right(self._starts, offset) - 1, 0)
        _, file, start = self.excerpts[index]
        return file, min(start + offset - self._starts[index], len(file))

    def cut(self, span: Span) -> Iterator[Span]:
        start = span.start
        for end in self._starts:
            if start < end < span.end and self._source(end)[0] is not self._source(start)[0]:
                yield Span(self, start, end)
                start = end
        yield Span(self, start, span.end)


def files_of(*documents: Document | None) -> list[Document]:
    """Those that the documents were read from."""
    present = (each for each in documents if each is not None)
    return [file for each in present for file in (each.files if isinstance(each, JoinedDocument) else [each])]


def main_text(document: Document) -> Document:
    """The file that includes the others. One that is alone stays as it was read, with what was blanked in it."""
    first, *others = files_of(document)
    return first if others else document


def end_to_end(documents: Sequence[Document]) -> Document:
    if len(documents) == 1:
        return documents[0]
    excerpts: list[Excerpt] = []
    for each in documents:
        excerpts += each.excerpts if isinstance(each, JoinedDocument) else [Excerpt(each.text, each, 0)]
    return JoinedDocument(excerpts, files_of(*documents))


def by_file(span: Span) -> list[Span]:
    """The same text, cut wherever another file starts."""
    return list(span.document.cut(span)) if isinstance(span.document, JoinedDocument) else [span]


def in_its_file(span: Span) -> Span:
    if not isinstance(span.document, JoinedDocument):
        return span
    file, start = span.document._source(span.start)
    return Span(file, start, min(start + span.end - span.start, len(file)))


def is_included(span: Span) -> bool:
    return in_its_file(span).document is not files_of(span.document)[0]
