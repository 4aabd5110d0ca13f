"""What a worker answers to the page, in JSON. `check` runs none of the specs' code; nor does `view`, with no input."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from toolkit.compile.pipeline import Pipeline
from toolkit.playground.flagless import WITHOUT_FLAGS
from toolkit.playground.marks import input_colours, messages, spec_colours
from toolkit.playground.running import canada_in_python, catching, run
from toolkit.text.catalogue import rewording, say, speaking
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import word_in
from toolkit.text.log import DiagnosticLog
from toolkit.views.report.page import Page
from toolkit.workbench.c_trace.need import why_run_scanner
from toolkit.workbench.checking import judge_specs
from toolkit.workbench.inspection import Inspection, inspect_specs, with_trial, with_walk

WorkerAnswer = dict[str, Any]
_latest: dict[tuple[str, str], Pipeline] = {}  # by method and language


class TypedSpecs(NamedTuple):
    scanner: str
    grammar: str
    extension: str  # of the grammar's file
    method: str
    language: str  # a pipeline keeps its messages


class PageQuestion(NamedTuple):
    specs: TypedSpecs
    input: str | None  # None until the user lets a link's code run
    is_canada: bool


def answer(request: str) -> str:
    fields = json.loads(request)
    question = PageQuestion(
        TypedSpecs(*(fields[name] for name in TypedSpecs._fields)), fields["input"], fields["isCanada"]
    )
    jobs: dict[str, Callable[[], WorkerAnswer]] = {
        "check": lambda: _check(question.specs),
        "try": lambda: _try(question),
        "view": lambda: _view(question, fields["view"]),
    }
    with speaking(question.specs.language), rewording(WITHOUT_FLAGS), TemporaryDirectory() as folder, chdir(folder):
        for name, text in fields["files"].items():
            Path(name).write_text(text, "utf-8")
        return json.dumps(jobs[fields["job"]]())


def warm_up() -> None:
    """Imports and builds what every spec needs, once, before the worker's memory is copied for the next ones."""
    for scanner, grammar in (("%%\n[a]+ { return A }\n", "s : A { print($1) } ;"), ("", "S -> a")):
        specs = TypedSpecs(scanner, grammar, "g", "", "en")
        _check(specs)
        _view(PageQuestion(specs, "a", is_canada=False), "tokens")


@lru_cache(maxsize=1)
def _pipeline(specs: TypedSpecs) -> Pipeline:
    """What has been made of the spec that did not change is kept."""
    scanner = _document(specs.scanner, "scanner.l")
    grammar = _document(specs.grammar, f"grammar.{specs.extension}")
    pipeline, options = Pipeline(scanner, grammar, specs.method or None), (specs.method, specs.language)
    if earlier := _latest.get(options):
        pipeline.take_over(earlier)
    _latest.clear()
    _latest[options] = pipeline
    return pipeline


@lru_cache(maxsize=3)
def _document(text: str, name: str) -> Document | None:
    return Document(text, name) if text.strip() else None


def _check(specs: TypedSpecs) -> WorkerAnswer:
    pipeline, log = _pipeline(specs), DiagnosticLog()
    verdicts = judge_specs(pipeline, log)
    return {
        "messages": messages(log.in_order()),
        "verdicts": [] if log.failed else verdicts,
        "colours": spec_colours(pipeline),
    }


@lru_cache(maxsize=1)
def _studied(specs: TypedSpecs) -> Inspection:
    return inspect_specs(_pipeline(specs))


@lru_cache(maxsize=1)
def _tried(question: PageQuestion) -> Inspection:
    found = _studied(question.specs)
    if question.input is None or not found.specs:
        return found
    pipeline, source, log = _pipeline(question.specs), _source(question), DiagnosticLog()
    if need := why_run_scanner(pipeline):
        help = say("a browser has no C compiler: write this action in Python, or use the toolkit on your own machine")
        log.add([*found.log.diagnostics, need._replace(severity="error", help=help)])
        return replace(found, log=log)
    with _quietly(pipeline, log):
        found = with_trial(found, pipeline, source)
    input_errors = found.trial.errors if found.trial else []
    if question.is_canada and found.trial and found.study and not pipeline.parser.failed:
        with catching(pipeline, log):
            canada_in_python(pipeline, source)  # it has its own words for the syntax errors
    elif input_errors and (place := _own_feeding(pipeline)):
        message = say("this code gives the parser its texts, so only the output tells their errors")
        log.note(message, place, say("the other views parse the whole input as one text"))
    else:
        log.add(input_errors)
    log.add(each for each in found.log.diagnostics if each not in input_errors)
    return replace(found, log=log)


def _own_feeding(pipeline: Pipeline) -> Span | None:
    """Where the grammar's last section chooses what is scanned, as a main() that parses line by line does."""
    spec = pipeline.grammar.value
    return word_in(spec.epilogue, "yy_scan_string") if spec and spec.epilogue else None


def _source(question: PageQuestion) -> Document:
    return Document(question.input or "", "input.txt")


@contextmanager
def _quietly(pipeline: Pipeline, log: DiagnosticLog) -> Iterator[None]:
    """What the actions print belongs to the output alone."""
    nowhere = Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115
    with nowhere, redirect_stdout(nowhere), redirect_stderr(nowhere), catching(pipeline, log):
        yield


def _try(question: PageQuestion) -> WorkerAnswer:
    """What the input adds to the messages of `check`."""
    found, known = _tried(question), _studied(question.specs).log.diagnostics
    news = [each for each in found.log.in_order() if each not in known]
    is_faulty = any(each.severity == "error" for each in news)
    is_accepted = found.trial and found.trial.tree and not found.trial.errors and not is_faulty
    return {
        "messages": messages(news),
        "verdicts": [say("The input is accepted.")] if is_accepted else [],
        "colours": {"input": input_colours(found.trial) if found.trial else []},
    }


def _view(question: PageQuestion, name: str) -> WorkerAnswer:
    pipeline = _pipeline(question.specs)
    if pipeline.scanner_file is None and pipeline.grammar_file is None:
        return {"notice": say("Write a scanner or a grammar, or choose an example.")}
    if pipeline.scanner_file is None and name in ("walker", "constructions"):
        return {"notice": say("This view needs a scanner.")}
    if pipeline.grammar_file is None and name in ("input", "stepper", "sets", "table", "grammar"):
        return {"notice": say("This view needs a grammar.")}
    if name == "output":
        return run(pipeline, _source(question), question.is_canada)
    found = _tried(question) if name in ("tokens", "input", "walker", "stepper") else _studied(question.specs)
    if name == "walker":
        with _quietly(pipeline, DiagnosticLog()):
            found = with_walk(found, pipeline)
    html, data = Page(found).part(name)
    if html.strip():
        return {"html": html, "data": json.dumps(data)}
    if name == "walker" and found.trial and not question.input:
        return {"notice": say("This view needs an input.")}
    if found.log.failed:
        return {"notice": say("This view comes once the errors are mended.")}
    return {"notice": say("There is nothing to show here.")}
