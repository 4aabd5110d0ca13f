"""Splits the words of a course grammar into symbols: `TE'` is T and E', `aSb` is a, S and b, `nb` is nb."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterator

EMPTY_WORDS = ("ε", "ϵ", "ɛ", "𝜀", "𝜖", "eps", "epsilon", "%empty", "\\epsilon", "\\varepsilon", "''", '""')
# Only when they are a whole alternative, since a grammar of the lambda calculus has λ as a terminal.
EMPTY_ALONE = ("λ", "Λ", "Epsilon", "EPSILON", "EPS")

_BRACKETED = r"<[^\W\d][\w '-]*(?<! )>"
_SIGNS = rf"[()\[\]{{}},;]|(?:(?!{_BRACKETED})[^\w()\[\]{{}},;])+"


class Splitter:
    """`by_letter` is True under %letters, False under %words, and None where the words must decide."""

    def __init__(self, heads: Collection[str], words: Collection[str], by_letter: bool | None) -> None:
        self._heads = heads
        self._may_glue = by_letter or all(head[0].isupper() and not head[1:].strip("'0123456789") for head in heads)
        self._head = "|".join(map(re.escape, sorted(heads, key=len, reverse=True)))
        self._by_letter = False
        self._by_letter = any(map(self._glues_letter, words)) if by_letter is None else by_letter

    def split(self, word: str) -> list[tuple[int, int]]:
        """Where each symbol of the word starts and ends."""
        if word in self._heads or word in EMPTY_WORDS:
            return [(0, len(word))]
        if self._may_glue:
            return list(self._glued(word))
        # Among longer names, only punctuation separates, and only where a nonterminal is involved: (expr).
        parts = list(re.finditer(rf"{_BRACKETED}|\w+(?:-\w+)*'*|{_SIGNS}", word))
        involved = any(part[0] in self._heads or re.fullmatch(_BRACKETED, part[0]) for part in parts)
        return [part.span() for part in parts] if involved else [(0, len(word))]

    def _glued(self, word: str) -> Iterator[tuple[int, int]]:
        for part in re.finditer(rf"{_BRACKETED}|(?P<letters>\w[\w']*)|{_SIGNS}", word):
            if not part["letters"] or (not self._by_letter and self._has_foreign_capital(part[0])):
                yield part.span()
                continue
            other = r"\w'*" if self._by_letter else rf"(?:(?!{self._head})\w)+'*"
            for piece in re.compile(f"{self._head}|{other}|'+").finditer(word, *part.span()):
                yield piece.span()

    def _has_foreign_capital(self, letters: str) -> bool:
        """As in `NUM` or `Id`: a capital that heads no rule marks the whole as one terminal."""
        rest = re.sub(self._head, "", letters)
        return (any(map(str.isupper, rest)) and not re.fullmatch(r"[a-z]+[A-Z][a-zA-Z]*", letters)) or "_" in rest

    def _glues_letter(self, word: str) -> bool:
        parts = [word[start:end] for start, end in self.split(word)] if self._may_glue else []
        return any(
            (left in self._heads) != (right in self._heads) and left[0].isalnum() and right[0].isalnum()
            for left, right in itertools.pairwise(parts)
        )
