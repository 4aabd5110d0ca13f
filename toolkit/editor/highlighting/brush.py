"""Goes through a spec from left to right, and gives each stretch its colour."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from pygments.token import Comment, Punctuation, Text, Whitespace

from toolkit.editor.highlighting.code import ACTION, CODE, coloured_code
from toolkit.spec.language import LanguageChoice, Readings
from toolkit.spec.lexis import code_length, is_blank
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document, Span

BLOCK_COMMENT = r"/\*[\s\S]*?(?:\*/|\Z)"
_MOST_UNCLOSED = 20  # pieces of code whose end is sought in vain, each time through the whole text


@dataclass
class Brush:
    """The language of the `choice` decides where code ends."""

    document: Document
    choice: LanguageChoice
    position: int = 0
    stretches: list[tuple[Span, Any]] = field(default_factory=list)  # each with its type of token
    _unclosed: int = 0

    @property
    def rest(self) -> Span:
        return Span(self.document, self.position, len(self.document))

    @property
    def is_done(self) -> bool:
        return self.position >= len(self.document)

    def sees(self, regex: str) -> re.Match[str] | None:
        return re.compile(regex).match(self.document.text, self.position)

    def paint_to(self, end: int, colour: Any) -> None:
        if end > self.position:
            self.stretches.append((Span(self.document, self.position, end), colour))
            self.position = end

    def paint(self, regex: str, colour: Any, end: int | None = None) -> bool:
        """Whether the regex matches some text here, before `end`."""
        start = self.position
        if found := re.compile(regex).match(self.document.text, start, len(self.document) if end is None else end):
            self.paint_to(found.end(), colour)
        return self.position > start

    def paint_first(self, choices: list[tuple[str, Any]], end: int | None = None) -> None:
        """The first of these that matches, or else one character."""
        if not any(self.paint(regex, colour, end) for regex, colour in choices):
            self.paint_to(self.position + 1, Text)

    def blanks(self) -> bool:
        return self.paint(r"[^\S\n]+", Whitespace)

    def code_end(self, until: Literal["brace", "line", "balanced line"]) -> int:
        """Code that is never closed stops with its line, so that what follows keeps its colours."""
        line_end = self.document.text.find("\n", self.position)
        line = self.rest if line_end < 0 else self.rest._replace(end=line_end)
        try:
            reach = self.rest if self._unclosed < _MOST_UNCLOSED else line
            return self.position + code_length(reach, self.choice.language, until)
        except SpecError:
            self._unclosed += 1
            return line.end

    def braces(self, colour: Any = ACTION) -> None:
        end = self.code_end("brace")
        self.paint(r"\{", Punctuation)
        self.paint_to(end - 1 if self.document.text[end - 1] == "}" else end, colour)
        self.paint(r"\}", Punctuation, end)

    def block(self, inside: str) -> bool:
        """A `%{ %}`, if one opens here. With no end, it goes on to the next %%."""
        if not self.paint(r"%\{", Comment.Preproc):
            return False
        self.paint(rf"[^\n]*(?=%\}})|[\s\S]*?(?={inside}|\n%%|\Z)", CODE)
        self.paint(r"\s*%\}", Comment.Preproc)
        return True

    def code(self) -> Iterator[Span]:
        return (span for span, colour in self.stretches if colour in (CODE, ACTION) and not is_blank(span))


def coloured(text: str, paint: Callable[[Brush], None]) -> Iterator[tuple[int, Any, str]]:
    """The language of the code is chosen as the readers choose it."""
    document = Document(text)

    def painted(choice: LanguageChoice) -> Brush:
        brush = Brush(document, choice)
        paint(brush)
        return brush

    try:
        brush = Readings(document, painted).choose("c")
    except SpecError:  # it is too large, or declares another language
        brush = painted(LanguageChoice("c"))
    for span, colour in brush.stretches:
        if colour in (CODE, ACTION):
            yield from coloured_code(span, brush.choice.language, has_references=colour is ACTION)
        else:
            yield span.start, colour, span.text
