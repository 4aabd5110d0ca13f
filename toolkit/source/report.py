"""Collects the diagnostics of a spec, so that one run shows all its faults."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from toolkit.runtime.errors import Diagnostic, SpecError
from toolkit.runtime.text import Span


class Report:
    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []

    def add(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(dict.fromkeys([*self.diagnostics, *diagnostics]))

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
        """File by file, from top to bottom."""
        names = list(dict.fromkeys(each.span.document.name for each in self.diagnostics if each.span))
        return sorted(
            self.diagnostics,
            key=lambda each: (names.index(each.span.document.name), each.span.start) if each.span else (-1, 0),
        )

    def stop_on_errors(self) -> None:
        if self.failed:
            raise SpecError(*sorted(self.in_order(), key=lambda each: each.severity != "error"))


def spec_error(message: str, span: Span | None, help: str = "") -> SpecError:
    return SpecError(Diagnostic(message, span, help))


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "", cutoff: float = 0.7) -> str:
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known if name != word}
    close = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=cutoff)
    return f"did you mean {by_lower_case[close[0]]}?" if close else otherwise
