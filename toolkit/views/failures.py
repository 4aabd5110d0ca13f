"""An exception in a spec's own code, shown without the toolkit's frames."""

from __future__ import annotations

import traceback
from collections import deque
from collections.abc import Iterable

from toolkit.runtime.errors import Diagnostic
from toolkit.runtime.text import Document, Span, visible

_MOST_FRAMES = 8


def action_failure(error: BaseException, specs: Iterable[Document]) -> str | None:
    """None if no frame belongs to one of the specs."""
    by_name = {spec.name: spec for spec in specs}
    frames = deque(
        (
            (frame.f_code, line)
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in by_name
        ),
        maxlen=_MOST_FRAMES,
    )
    if not frames:
        return None
    code, line = frames[-1]
    document = by_name[code.co_filename]
    lines = document.text.split("\n")
    start, text = sum(len(each) + 1 for each in lines[: line - 1]), lines[line - 1]
    span = Span(document, start + len(text) - len(text.lstrip()), start + len(text.rstrip()))
    summary = traceback.format_exception_only(error)[-1].strip()
    calls = [visible(f'  File "{code.co_filename}", line {line}, in {_place(code.co_name)}') for code, line in frames]
    return "\n".join([str(Diagnostic(summary, span)), "  in the spec's code, most recent call last:", *calls])


def _place(function: str) -> str:
    if function.startswith("yyparse_"):
        return "the rule for " + function.removeprefix("yyparse_")
    if function.startswith(("yyrule_", "yyaction_")):
        return "an action"
    return "a block of code" if function.startswith("yy") and function not in ("yywrap", "yyerror") else function
