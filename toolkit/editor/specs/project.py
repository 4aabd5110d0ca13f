"""A scanner, a grammar or a pair, at one moment, with what has been worked out about it."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from toolkit.compile.pipeline import Pipeline
from toolkit.editor.specs.shelf import WholeSpec
from toolkit.editor.specs.survey import Survey, survey_of
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.checking import judge_grammar, judge_scanner


@dataclass(eq=False)
class Project:
    scanner: WholeSpec | None
    grammar: WholeSpec | None
    pipeline: Pipeline
    earlier: Pipeline | None = None  # of the same files, before an edit
    _survey: Survey | None = None

    @property
    def specs(self) -> list[WholeSpec]:
        return [each for each in (self.scanner, self.grammar) if each]

    @property
    def names(self) -> list[str]:
        """Of all its files."""
        return [file.name for spec in self.specs for file in spec.files]

    def survey(self) -> Survey:
        self._survey = self._survey or survey_of(self._ready_pipeline())
        return self._survey

    def _ready_pipeline(self) -> Pipeline:
        if earlier := self.earlier:
            self.pipeline.take_over(earlier)
            self.earlier = None
        return self.pipeline

    def diagnostics(self, note: Diagnostic | None) -> dict[str, list[Diagnostic]]:
        """What `check` says, by file. What has no place goes to the spec that it is about."""
        found: dict[str, list[Diagnostic]] = {name: [] for name in self.names}
        for spec in self.specs:
            found[spec.name] = [note] if note else []
        for diagnostic, spec_name in self._checked():
            name = diagnostic.span.document.name if diagnostic.span else spec_name
            found[name if name in found else spec_name].append(diagnostic)
        return {name: [_with_short_names(each, name) for each in told] for name, told in found.items()}

    def _checked(self) -> list[tuple[Diagnostic, str]]:
        """Each diagnostic, with the name of the first spec whose check gave it."""
        log = DiagnosticLog()
        spec_names: dict[Diagnostic, str] = {}
        is_whole = not any(spec.faults for spec in self.specs)
        for spec, judge in ((self.scanner, judge_scanner), (self.grammar, judge_grammar)):
            if spec:
                log.add(spec.faults)
                if is_whole:
                    with log.collecting():
                        judge(self._ready_pipeline(), log)
                spec_names = dict.fromkeys(log.diagnostics, spec.name) | spec_names
        return [(each, spec_names[each]) for each in log.in_order()]


def new_project(scanner: WholeSpec | None, grammar: WholeSpec | None, earlier: Project | None = None) -> Project:
    """It is the `earlier` one if nothing has changed."""
    if earlier:
        scanner, grammar = _kept(scanner, earlier.scanner), _kept(grammar, earlier.grammar)
        if scanner is earlier.scanner and grammar is earlier.grammar:
            return earlier
    pipeline = Pipeline(scanner.document if scanner else None, grammar.document if grammar else None)
    return Project(scanner, grammar, pipeline, (earlier.earlier or earlier.pipeline) if earlier else None)


def _kept(spec: WholeSpec | None, before: WholeSpec | None) -> WholeSpec | None:
    return before if spec and before and spec.is_same_as(before) else spec


def _with_short_names(diagnostic: Diagnostic, name: str) -> Diagnostic:
    """As if `check` had been run in the folder of the file."""
    if len(Path(name).parts) < 3:
        return diagnostic
    return diagnostic._replace(message=diagnostic.message.replace(str(Path(name).parent) + os.sep, ""))
