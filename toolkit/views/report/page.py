"""Puts the sections together in one file, whose policy lets it load nothing and run no script but its own."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePath
from typing import Any

import jinja2
from markupsafe import Markup

from toolkit.host.dot import NoLayout
from toolkit.lr import table as lr
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say, say_count, spoken_language
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.joined import files_of
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid
from toolkit.views.equations import FAMILIES, graph_page
from toolkit.views.grammar import verdict_page
from toolkit.views.lr.analysis import LrView, classes_paragraph
from toolkit.views.pictures.canvas import Framing
from toolkit.views.pictures.graphs import draw_graph
from toolkit.views.pictures.trees import draw_tree
from toolkit.views.regular.automata import automata_page
from toolkit.views.report.constructions import folds
from toolkit.views.report.grammar import GrammarSection
from toolkit.views.report.source import view_source
from toolkit.views.report.stepper import stepper_data
from toolkit.views.report.tables import sheets
from toolkit.views.report.walker import WalkSection
from toolkit.views.traces import pushdown_page
from toolkit.views.wording import Notation
from toolkit.workbench.inspection import GrammarStudy, Inspection
from toolkit.workbench.pushdown import Pushdown

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = ("page.js", "sets.js", "outline.js", "controls.js", "walker.js", "replay.js", "stepper.js")


def report_script() -> str:
    return "\n".join((_ASSETS / name).read_text("utf-8") for name in _SCRIPTS)


def report_style() -> str:
    return (_ASSETS / "page.css").read_text("utf-8")


def script_digest(script: str) -> str:
    """As a Content-Security-Policy names it."""
    return "'sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() + "'"


class Page:
    """`warnings` tells, after `html`, what could not be drawn."""

    def __init__(self, found: Inspection, cells: str | None = None, is_textbook: bool = False) -> None:
        self._found = found
        self._cells = cells
        self._is_textbook = is_textbook
        self.warnings: list[Diagnostic] = []

    def html(self) -> str:
        return self._rendered(None)[0]

    def part(self, name: str) -> tuple[str, dict[str, Any]]:
        """One section, or the `tokens`, with the data for the scripts. Nothing is computed for the others."""
        return self._rendered(name)

    def _rendered(self, part: str | None) -> tuple[str, dict[str, Any]]:
        def shows(*names: str) -> bool:
            return part is None or part in names

        found = self._found
        study, trial = found.study, found.trial
        diagnostics = found.log.in_order()
        grammar = GrammarSection(study) if study else None
        source = view_source(trial.source, diagnostics, trial.tokens, trial.is_cut) if trial else None
        walker = WalkSection(found.automata, found.walk) if found.automata and found.walk else None
        steps = found.steps if shows("constructions") else None
        has_stepper = shows("stepper") and trial and trial.steps
        data = {
            "reasons": grammar.reasons() if grammar and shows("sets") else None,
            "tree": source.tree_data(trial.tree) if source and trial and trial.tree and shows("input") else None,
            "walker": walker.data() if walker and shows("walker") else None,
            "stepper": stepper_data(study, trial, self._is_textbook) if study and trial and has_stepper else None,
        }
        script = report_script()
        html = _template().render(
            say=say,
            part=part,
            language=spoken_language(),
            title=" + ".join(PurePath(each.name).name for each in found.specs),
            conflicts=_conflicts(study) if study and shows("table") else "",
            verdict=list(self._verdict()) if shows("table") else [],
            diagnostics=diagnostics,
            specs=[view_source(each, diagnostics) for each in files_of(*found.specs)],
            study=study,
            trial=trial,
            grammar=grammar,
            source=source,
            walker=walker,
            sheets=sheets(study, self._cells, self._is_textbook) if study and (has_stepper or shows("table")) else [],
            steps=steps,
            folds=[(title, _pictures_first(blocks)) for title, blocks in folds(steps)] if steps else [],
            automata=_pictures_first(list(self._automata())) if shows("automata") else [],
            drawn=self._drawn,
            data=data,
            style=Markup(report_style()),
            script=Markup(script),
            digest=Markup(script_digest(script)),
        )
        return html, data

    def _verdict(self) -> Iterator[Block]:
        study = self._found.study
        if study and isinstance(study.running, lr.LrTable):
            yield from LrView(study.spec, study.running, self._is_textbook).verdict(study.classes)
        elif study:
            yield from verdict_page(Notation(study.spec), study.verdict)
            yield classes_paragraph(study.classes)

    def _automata(self) -> Iterator[Block]:
        study, steps = self._found.study, self._found.steps
        if self._found.automata:
            # Where the steps go rule by rule, the whole NFA would teach nothing.
            only = ("dfa", "minimal") if steps and steps.is_rule_by_rule else None
            yield from automata_page(self._found.automata, only)
        if not study:
            return
        if isinstance(study.running, lr.LrTable):
            yield from LrView(study.spec, study.running, self._is_textbook).automaton()
        else:
            yield from pushdown_page(Pushdown(study.written.grammar, greibach=False), None, [])
        for family in FAMILIES:
            yield from graph_page(study.spec, study.equations, family)

    def _drawn(self, block: Graph | Tree) -> str:
        """Empty where Graphviz is missing."""
        if isinstance(block, Tree):
            return draw_tree(block, Framing()).svg(say("Tree"))
        try:
            return draw_graph(block, Framing()).svg(block.title)
        except NoLayout as error:
            self.warnings = [each._replace(severity="warning") for each in error.diagnostics]
            return ""


def _conflicts(study: GrammarStudy) -> str:
    """The page opens with this, lest "accepted" be taken for a verdict on the grammar."""
    if isinstance(study.running, lr.LrTable):
        method, count = lr.TABLE_NAMES[study.running.method], len(study.running.conflicts)
    else:
        method, count = "LL(1)", sum(len(each.terminals) for each in study.verdict.conflicts)
    if not count:
        return ""
    return say_count(
        "The grammar has a conflict in {count} cell of its {method} table.",
        "The grammar has conflicts in {count} cells of its {method} table.",
        count,
        method=method,
    )


def _pictures_first(blocks: list[Block]) -> list[Block]:
    """Each graph goes before the grid that lists the same facts."""
    for index in range(1, len(blocks)):
        if isinstance(blocks[index], Graph) and isinstance(blocks[index - 1], Grid):
            blocks[index - 1 : index + 1] = blocks[index], blocks[index - 1]
    return blocks


@cache
def _template() -> jinja2.Template:
    def as_text(value: Any) -> Any:
        return visible(value) if type(value) is str else value

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS),
        autoescape=True,
        finalize=as_text,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("page.html.j2")
