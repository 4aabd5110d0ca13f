"""Which scanner goes with which grammar: by the setting `pairs`, else by their common name, else by a guess."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import NamedTuple

from toolkit.editor.specs.shelf import Shelf
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic


class Pairing(NamedTuple):
    """The `note` tells of a guess."""

    scanner: str | None
    grammar: str | None
    note: Diagnostic | None = None


def pairing_of(shelf: Shelf, name: str) -> Pairing:
    """A file with no partner of its own is checked as a part of the spec that includes it."""
    partner, note = _partner(shelf, name)
    if (partner is None or note) and (outer := _outermost(shelf, name)):
        name = outer
        partner, note = _partner(shelf, name)
    return Pairing(name, partner, note) if shelf.kind(name) == "scanner" else Pairing(partner, name, note)


def _outermost(shelf: Shelf, name: str) -> str | None:
    includers = shelf.includers(name)
    inner = {file.name for each in includers for file in shelf.spec(each).files[1:]}
    return next((each for each in includers if each not in inner), None)


def _partner(shelf: Shelf, name: str) -> tuple[str | None, Diagnostic | None]:
    if chosen := _chosen(shelf, name):
        return chosen[0], None
    others = [each for each in shelf.beside(name) if not _chosen(shelf, each)]
    candidates = [each for each in others if shelf.kind(each) != shelf.kind(name)]
    namesakes = [each for each in candidates if Path(each).stem == Path(name).stem]
    if len(namesakes) == 1:
        return namesakes[0], None
    if namesakes:
        message = say("several grammars bear this scanner's name; it is checked with {name}", name=namesakes[0])
        if shelf.kind(name) == "grammar":
            message = say("several scanners bear this grammar's name; it is checked with {name}", name=namesakes[0])
        return namesakes[0], _note(message, shelf, name, namesakes[0])
    if len(candidates) == 1 and _are_alone(shelf, name, candidates[0], others):
        scanner, grammar = _in_order(shelf, name, candidates[0])
        if _share_a_token(shelf.text(scanner), shelf.text(grammar)):
            message = say(
                "{scanner} and {grammar} are checked together, as the only scanner and grammar of their folder",
                scanner=scanner,
                grammar=grammar,
            )
            return candidates[0], _note(message, shelf, name, candidates[0])
    return None, None


def _chosen(shelf: Shelf, name: str) -> list[str | None]:
    """Its partners in the setting, where a path starts from a folder of the workspace, or from the file's own."""
    pairs = shelf.desk.settings.get("pairs")
    found: list[str | None] = []
    for folder in [*shelf.desk.folders, str(Path(name).parent)]:
        for pair in pairs.items() if isinstance(pairs, dict) else ():
            paths = [os.path.normpath(Path(folder, each)) if each and isinstance(each, str) else None for each in pair]
            for own, other in (paths, paths[::-1]):
                if own == name and (other is None or shelf.kind(other) != shelf.kind(name)):
                    found.append(other)
    return found


def _are_alone(shelf: Shelf, name: str, partner: str, others: list[str]) -> bool:
    """But for the files that they include."""
    parts = {file.name for each in (name, partner) for file in shelf.spec(each).files}
    return parts.issuperset(others)


def _in_order(shelf: Shelf, one: str, other: str) -> tuple[str, str]:
    return (one, other) if shelf.kind(one) == "scanner" else (other, one)


def _share_a_token(scanner: str, grammar: str) -> bool:
    return not returned_words(scanner).isdisjoint(re.findall(r"\w+", grammar))


def returned_words(scanner: str) -> set[str]:
    """A hint, for a scanner that has not been read. TOK_NUM may be the grammar's NUM."""
    words = re.findall(r"""\b(?:return|yield)\b[ \t("']*([^\W\d]\w*)""", scanner)
    return {*words, *(each.partition("_")[2] for each in words)}


def _note(message: str, shelf: Shelf, name: str, partner: str) -> Diagnostic:
    scanner, grammar = (Path(each).name for each in _in_order(shelf, name, partner))
    example = json.dumps({scanner: grammar}, ensure_ascii=False)
    help = say("to choose, set toolkit.pairs in the editor, as in {example}", example=example)
    return Diagnostic(message, None, help, "note")
