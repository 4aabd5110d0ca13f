"""Splits the words of a course grammar into symbols: `TE'` is T and E', `aSb` is a, S and b, `nb` is nb."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

EMPTY_WORDS = (
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "𝜖",
    "𝛆",
    "𝜺",
    "𝛜",
    "ℇ",
    "ԑ",
    "eps",
    "epsilon",
    "%empty",
    "\\epsilon",
    "\\varepsilon",
    "''",
    '""',
)
# Only when they are a whole alternative, since a grammar of the lambda calculus has λ as a terminal.
EMPTY_ALONE = ("λ", "Λ", "Epsilon", "EPSILON", "EPS", "𝜆", "Ɛ", "Eps")
# These too, unless the rest of the file speaks against it.
EMPTY_LIKELY = ("^", "€", "∈", "∊", "є", "vide", "Vide", "VIDE", "<vide>", "<empty>", "<epsilon>", "<ε>", "mot_vide")
# As terminals, these are quoted even in a file that quotes nothing else.
NEEDS_QUOTES = ("|", "||", "$", "#", "->", "→", "::=", *EMPTY_WORDS, *EMPTY_ALONE, *EMPTY_LIKELY)
# What courses call the tokens that a scanner makes.
LEXICAL_NAME = (
    r"(?i:id|idf|ident|identifier|identifiant|identificateur|name|nom|var|nb|num|number|nombre|int|integer|entier"
    r"|cte|cst|const|real|r[ée]el|char|caract[èe]re|string|cha[îi]ne|op|eof)"
)

BRACKETED = r"<[^\W\d][\w '-]*(?<![ ])>"
_SIGNS = rf"[()\[\]{{}},;]|(?:(?!{BRACKETED})[^\w()\[\]{{}},;])+"
_PRIMES = str.maketrans("’′´ʼ", "''''")


def with_plain_primes(word: str) -> str:
    return word.translate(_PRIMES)


def symbol_name(word: str) -> str:
    """`<expr>` is called expr, and `E’` is called E'."""
    return with_plain_primes(word[1:-1] if re.fullmatch(r"<[^\W\d].*>", word) else word)


def is_short(name: str) -> bool:
    """Like S, E', A1 or A_1."""
    return name[0].isupper() and not name[1:].strip("'0123456789_₀₁₂₃₄₅₆₇₈₉")


def choose_splitter(heads: Collection[str], words: Collection[str], by_letter: bool | None) -> Splitter:
    """`by_letter` is True under %letters, False under %words, and None where the words must decide."""
    if by_letter is None:
        by_letter = any(map(Splitter(heads, by_letter=False).glues_letter, words))
    return Splitter(heads, by_letter)


@dataclass(frozen=True)
class Splitter:
    heads: Collection[str]
    by_letter: bool  # whether `ab` is two terminals

    @cached_property
    def _may_glue(self) -> bool:
        """Symbols are written with no blank between them only where each nonterminal is like S, E' or A1."""
        return self.by_letter or all(map(is_short, self.heads))

    @cached_property
    def _any_head(self) -> str:
        """As a regex, which tries the longest first."""
        return "|".join(map(re.escape, sorted(self.heads, key=len, reverse=True)))

    def split(self, word: str) -> list[tuple[int, int]]:
        """Where each symbol of the word starts and ends."""
        if word in self.heads or word in EMPTY_WORDS or word in EMPTY_LIKELY:
            return [(0, len(word))]
        if self._may_glue:
            return list(self._glued(word))
        # Among longer names, only punctuation separates, beside a nonterminal, (expr), or as in `end;`.
        parts = list(re.finditer(rf"{BRACKETED}|\w+(?:(?:-|\.(?=[A-Z]\w*_))\w+)*'*|{_SIGNS}", word))
        involved = any(part[0] in self.heads or re.fullmatch(BRACKETED, part[0]) for part in parts)
        is_punctuated = re.search(r"\w", word) and re.search(r"[()\[\]{},;]", word) and not re.search("['\"]", word[:1])
        return [part.span() for part in parts] if involved or is_punctuated else [(0, len(word))]

    def _glued(self, word: str) -> Iterator[tuple[int, int]]:
        for part in re.finditer(rf"{BRACKETED}|(?P<letters>\w[\w']*)|{_SIGNS}", word):
            if not part["letters"] or (not self.by_letter and self._has_foreign_capital(part[0])):
                yield part.span()
                continue
            other = r"\w'*" if self.by_letter else rf"(?:(?!{self._any_head})\w|(?<=[a-z]{{2}})'(?=[a-z]))+'*"
            for piece in re.compile(f"{self._any_head}|{other}|'+").finditer(word, *part.span()):
                yield piece.span()

    def _has_foreign_capital(self, letters: str) -> bool:
        """As in `NUM` or `Id`: a capital that heads no rule marks the whole as one terminal."""
        rest = re.sub(self._any_head, "", letters)
        return (any(map(str.isupper, rest)) and not re.fullmatch(r"[a-z]+[A-Z][a-zA-Z]*", letters)) or "_" in rest

    def glues_letter(self, word: str) -> bool:
        """As in `aS`: a terminal's letter against a nonterminal shows that the author writes letter by letter."""
        if not self._may_glue:
            return False
        parts = [word[start:end] for start, end in self.split(word)]
        return any(
            (left in self.heads) != (right in self.heads) and left[0].isalnum() and right[0].isalnum()
            for left, right in itertools.pairwise(parts)
        )
