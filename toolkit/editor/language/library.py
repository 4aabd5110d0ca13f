"""The library's way to a language server. The editor's modules are imported when it is called."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from toolkit.compile.library import loader_of
from toolkit.runtime.parser import Parser
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document


def serve_language(
    parser: Parser,
    *,
    check: Callable[[Document], Iterable[Diagnostic] | None] | None = None,
    start: str | None = None,
    **params: Any,
) -> None:
    """Be the language server of a parser's language, on standard input and output, until the editor leaves.

    The scanner's actions run at each edit. So does `check`, which gives more diagnostics for a text; an InputError
    that it raises takes the place of the parser's. `start` and the `params` are those of `parse`.
    """
    from toolkit.editor.language.service import LanguageService
    from toolkit.editor.protocol.stdio import serve

    loader = loader_of(parser)
    service = LanguageService(parser._from(start), loader._files if loader else [], params, check)
    serve(service)
