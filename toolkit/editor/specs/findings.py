"""What has been found in one spec: its names, colours and outline, each at its place in its own file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from toolkit.editor.service import Colour, ColourKind, OutlineEntry
from toolkit.spec.syntax import Leaf
from toolkit.text.documents import Document, Span
from toolkit.text.joined import in_its_file

EntityKind = Literal["nonterminal", "token", "definition", "condition", "parameter", "part"]
Usage = Literal["use", "declaration", "return"]
COLOURS: dict[EntityKind, ColourKind] = {
    "nonterminal": "function",
    "token": "enumMember",
    "definition": "macro",
    "condition": "namespace",
    "parameter": "parameter",
    "part": "parameter",
}


class Entity(NamedTuple):
    """What a name stands for. A part is the `left` of `expr[left]`; it and a parameter belong to one rule."""

    kind: EntityKind
    name: str
    scope: int = 0


class Mention(NamedTuple):
    """`span` is the name alone, and `whole` has its quotes or brackets too."""

    entity: Entity
    span: Span
    whole: Span
    usage: Usage = "use"

    @property
    def is_quoted(self) -> bool:
        return self.whole.text.startswith(("'", '"'))


class ValueUse(NamedTuple):
    """A `$2`, `@$` or `$name`, with the offset of its action in the text that was read."""

    span: Span
    name: str
    action: int


@dataclass
class Findings:
    """Its methods take spans of the `mended` text, whose offsets are those of the `document`."""

    document: Document
    mended: Document
    mentions: list[Mention] = field(default_factory=list)
    colours: list[Colour] = field(default_factory=list)
    outline: list[OutlineEntry] = field(default_factory=list)
    values: list[ValueUse] = field(default_factory=list)
    code: list[Span] = field(default_factory=list)
    doubts: list[tuple[Entity, Span]] = field(default_factory=list)  # where code may or may not mean it

    def span(self, leaf: Leaf) -> Span:
        return Span(self.mended, leaf.start_pos or 0, leaf.end_pos or 0)

    def place(self, span: Span) -> Span:
        size = len(self.document)
        return in_its_file(Span(self.document, min(span.start, size), min(span.end, size)))

    def paint(self, span: Span, kind: ColourKind) -> None:
        if span.start < min(span.end, len(self.document)):
            self.colours.append(Colour(self.place(span), kind))

    def mention(self, entity: Entity, span: Span, usage: Usage = "use", whole: Span | None = None) -> None:
        if span.end <= len(self.document):
            whole = whole or span
            self.mentions.append(Mention(entity, self.place(span), self.place(whole), usage))
            self.paint(whole, "string" if whole.text.endswith(("'", '"')) and whole != span else COLOURS[entity.kind])

    def list_in_outline(self, name: Span, end: int, kind: ColourKind, detail: str = "") -> None:
        if name.start < name.end <= len(self.document):
            whole = name._replace(end=max(end, name.end))
            self.outline.append(OutlineEntry(self.place(name), self.place(whole), kind, detail))

    def blanked_words(self) -> Iterator[Span]:
        """Those that the reader was not shown."""
        for word in re.finditer(r"%?\w+", self.document.text):
            if self.mended.text[word.start() : word.end()].isspace():
                yield Span(self.document, *word.span())


def matches(pattern: str, span: Span, group: int = 0) -> Iterator[Span]:
    return (span.part(*found.span(group)) for found in re.finditer(pattern, span.text))
