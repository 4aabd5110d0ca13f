"""Runs the specs' code as `toolkit run` does, or a program as `canada run` does, in a process that must go on."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from toolkit.compile.pipeline import Pipeline
from toolkit.playground.marks import messages
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed
from toolkit.text.joined import files_of
from toolkit.text.log import DiagnosticLog
from toolkit.views.failures import action_failure

_DEEPEST_PASS = 5_000  # calls, for canAda's compiler; a browser has no thread to give it a large stack


def run(pipeline: Pipeline, source: Document, is_canada: bool) -> dict[str, Any]:
    """The output itself goes to the standard streams, which the page shows as it comes."""
    if pipeline.language.value == "c":
        return {
            "notice": say(
                "These actions are in C, and a browser has no C compiler, so they do not run here. The other views "
                "read them without running them. Write them in Python, or use `toolkit run` on your own machine."
            )
        }
    if pipeline.program.failed:
        return {
            "notice": say("The program runs once the errors are mended."),
            "messages": messages([each for each in pipeline.program.diagnostics if each.severity == "error"]),
        }
    log, status = DiagnosticLog(), 1
    with catching(pipeline, log):
        status = _status(pipeline, source, is_canada)
    sys.stdout.flush()
    for diagnostic in log.diagnostics:
        print(diagnostic, file=sys.stderr)
    sys.stderr.flush()
    return {"status": status, "messages": messages(log.diagnostics)}


def _status(pipeline: Pipeline, source: Document, is_canada: bool) -> int:
    streams = sys.stdin, sys.stdout, sys.stderr
    sys.stdin = feed = DocumentFeed(source)
    try:
        if pipeline.grammar_file is None:
            return pipeline.lexer.get().run(feed)
        if not is_canada:
            return pipeline.parser.get()._main(feed, None, {})
        exec(compile(canada_in_python(pipeline, source), "<canAda as Python>", "exec"), {"__name__": "__main__"})
        return 0
    except SystemExit as stop:
        if stop.code is None or isinstance(stop.code, int):
            return stop.code or 0
        sys.stdout.flush()
        print(stop.code, file=sys.stderr)
        return 1
    finally:
        sys.stdin, sys.stdout, sys.stderr = streams


def canada_in_python(pipeline: Pipeline, source: Document) -> str:
    """Through the specs as the user has edited them."""
    sys.setrecursionlimit(_DEEPEST_PASS)
    try:
        return str(import_module("canada.hosted").translate(source, pipeline.parser.get()))
    except (AttributeError, LookupError, TypeError, ValueError, AssertionError, StopIteration) as error:
        if action_failure(error, files_of(pipeline.scanner_file, pipeline.grammar_file)):
            raise
        help = say("its passes expect the rules and the tokens of canAda's own specs")
        raise ToolkitError(
            Diagnostic(say("canAda's compiler cannot read the tree of this grammar"), help=help)
        ) from None


@contextmanager
def catching(pipeline: Pipeline, log: DiagnosticLog) -> Iterator[None]:
    """However the code of the block ends, the log says so."""
    depth = sys.getrecursionlimit()
    try:
        yield
    except ToolkitError as error:
        log.add(error.diagnostics)
    except BaseException as error:
        if failure := action_failure(error, files_of(pipeline.scanner_file, pipeline.grammar_file)):
            log.add([failure[0]._replace(severity="note") if isinstance(error, SystemExit) else failure[0]])
        elif isinstance(error, RecursionError | SyntaxError):  # the latter from Python, on canAda's translation
            log.error(say("this program nests too deeply"), None)
        else:
            raise
    finally:
        sys.setrecursionlimit(depth)
