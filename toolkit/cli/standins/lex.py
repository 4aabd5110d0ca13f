"""Stands in for flex."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from toolkit.backends.c.scanner import CScanner
from toolkit.checks.scanner import check_rules
from toolkit.cli.reading import spec_document
from toolkit.cli.standins import lex_reports
from toolkit.cli.standins.lex_flags import read_lex_call
from toolkit.cli.standins.places import JoinedFiles
from toolkit.cli.terminal import tell
from toolkit.compile.c_code import c_scanner
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.spec.patterns.slips import PatternSlip
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError
from toolkit.text.log import DiagnosticLog


def run(words: Iterable[str]) -> int:
    """Gives the exit status."""
    call = read_lex_call(words)
    if call.answer:
        print(call.answer)
        return 0
    files, log = JoinedFiles([spec_document(name, call.encoding) for name in call.files]), DiagnosticLog()
    try:
        scanner = c_scanner(Pipeline(files.whole, wants_c=True, lex_flags=call.options), log)
    except SpecError as error:
        raise SpecError(*map(files.located, error.diagnostics)) from None
    options = scanner.spec.options
    check_rules(scanner.spec, scanner.automata, log)
    if options.get("8bit") is False:
        log.warning(say("-7 (%option 7bit) has no effect: the scanner takes all 256 bytes"), None)
    if options.get("warn") is not False:
        wants_slips = options.get("warn") or options.get("verbose")
        told = (each for each in log.in_order() if wants_slips or not isinstance(each, PatternSlip))
        tell(*call.remarks, *map(files.located, told))
    _write_files(replace(scanner, macros=tuple(call.macros)), files, [Path(name) for name in call.files])
    if options.get("perf-report"):
        tell(*map(files.located, lex_reports.slow_features(scanner)))
    if options.get("trace"):
        print(*lex_reports.automaton(scanner), sep="\n", file=sys.stderr)
    if options.get("verbose"):
        print(*lex_reports.summary(scanner), sep="\n", file=sys.stderr)
    return 0


def _write_files(scanner: CScanner, files: JoinedFiles, sources: list[Path]) -> None:
    options = scanner.spec.options
    if header := options.get("header-file"):
        write(Path(str(header)), files.marked(scanner.header(str(header))), sources)
    target = str(options.get("outfile", "<stdout>" if options.get("stdout") else f"lex.{scanner.prefix}.c"))
    source = files.marked(scanner.source(target))
    if options.get("stdout"):
        sys.stdout.buffer.write(source)
    else:
        write(Path(target), source, sources)
    if options.get("backup", "backup-file" in options):
        report = "".join(line + "\n" for line in lex_reports.backing_up(scanner))
        write(Path(str(options.get("backup-file", "lex.backup"))), report.encode(), sources)
