"""Files that a rename would not change, though they may use the name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from toolkit.editor.service import Refusal
from toolkit.editor.specs.findings import Mention
from toolkit.editor.specs.pairing import pairing_of, returned_words
from toolkit.editor.specs.project import Project
from toolkit.editor.specs.shelf import Shelf
from toolkit.spec.extensions import CPP_SOURCES
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say

_GENERATED = r"(?m)^#\s*(?:line \d|define (?:YYBISON|FLEX_SCANNER)\b)"


def require_no_outsider(shelf: Shelf, project: Project, mention: Mention) -> None:
    name, survey = mention.span.text, project.survey()
    if other := next(_other_specs(shelf, project, mention), None):
        raise Refusal(
            say(
                "{other} may use {name} too, and is not part of this pair; toolkit.pairs chooses the pairs",
                other=Path(other).name,
                name=name,
            )
        )
    if mention.entity.kind != "token" or not survey.is_in_c:
        return
    if not survey.grammar and all(each.usage == "return" for each in survey.mentions_of(mention.entity)):
        raise Refusal(say("{name} is declared outside this scanner; toolkit.pairs can name its grammar", name=name))
    word = survey.vocabulary.token_prefix + name
    for other in shelf.beside(project.names[-1], lambda each: each.endswith((".c", *CPP_SOURCES))):
        text = shelf.text(other)
        if word in text and not re.search(_GENERATED, text) and _has_word(blanked(text, "c", strings=True), word):
            raise Refusal(say("{other} uses {name} too, and is not a spec", other=Path(other).name, name=word))


def _has_word(text: str, word: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(word)}(?!\w)", text))


def _other_specs(shelf: Shelf, project: Project, mention: Mention) -> Iterator[str]:
    """Those that go with a file that would change, or that could be the partner that the project lacks."""
    if mention.entity.scope:
        return
    word, kind = mention.span.text, mention.entity.kind
    changed = {each.span.document.name for each in project.survey().mentions_of(mention.entity)}
    near = (other for name in sorted(changed) for other in shelf.beside(name) + shelf.includers(name))
    for name in dict.fromkeys([*shelf.desk.documents, *near]):
        if name in project.names or not _has_word(shelf.text(name), word):
            continue
        scanner, grammar, _ = pairing_of(shelf, name)
        specs = filter(None, [scanner, grammar]) if kind in ("token", "condition") else [name]
        is_linked = any(file.name in changed for each in specs for file in shelf.spec(each).files)
        is_free = kind == "token" and not (scanner and grammar)
        if is_linked or (is_free and _could_complete(shelf, project, name, word)):
            yield name


def _could_complete(shelf: Shelf, project: Project, name: str, token: str) -> bool:
    if shelf.kind(name) == "grammar":
        return project.grammar is None
    return project.scanner is None and token in returned_words(shelf.text(name))
