"""A spec's own `yyerror`, which must see flex's variables as they were at each error, though recovery scans on."""

from __future__ import annotations

from collections.abc import Sequence

from toolkit.runtime.namespace import Names
from toolkit.text.diagnostics import Diagnostic

_VARIABLES = "yytext", "yyleng", "yylineno"


class Listener:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._at_token: dict[int, Names] = {}
        self._at_error: dict[Diagnostic, Names] = {}
        self._told_early: Diagnostic | None = None

    def note_token(self, index: int) -> None:
        """The one that has just been scanned."""
        self._at_token[index] = self._variables()

    def note_error(self, error: Diagnostic, index: int | None) -> None:
        self._at_error[error] = {} if index is None else self._at_token.get(index, {})

    def forget(self, stop: int) -> None:
        self._at_token = {index: seen for index, seen in self._at_token.items() if index >= stop}

    def tell_early(self, error: Diagnostic) -> None:
        """Before recovery, which may word it otherwise, or find it to be the echo of a bad character."""
        self._told_early = error
        self._tell(error)

    def _tell(self, error: Diagnostic) -> None:
        self._names["yynerrs"] += error.severity == "error"
        self._names["yyerror"](error.message)

    def tell_the_rest(self, errors: Sequence[Diagnostic]) -> None:
        last = self._variables()
        if errors and self._told_early and not _is_after(errors[0], self._told_early):
            errors = errors[1:]
        try:
            for error in errors:
                self._names.update(self._at_error.get(error) or last)
                self._tell(error)
        finally:
            self._names.update(last)

    def _variables(self) -> Names:
        return {name: self._names[name] for name in _VARIABLES}


def _is_after(error: Diagnostic, other: Diagnostic) -> bool:
    return bool(error.span and other.span and error.span.start > other.span.start)
