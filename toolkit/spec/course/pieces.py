"""Cuts the right side of a rule into symbols and signs, in two ways: as plain BNF has them, and as EBNF does."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from toolkit.spec.course.lines import TypedRule
from toolkit.spec.course.words import BRACKETED, EMPTY_WORDS, Splitter, with_plain_primes
from toolkit.spec.syntax import span_of
from toolkit.text.documents import Span

CLOSERS = {"(": ")", "[": "]", "{": "}"}
POSTFIX = ("*", "+", "?")
_META = r"()\[\]{}*+?,;|∣"
_EBNF_PIECE = re.compile(
    rf"""(?P<quoted>"(?:\\.|[^"\\])+"|"\\"|(?<![\w'])(?:'(?:\\.|[^'\\])+'|'\\'))
    |(?P<word>{BRACKETED}|%empty|\\(?:var)?epsilon|''|""|\w+(?:[-.'’]\w+)*['’′´ʼ]*)
    |\+\+|\*\*|[*+]=|(?<=\s)\|\|(?=\s)|[{_META}]|(?:(?!{BRACKETED})[^\w\s"'{_META}])+|\S""",
    re.X,
)


class RulePiece(NamedTuple):
    kind: Literal["bare", "quoted", "bar"]  # a further arrow is a bar too
    text: str
    span: Span
    is_split: bool = False  # from a word that holds several symbols

    @property
    def sign(self) -> str:
        """Its text, if it is bare punctuation."""
        is_sign = self.kind == "bare" and self.text not in EMPTY_WORDS and not re.search(r"\w", self.text)
        return self.text if is_sign else ""

    @property
    def is_symbol(self) -> bool:
        """Whatever the notation is."""
        return self.kind != "bar" and not self.sign

    def touches(self, following: RulePiece) -> bool:
        return self.span.end == following.span.start


def plain_pieces(rule: TypedRule, splitter: Splitter, whole: Span) -> list[RulePiece]:
    """The first is the rule's arrow."""
    pieces: list[RulePiece] = []
    for leaf in rule.words:
        span = span_of(leaf, whole)
        if leaf.type == "WORD":
            pieces += _split(leaf, span, splitter)
        else:
            pieces.append(RulePiece("quoted" if leaf.type == "QUOTED" else "bar", str(leaf), span))
    return pieces


def ebnf_pieces(rule: TypedRule, splitter: Splitter, whole: Span) -> list[RulePiece]:
    """Here an operator or a quote needs no blank around it."""
    start = span_of(rule.words[0], whole).start
    characters: list[str] = []
    for leaf in rule.words:
        characters += " " * (span_of(leaf, whole).start - start - len(characters))
        characters += "|".ljust(len(leaf)) if leaf.type.endswith("ARROW") else leaf
    pieces: list[RulePiece] = []
    for found in _EBNF_PIECE.finditer("".join(characters)):
        span = Span(whole.document, start + found.start(), start + found.end())
        if found["word"]:
            pieces += _split(found[0], span, splitter)
        elif found["quoted"]:
            pieces.append(RulePiece("quoted", found[0], span))
        else:
            pieces.append(RulePiece("bar" if found[0] in ("|", "∣") else "bare", found[0], span))
    return pieces


def _split(word: str, span: Span, splitter: Splitter) -> Iterator[RulePiece]:
    word = with_plain_primes(word)
    cuts = splitter.split(word)
    return (RulePiece("bare", word[start:end], span.part(start, end), len(cuts) > 1) for start, end in cuts)


def alternatives_of(pieces: list[RulePiece]) -> list[list[RulePiece]]:
    """Cut at every bar, whatever the brackets."""
    alternatives: list[list[RulePiece]] = []
    for piece in pieces:
        if piece.kind == "bar":
            alternatives.append([])
        else:
            alternatives[-1].append(piece)
    return alternatives


def bracket_pairs(pieces: list[RulePiece]) -> dict[int, int]:
    """From the index of each opening bracket to that of its mate."""
    pairs = {}
    opened: list[int] = []
    for index, piece in enumerate(pieces):
        if piece.sign in CLOSERS:
            opened.append(index)
        elif opened and piece.sign == CLOSERS[pieces[opened[-1]].sign]:
            pairs[opened.pop()] = index
    return pairs
