"""With no scanner, an input may be typed as in a course: `2 * (x + 1) $` for `nb * ( id + nb )`.

An input that is made of the terminals themselves is never read in another way.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from toolkit.compile.implied_scanner import stand_ins
from toolkit.compile.pipeline import Pipeline
from toolkit.runtime.trees.tokens import INVALID, Token
from toolkit.text.catalogue import say_count
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document

_END_MARKS = ("#", "$")
_MOST_NAMED = 5


class TypedInput(NamedTuple):
    """The `pipeline` reads the `source`, which has lost its end mark. There is a note for each guess."""

    pipeline: Pipeline
    source: Document
    notes: list[Diagnostic]


def as_typed(pipeline: Pipeline, source: Document) -> TypedInput:
    if pipeline.scanner_file is not None:
        return TypedInput(pipeline, source, [])
    text = source.text.rstrip()
    if text.endswith(_END_MARKS) and any(each.span.end == len(text) for each in _strays(pipeline, source)):
        source = Document(text[:-1], source.name)
    spec = pipeline.grammar.get()
    patterns = stand_ins(spec)
    if patterns and next(_strays(pipeline, source), None) is not None:
        lenient = pipeline.with_stand_ins()
        guessed: dict[str, dict[str, Token]] = {}
        for token in _tokens(lenient, source):
            if token.kind in patterns and token.text not in spec.kinds(token.kind):
                guessed.setdefault(token.kind, {}).setdefault(token.text, token)
        if guessed:
            return TypedInput(lenient, source, [_note(list(each.values())) for each in guessed.values()])
    return TypedInput(pipeline, source, [])


def _tokens(pipeline: Pipeline, source: Document) -> Iterator[Token]:
    return chain.from_iterable(pipeline.lexer.get()._open(source).groups())


def _strays(pipeline: Pipeline, source: Document) -> Iterator[Token]:
    """The pieces of the input that are no terminal."""
    return (each for each in _tokens(pipeline, source) if each.kind == INVALID)


def _note(tokens: list[Token]) -> Diagnostic:
    texts = [each.text for each in tokens[:_MOST_NAMED]]
    if len(tokens) > _MOST_NAMED:
        texts.append("…")
    message = say_count(
        "with no .l file, {texts} stands for the terminal {terminal}",
        "with no .l file, {texts} stand for the terminal {terminal}",
        len(tokens),
        texts=", ".join(texts),
        terminal=tokens[0].kind,
    )
    return Diagnostic(message, tokens[0].span, severity="note")
