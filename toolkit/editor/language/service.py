"""Serves the language of a parser. The user's code runs only beside the server, where the next edit can stop it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from queue import Empty, SimpleQueue

from toolkit.compile.neighbours import fresh_neighbours
from toolkit.compile.pipeline import Pipeline
from toolkit.editor.language.colours import coloured_stretches
from toolkit.editor.language.completion import find_completions
from toolkit.editor.language.folds import find_folds
from toolkit.editor.language.reading import FAILURES, ParsedText, failure_diagnostics, parse_text, unshaped
from toolkit.editor.language.vocabulary import Spellings, learn_vocabulary
from toolkit.editor.service import Colour, Completion, Desk, Service
from toolkit.runtime.arguments import refuse_missing, refuse_unknown
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.namespace import Names
from toolkit.runtime.parser import Parser, no_actions_note
from toolkit.spec.extensions import is_grammar
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.workbench.traces.typed_input import as_typed

_PATIENCE = 5  # seconds that a request waits for its text to be parsed


@dataclass
class LanguageService(Service):
    """With a `pipeline` that has no scanner, a text may be typed as in a course: `x + 1` for `id + nb`."""

    parser: Parser
    specs: Sequence[Document]
    params: Names = field(default_factory=dict)
    check: Callable[[Document], Iterable[Diagnostic] | None] | None = None
    pipeline: Pipeline | None = None
    _parsed: dict[str, ParsedText] = field(default_factory=dict)  # by name
    _news: SimpleQueue[None] = field(default_factory=SimpleQueue)  # no lock, which a stopped job might keep
    _given_up: Document | None = None

    def __post_init__(self) -> None:
        refuse_unknown(self.params, self.parser._tables.parameters)
        refuse_missing(self.params, self.parser._tables.needed_to_scan)

    def greeting(self) -> str:
        names = ", ".join(PurePath(spec.name).name for spec in self.specs)
        lines = [say("Serving the language of {specs}. The scanner's actions run at each edit.", specs=names)]
        if self.parser._tables.feeds_back:
            lines.append(no_actions_note().message)
        return "\n".join(lines)

    # Beside the server

    def diagnostics(self, desk: Desk) -> Iterator[tuple[str, Sequence[Diagnostic]]]:
        self._parsed = {name: each for name, each in self._parsed.items() if desk.documents.get(name) is each.document}
        for name, document in desk.documents.items():
            if name not in self._parsed:
                self._parsed[name] = self._parse(document)
            self._news.put(None)
            parsed = self._parsed[name]
            yield name, [_in_the_text(each, parsed) for each in self._checked(parsed)]

    @cached_property
    def _unshaped(self) -> Parser:
        return unshaped(self.parser, self.specs)

    def _parse(self, document: Document) -> ParsedText:
        with fresh_neighbours(self.specs):
            parsed = parse_text(self._unshaped, document, self.params, self.specs)
        if parsed.diagnostics and self.pipeline and self.parser.lexer._tables.terminals:
            pipeline, source, notes = as_typed(self.pipeline, document)
            if notes or source is not document:
                parsed = parse_text(unshaped(pipeline.parser.get(), self.specs), source, self.params, self.specs)
                parsed.document = document
                parsed.diagnostics += notes
        return parsed

    def _checked(self, parsed: ParsedText) -> list[Diagnostic]:
        """An InputError of the `check` stands for the parser's, which it may have worded better."""
        found = list(parsed.diagnostics)
        try:
            if self.check:
                found += self.check(parsed.document) or ()
        except InputError as error:
            return error.diagnostics
        except FAILURES as failure:
            return parsed.diagnostics or failure_diagnostics(failure, None, self.specs)
        return list(dict.fromkeys(found))

    # Requests

    @cached_property
    def _vocabulary(self) -> Spellings:
        return learn_vocabulary(self.parser, "\n".join(spec.text for spec in self.specs if not is_grammar(spec.name)))

    def _awaited(self, document: Document) -> ParsedText:
        """Each edit starts `diagnostics`. If an action loops there, the text is taken to have no token."""
        while not (parsed := self._parsed.get(document.name)) or parsed.document is not document:
            try:
                self._news.get(timeout=0 if document is self._given_up else _PATIENCE)
            except Empty:
                self._given_up = document
                return ParsedText(document)
        return parsed

    def colours(self, desk: Desk, document: Document) -> Iterator[Colour]:
        for span, kind in coloured_stretches(self._awaited(document), self._vocabulary):
            yield from (Colour(span.part(*line.span()), kind) for line in re.finditer(r"\S(?:.*\S)?", span.text))

    def folds(self, desk: Desk, document: Document) -> list[Span]:
        parsed = self._awaited(document)
        return find_folds(parsed, coloured_stretches(parsed, self._vocabulary))

    def completions(self, desk: Desk, document: Document, offset: int) -> list[Completion]:
        parsed = self._awaited(document)
        return find_completions(self.parser, parsed, self._vocabulary, offset) if parsed.tokens else []


def _in_the_text(diagnostic: Diagnostic, parsed: ParsedText) -> Diagnostic:
    """One about another file, such as an included one, names its place."""
    if not (span := diagnostic.span):
        return diagnostic
    if parsed.holds(span):
        return diagnostic._replace(span=span._replace(document=parsed.document))
    return diagnostic._replace(message=f"{span}: {diagnostic.message}", span=None)
