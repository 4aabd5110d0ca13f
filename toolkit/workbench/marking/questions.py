"""Questions on a grammar. Each answer is a set: of terminals, of rule numbers for a cell, and {ε} for yes."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.grammar.model import Rule, Symbols, nonterminal
from toolkit.text.documents import Span

EPSILON = ""  # as a member; no terminal has this name
Members = frozenset[str]
ONLY_EPSILON = frozenset([EPSILON])


class Question(NamedTuple):
    family: str  # nullable, FIRST, FOLLOW, predict or table
    word: Symbols = ()  # one nonterminal, or any string for nullable and FIRST
    rule: Rule | None = None  # of a predict set
    lookahead: str = ""  # of a cell

    @property
    def head(self) -> str:
        """The nonterminal that it is about, if it is about just one."""
        return self.word[0].name if len(self.word) == 1 and not self.word[0].is_terminal else ""


def about(family: str, name: str, lookahead: str = "") -> Question:
    return Question(family, (nonterminal(name),), None, lookahead)


class Answer(NamedTuple):
    members: Members
    span: Span | None
    is_implied: bool = False  # by a list of nullable symbols, or by leaving a cell out
    is_aside: bool = False  # as FOLLOW(A) is in `SD(3) = FOLLOW(A) = { b }`
