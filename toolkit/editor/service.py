"""What an editor may ask about its files, and the answers. Places are offsets and spans: no protocol is in sight."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Edit

# Editors' themes know these names.
ColourKind = Literal[
    "keyword",
    "comment",
    "string",
    "number",
    "regexp",
    "operator",
    "variable",
    "function",
    "enumMember",
    "macro",
    "namespace",
    "parameter",
    "type",
    "property",
]


@dataclass(frozen=True)
class Desk:
    """The editor at one moment. A file's name is its path, or its URI if it has none; its lines end with `\\n`."""

    documents: Mapping[str, Document] = field(default_factory=dict)  # those that are open, the last edited first
    language_ids: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)  # the section `toolkit`
    folders: Sequence[str] = ()  # of the workspace


class Colour(NamedTuple):
    span: Span
    kind: ColourKind


class Completion(NamedTuple):
    """`text` takes the place of `replaced`, or else of what the editor takes for the word at the cursor."""

    text: str
    kind: ColourKind
    detail: str = ""
    replaced: Span | None = None


class Hover(NamedTuple):
    """A piece of a spec, then lines of plain text."""

    span: Span
    code: str
    lines: Sequence[str] = ()


class OutlineEntry(NamedTuple):
    """A line of the outline. `whole` contains `name`."""

    name: Span
    whole: Span
    kind: ColourKind
    detail: str = ""


class Refusal(Exception):
    """It says to the user why a request is not met."""


class Service:
    """A server offers only what a subclass overrides. An unchanged file is the same `Document` from desk to desk."""

    completion_triggers: Sequence[str] = ()

    def greeting(self) -> str:
        """Shown once, when the editor has connected."""
        return ""

    def diagnostics(self, desk: Desk) -> Iterable[tuple[str, Sequence[Diagnostic]]]:
        """All those of each file, by its name. A file that is left out has none.

        This alone runs in another thread, and the next edit stops it, wherever it is, with a BaseException.
        """
        return ()

    def colours(self, desk: Desk, document: Document) -> Iterable[Colour]:
        """In order, and with no overlap."""
        return ()

    def folds(self, desk: Desk, document: Document) -> Iterable[Span]:
        return ()

    def outline(self, desk: Desk, document: Document) -> Iterable[OutlineEntry]:
        return ()

    def completions(self, desk: Desk, document: Document, offset: int) -> Iterable[Completion]:
        return ()

    def hover(self, desk: Desk, document: Document, offset: int) -> Hover | None:
        return None

    def definitions(self, desk: Desk, document: Document, offset: int) -> Iterable[Span]:
        return ()

    def references(self, desk: Desk, document: Document, offset: int, with_definitions: bool) -> Iterable[Span]:
        return ()

    def renamable(self, desk: Desk, document: Document, offset: int) -> Span:
        """The name that `rename` would change."""
        raise Refusal

    def rename(self, desk: Desk, document: Document, offset: int, name: str) -> Iterable[Edit]:
        raise Refusal
