"""Stands in for flex."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from toolkit.backends.c.scanner import CScanner
from toolkit.checks.scanner import check_rules
from toolkit.cli.reading import paths_of, spec_document
from toolkit.cli.standins import lex_reports
from toolkit.cli.standins.lex_flags import read_lex_call
from toolkit.cli.terminal import tell
from toolkit.compile.c_code import c_scanner
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.spec.patterns.slips import PatternSlip
from toolkit.text.catalogue import say
from toolkit.text.joined import end_to_end
from toolkit.text.log import DiagnosticLog


def run(words: Iterable[str]) -> int:
    """Gives the exit status."""
    call = read_lex_call(words)
    if call.answer:
        print(call.answer)
        return 0
    whole = end_to_end([spec_document(name, call.encoding, is_scanner=True) for name in call.files])
    log = DiagnosticLog()
    scanner = c_scanner(Pipeline(whole, wants_c=True, lex_flags=call.options), log)
    options = scanner.spec.options
    check_rules(scanner.spec, scanner.automata, log)
    if options.get("8bit") is False:
        log.warning(say("-7 (%option 7bit) has no effect: the scanner takes all 256 bytes"), None)
    if options.get("warn") is not False:
        wants_slips = options.get("warn") or options.get("verbose")
        told = (each for each in log.in_order() if wants_slips or not isinstance(each, PatternSlip))
        tell(*call.remarks, *told)
    _write_files(replace(scanner, macros=tuple(call.macros)), paths_of(whole))
    if options.get("perf-report"):
        tell(*lex_reports.slow_features(scanner))
    if options.get("trace"):
        print(*lex_reports.automaton(scanner), sep="\n", file=sys.stderr)
    if options.get("verbose"):
        print(*lex_reports.summary(scanner), sep="\n", file=sys.stderr)
    return 0


def _write_files(scanner: CScanner, sources: list[Path]) -> None:
    options = scanner.spec.options
    if header := options.get("header-file"):
        write(Path(str(header)), scanner.header(str(header)), sources)
    target = str(options.get("outfile", "<stdout>" if options.get("stdout") else f"lex.{scanner.prefix}.c"))
    source = scanner.source(target)
    if options.get("stdout"):
        sys.stdout.buffer.write(source)
    else:
        write(Path(target), source, sources)
    if options.get("backup", "backup-file" in options):
        report = "".join(line + "\n" for line in lex_reports.backing_up(scanner))
        write(Path(str(options.get("backup-file", "lex.backup"))), report.encode(), sources)
