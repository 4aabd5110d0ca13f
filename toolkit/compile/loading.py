"""The cache, in front of the pipeline. The compiler is not even imported while the cache has the program."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from toolkit.compile.program import Program, ProgramLanguage, make_lexer, make_parser, pack, unpack
from toolkit.host import cache
from toolkit.runtime.engine import engine
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.text.catalogue import spoken_language
from toolkit.text.diagnostics import Diagnostic, LoudNote
from toolkit.text.documents import Document, Span
from toolkit.text.joined import files_of
from toolkit.text.limits import LIMIT_PREFIX
from toolkit.text.log import DiagnosticLog

if TYPE_CHECKING:
    from toolkit.compile.pipeline import Pipeline


@dataclass
class Loader:
    """Its methods raise SpecError. Warnings and notes go to their `log`, whether the cache had them or not."""

    scanner_file: Document | None
    grammar_file: Document | None = None
    chosen_method: str | None = None
    chosen_start: str | None = None

    @cached_property
    def pipeline(self) -> Pipeline:
        from toolkit.compile.pipeline import Pipeline

        return Pipeline(self.scanner_file, self.grammar_file, self.chosen_method, chosen_start=self.chosen_start)

    def language(self) -> ProgramLanguage | None:
        """None if a fault hides it."""
        return self._cached[0].language if self._cached else self.pipeline.language.value

    def is_cached_python(self) -> bool:
        return self._cached is not None and self.language() == "python"

    def lexer(self, log: DiagnosticLog) -> Lexer:
        return make_lexer(*self._program(log).scanner, self._documents[0], self.grammar_file)

    def parser(self, log: DiagnosticLog) -> Parser:
        program = self._program(log)
        assert program.parser
        lexer = make_lexer(*program.scanner, self._documents[0], self.grammar_file)
        return make_parser(lexer, *program.parser, self._documents[-1])

    def _program(self, log: DiagnosticLog) -> Program:
        if self._cached:
            program, diagnostics = self._cached
            log.add(diagnostics)
            return program
        outcome = self.pipeline.program
        program = outcome.require(log)
        if all(each.span is None or each.span.document in self._files for each in outcome.diagnostics):
            cache.store(self._key, (pack(program), list(map(self._packed, outcome.diagnostics))))
        return program

    @cached_property
    def _documents(self) -> list[Document]:
        return [each for each in (self.scanner_file, self.grammar_file) if each is not None]

    @cached_property
    def _files(self) -> list[Document]:
        return files_of(*self._documents)

    @cached_property
    def _key(self) -> object:
        limits = sorted(each for each in os.environ.items() if each[0].startswith(LIMIT_PREFIX))
        files = [(each.name, each.encoding, each.text) for each in self._files]
        return (
            engine(),
            spoken_language(),
            self.grammar_file is None,
            self.chosen_method,
            self.chosen_start,
            limits,
            "POSIXLY_CORRECT" in os.environ,
            files,
        )

    @cached_property
    def _cached(self) -> tuple[Program, list[Diagnostic]] | None:
        found = cache.fetch(self._key)
        if not found:
            return None
        program, diagnostics = found
        return unpack(program), list(map(self._unpacked, diagnostics))

    def _packed(self, diagnostic: Diagnostic) -> tuple[Any, ...]:
        """Its span becomes the index of a document and two offsets."""
        message, span, help, *others = diagnostic
        place = span and (self._files.index(span.document), span.start, span.end)
        return isinstance(diagnostic, LoudNote), message, place, str(help), *others  # without its fixes

    def _unpacked(self, packed: tuple[Any, ...]) -> Diagnostic:
        is_loud, message, place, *others = packed
        kind = LoudNote if is_loud else Diagnostic
        return kind(message, place and Span(self._files[place[0]], place[1], place[2]), *others)
