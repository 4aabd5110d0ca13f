"""Each match of a lone scanner: by its Python, by reading its C, or by running that C."""

from __future__ import annotations

from collections.abc import Callable

from toolkit.compile.pipeline import Pipeline
from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.text.catalogue import say
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.c_trace.need import why_run_scanner
from toolkit.workbench.c_trace.scanning import trace_c_scanner
from toolkit.workbench.traces.guided_scan import context_for
from toolkit.workbench.traces.scanner_trace import Match, echo_warning, echoes, trace


def follow_matches(
    pipeline: Pipeline, source: Document, linked: tuple[str, ...], log: DiagnosticLog, tell: Callable[[Match], None]
) -> None:
    strays: list[Match] = []
    last: Match | None = None

    def hear(match: Match) -> None:
        nonlocal last
        last = match
        if match.rule == DEFAULT_RULE and not pipeline.returns.get().is_filter and echoes(pipeline):
            strays.append(match)
        tell(match)

    if need := why_run_scanner(pipeline):
        log.add([need._replace(help=say("so the program is built and run"))])
        trace_c_scanner(pipeline, source, linked, log, hear)
    else:
        trace(pipeline.lexer.get(), source, hear, echoes(pipeline), context_for(pipeline))
        if last and source.text[last.span.end :].strip():
            log.note(say("the action of this match ends the scan, so the rest of the input is never read"), last.span)
    if pipeline.scanner.get().options.get("default") is not False:
        log.add(echo_warning(strays))
