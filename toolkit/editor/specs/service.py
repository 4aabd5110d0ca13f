"""The service for specs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from toolkit.compile.pipeline import Pipeline
from toolkit.editor.service import Desk, Service
from toolkit.spec.extensions import is_scanner
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.checking import judge_grammar, judge_scanner


class SpecService(Service):
    def diagnostics(self, desk: Desk) -> Iterator[tuple[str, Sequence[Diagnostic]]]:
        for name, document in desk.documents.items():
            log = DiagnosticLog()
            with log.collecting():
                if is_scanner(name):
                    judge_scanner(Pipeline(document), log)
                else:
                    judge_grammar(Pipeline(None, document), log)
            yield name, log.in_order()
