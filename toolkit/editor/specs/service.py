"""The service for specs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from toolkit.editor.service import Colour, Completion, Desk, Hover, OutlineEntry, Refusal, Service
from toolkit.editor.specs.completing import completions_at
from toolkit.editor.specs.findings import Mention
from toolkit.editor.specs.hovering import definitions_at, hover_at
from toolkit.editor.specs.pairing import Pairing, pairing_of
from toolkit.editor.specs.project import Project, new_project
from toolkit.editor.specs.renaming import edited, renamable, renaming
from toolkit.editor.specs.shelf import Shelf
from toolkit.editor.specs.survey import Survey
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Edit

_PairNames = tuple[str | None, str | None]


class SpecService(Service):
    completion_triggers = "%", "<", "{", "$", "@"

    def __init__(self) -> None:
        self._projects: dict[_PairNames, Project] = {}  # the latest of each

    def _project(self, shelf: Shelf, pairing: Pairing) -> Project:
        names = pairing.scanner, pairing.grammar
        project = self._projects[names] = _read(shelf, names, self._projects.get(names))
        return project

    def _project_of(self, desk: Desk, document: Document) -> Project:
        shelf = Shelf(desk)
        return self._project(shelf, pairing_of(shelf, document.name))

    def _survey(self, desk: Desk, document: Document) -> Survey:
        return self._project_of(desk, document).survey()

    def diagnostics(self, desk: Desk) -> Iterator[tuple[str, Sequence[Diagnostic]]]:
        """A file that is in several pairs hears of them all."""
        shelf = Shelf(desk)
        notes: dict[Project, Diagnostic | None] = {}
        for pairing in (pairing_of(shelf, name) for name in desk.documents):
            project = self._project(shelf, pairing)
            notes[project] = notes.get(project) or pairing.note
        self._projects = {names: each for names, each in self._projects.copy().items() if each in notes}
        told: dict[str, dict[str, Diagnostic]] = {}
        for index, (project, note) in enumerate(notes.items(), 1):
            still_to_come = {name for later in list(notes)[index:] for name in later.names}
            for name, diagnostics in project.diagnostics(note).items():
                told.setdefault(name, {}).update((str(each), each) for each in diagnostics)
                if name not in still_to_come:
                    yield name, list(told[name].values())

    def colours(self, desk: Desk, document: Document) -> Iterable[Colour]:
        return self._survey(desk, document).colours(document)

    def outline(self, desk: Desk, document: Document) -> list[OutlineEntry]:
        entries = (entry for each in self._survey(desk, document).findings for entry in each.outline)
        return sorted((each for each in entries if each.name.document is document), key=lambda each: each.name.start)

    def folds(self, desk: Desk, document: Document) -> Iterable[Span]:
        survey = self._survey(desk, document)
        code = [span for each in survey.findings for span in each.code if span.document is document]
        comments = [span for span, kind in survey.colours(document) if kind == "comment"]
        return [*(each.whole for each in self.outline(desk, document)), *code, *comments]

    def completions(self, desk: Desk, document: Document, offset: int) -> Iterable[Completion]:
        project = self._project_of(desk, document)
        is_scanner = project.scanner is not None and document in project.scanner.files
        return completions_at(project.survey(), is_scanner, document, offset)

    def hover(self, desk: Desk, document: Document, offset: int) -> Hover | None:
        return hover_at(self._survey(desk, document), document, offset)

    def definitions(self, desk: Desk, document: Document, offset: int) -> Iterable[Span]:
        return definitions_at(self._survey(desk, document), document, offset)

    def references(self, desk: Desk, document: Document, offset: int, with_definitions: bool) -> Iterable[Span]:
        survey = self._survey(desk, document)
        mention = survey.mention_at(document, offset)
        found = survey.mentions_of(mention.entity) if mention else []
        return [each.span for each in found if with_definitions or each.usage != "declaration"]

    def renamable(self, desk: Desk, document: Document, offset: int) -> Span:
        return self._renamable(desk, document, offset)[1].span

    def rename(self, desk: Desk, document: Document, offset: int, name: str) -> list[Edit]:
        project, mention = self._renamable(desk, document, offset)
        scanner, grammar = (spec.name if spec else None for spec in (project.scanner, project.grammar))

        def reread(edits: list[Edit]) -> Project:
            files = {file.name: edited(file, edits) for spec in project.specs for file in spec.files}
            return _read(Shelf(replace(desk, documents={**desk.documents, **files})), (scanner, grammar))

        return renaming(project, mention, name, reread)

    def _renamable(self, desk: Desk, document: Document, offset: int) -> tuple[Project, Mention]:
        project = self._project_of(desk, document)
        mention = renamable(project, document, offset)
        if other := next(_other_users(Shelf(desk), project, mention), None):
            message = say(
                "{other} may use {name} too, and is not part of this pair; toolkit.pairs chooses the pairs",
                other=Path(other).name,
                name=mention.span.text,
            )
            raise Refusal(message)
        return project, mention


def _read(shelf: Shelf, names: _PairNames, earlier: Project | None = None) -> Project:
    scanner, grammar = (shelf.spec(name) if name else None for name in names)
    return new_project(scanner, grammar, earlier)


def _other_users(shelf: Shelf, project: Project, mention: Mention) -> Iterator[str]:
    """Files that have the name and share a changed file with the project, or that could be the partner it lacks."""
    if mention.entity.scope:
        return
    changed = {each.span.document.name for each in project.survey().mentions_of(mention.entity)}
    nearby = [
        *shelf.desk.documents,
        *(other for name in changed for other in shelf.beside(name) + shelf.includers(name)),
    ]
    word = re.compile(rf"(?<!\w){re.escape(mention.span.text)}(?!\w)")
    is_shared = mention.entity.kind in ("token", "condition")
    for name in dict.fromkeys(nearby):
        if name not in project.names and word.search(shelf.text(name)):
            pairing = pairing_of(shelf, name)
            others = {file.name for each in pairing[:2] if isinstance(each, str) for file in shelf.spec(each).files}
            own = {file.name for file in shelf.spec(name).files}
            is_single = len(project.specs) == 1 and None in pairing[:2]
            could_pair = is_single and shelf.kind(name) != shelf.kind(project.specs[0].name)
            if not changed.isdisjoint(others if is_shared else own) or (could_pair and mention.entity.kind == "token"):
                yield name
