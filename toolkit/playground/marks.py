"""Messages and colours as the editors take them: by editor, with offsets in UTF-16 units."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from toolkit.compile.pipeline import Pipeline
from toolkit.editor.specs.survey import survey_of
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import fixes_of
from toolkit.text.wording import visible
from toolkit.views.report.source import view_source
from toolkit.workbench.inspection import Trial

_MOST_MESSAGES = 100
_EDITORS = {"scanner.l": "scanner", "input.txt": "input"} | {f"grammar.{each}": "grammar" for each in ("g", "y", "g4")}

Stain = tuple[int, int, str]  # from, to, and a class of the style sheet


def messages(diagnostics: Sequence[Diagnostic]) -> list[dict[str, Any]]:
    return [
        {
            "severity": each.severity,
            "text": visible(each.message),
            "help": "\n".join(map(visible, each._advice())),
            "where": visible(str(each.span)) if each.span else "",
            "place": _place(each.span),
            "fixes": [
                {"title": title, "edits": [{"place": _place(span), "text": text} for span, text in edits]}
                for title, edits in fixes_of(each)
                if all(_place(span) for span, _ in edits)
            ],
        }
        for each in diagnostics[:_MOST_MESSAGES]
    ]


def spec_colours(pipeline: Pipeline) -> dict[str, list[Stain]]:
    survey = survey_of(pipeline)
    return {
        _EDITORS[file.name]: [(*_offsets(span), f"is-{kind}") for span, kind in survey.colours(file)]
        for file in (pipeline.scanner_file, pipeline.grammar_file)
        if file is not None
    }


def input_colours(trial: Trial) -> list[Stain]:
    view = view_source(trial.source, [], trial.tokens, trial.is_cut)
    kinds = ((span, trial.tokens[index].kind) for span, index in view.placed)
    return [(*_offsets(span), f"ink{view.inks[kind]}") for span, kind in kinds if kind in view.inks]


def _place(span: Span | None) -> tuple[str, int, int] | None:
    if span is None or span.document.name not in _EDITORS:
        return None
    return _EDITORS[span.document.name], *_offsets(span)


def _offsets(span: Span) -> tuple[int, int]:
    wide = _wide_characters(span.document)
    return span.start + bisect_left(wide, span.start), span.end + bisect_left(wide, span.end)


@lru_cache(maxsize=4)
def _wide_characters(document: Document) -> list[int]:
    """Where those are that take two units."""
    return [] if document.text.isascii() else [at for at, char in enumerate(document.text) if char > "\uffff"]
