"""Collects the diagnostics of a spec, so that one run shows all its faults."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from toolkit.text.diagnostics import Diagnostic, SpecError, in_file_order
from toolkit.text.documents import Span
from toolkit.text.joined import in_its_file


class DiagnosticLog:
    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._known: set[Diagnostic] = set()

    def add(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Each is kept once, however many stages tell it."""
        for told in list(diagnostics):
            diagnostic = told._replace(span=in_its_file(told.span)) if told.span else told
            if diagnostic not in self._known:
                self._known.add(diagnostic)
                self.diagnostics.append(diagnostic)

    def error(self, message: str, span: Span | None, help: str = "") -> None:
        self.add([Diagnostic(message, span, help)])

    def warning(self, message: str, span: Span | None, help: str = "") -> None:
        self.add([Diagnostic(message, span, help, "warning")])

    def note(self, message: str, span: Span | None, help: str = "") -> None:
        self.add([Diagnostic(message, span, help, "note")])

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep the diagnostics of a SpecError, and go on after the block."""
        try:
            yield
        except SpecError as error:
            self.add(error.diagnostics)

    @property
    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)

    def in_order(self) -> list[Diagnostic]:
        return in_file_order(self.diagnostics)

    def stop_on_errors(self) -> None:
        if self.failed:
            raise SpecError(*sorted(self.in_order(), key=lambda each: each.severity != "error"))
