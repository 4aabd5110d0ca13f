"""The service for specs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from toolkit.editor.service import Colour, Completion, Desk, Hover, OutlineEntry, Service
from toolkit.editor.specs.completing import completions_at
from toolkit.editor.specs.findings import Mention
from toolkit.editor.specs.hovering import hover_at
from toolkit.editor.specs.navigating import definitions_at, references_at
from toolkit.editor.specs.outsiders import require_no_outsider
from toolkit.editor.specs.pairing import Pairing, pairing_of
from toolkit.editor.specs.project import Project, new_project
from toolkit.editor.specs.renaming import edited, renamable, renaming
from toolkit.editor.specs.shelf import Shelf
from toolkit.editor.specs.survey import Survey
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
        return references_at(self._survey(desk, document), document, offset, with_definitions)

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
        require_no_outsider(Shelf(desk), project, mention)
        return project, mention


def _read(shelf: Shelf, names: _PairNames, earlier: Project | None = None) -> Project:
    scanner, grammar = (shelf.spec(name) if name else None for name in names)
    return new_project(scanner, grammar, earlier)
