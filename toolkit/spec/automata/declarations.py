"""The lines of a .fa file such as `start: 0`, `états finaux : 1, 2` and `Σ = {a, b}`."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from toolkit.spec.automata.notation import group
from toolkit.text.documents import Span

_WORDS = {
    "start": "start starts starting initial initials initiaux init depart entree entrees",
    "final": "final finals finaux accept accepts accepting acceptant acceptants accepteur accepteurs acceptation "
    "terminal terminaux sortie sorties",
    "alphabet": "alphabet sigma σ symbols symboles",
    "states": "states etats",
    "moves": "moves transitions transition table",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_LETTERS = {"I": "start", "q0": "start", "F": "final", "T": "final", "A": "alphabet", "Q": "states"}
_FILLERS = ("state", "states", "etat", "etats", "de", "d")


class AutomatonLine(NamedTuple):
    kind: str  # a key of _WORDS
    values: Span


def kind_named(key: str) -> str | None:
    words = re.findall(r"\w+", re.sub(r"[\u0300-\u036f]|\(s\)", "", unicodedata.normalize("NFKD", key.lower())))
    return _KINDS.get(" ".join([word for word in words if word not in _FILLERS] or words))


def declaration(line: Span) -> AutomatonLine | None:
    """A letter needs `=`, since `F: 1 2` may be the row of the state F."""
    match = re.fullmatch(r"(\w[\w\s'’()]*+)([:=])(?!>)\s*(.*?)[.;]?", line.text)
    if not match:
        return None
    kind = kind_named(match[1])
    if match[2] == "=":
        kind = kind or _LETTERS.get(unicodedata.normalize("NFKD", match[1].strip()))
    return AutomatonLine(kind, group(line, match, 3)) if kind else None
