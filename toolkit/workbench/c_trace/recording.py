"""Builds the program so that it records what it does, runs it on the input, and reads the record."""

from __future__ import annotations

import re
import signal
import sys
import tempfile
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from toolkit.backends.c.build import CProgram, explained, scanner_program
from toolkit.backends.c.lone_scanner import constants_of, possible_kinds
from toolkit.backends.c.pair import flags_for, program_of
from toolkit.backends.c.parser import ParserFile, ParserFlags
from toolkit.backends.c.recorder import RECORD_VARIABLE, Caller, build_recording
from toolkit.backends.c.scanner import CScanner
from toolkit.compile.c_code import c_parser, c_scanner
from toolkit.compile.pipeline import Pipeline
from toolkit.host import cc
from toolkit.host.watched_run import run_watched
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.decoding import encoding_of
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import visible

_MOST_SHOWN = 20_000  # bytes of what the program prints
_OPENS_BY_NAME = re.compile(r"\bfopen\s*\(\s*(?!argv\b)\w")


class Event(NamedTuple):
    """A call of yyrecord(). Its name tells what its numbers are, in order:

    name      the value of the constant called `text`
    match     the rule, as C numbers it; the start condition; the offset of `text` in the input, or -1
    return    what yylex() gives; yyleng; whether the first is negative
    start     the parser's first state; the offset in standard input
    token     the code that the parser got; the offset in standard input
    push      a state; how many lie under it
    reduce    the index of a rule, before its action runs
    mismatch  yyerrstatus, which is 0 unless the parser is still recovering
    refuse    none: an action said YYERROR
    finish    what yyparse() gives
    """

    name: str
    first: int
    second: int
    third: int
    text: bytes


class SpecsInC(NamedTuple):
    scanner: CScanner | None
    parser: ParserFile | None
    linked: tuple[str, ...]

    @property
    def encoding(self) -> str:
        if self.scanner:
            return self.scanner.spec.byte_encoding
        assert self.parser
        return encoding_of(self.parser.common.spec.document)

    def program(self, supplied: Mapping[str, int]) -> CProgram:
        """`supplied` has the codes that we give to the kinds of token that nothing declares."""
        scanner = self.scanner
        if self.parser:
            program = program_of(self.parser, scanner and replace(scanner, recorded_names=()))
        else:
            assert scanner
            program = scanner_program(replace(scanner, recorded_names=(*supplied, *constants_of(scanner.spec))))
        return program._replace(linked=self.linked)

    def kinds(self) -> dict[str, int | None]:
        """The names that may be kinds of token, each with its code if there is a grammar."""
        if self.parser:
            return dict(self.parser.common.token_names)
        assert self.scanner
        return dict.fromkeys(possible_kinds(self.scanner.spec))

    def caller(self, parses: bool) -> Caller | None:
        """None where the function takes arguments, which only the specs' own main() can give."""
        if parses and self.parser:
            common = self.parser.common
            return Caller(f"{common.prefix}parse", False) if common.pulls and not common.parse_parameters else None
        assert self.scanner
        spec = self.scanner.spec
        if spec.mentions("YY_DECL") or any(map(spec.options.get, ["reentrant", "bison-bridge", "bison-locations"])):
            return None
        return Caller(f"{self.scanner.prefix}lex", True)


@dataclass(frozen=True)
class Recording:
    specs: SpecsInC
    source: Document
    data: bytes  # the same, as the program got it
    events: list[Event]
    status: int | None  # None if it was stopped
    printed: bytes

    @cached_property
    def _byte_offsets(self) -> list[int] | range:
        """Of each character."""
        if len(self.data) == len(self.source):
            return range(len(self.data) + 1)
        return [0, *accumulate(len(_encoded(each, self.specs.encoding)) for each in self.source.text)]

    def span(self, start: int, end: int) -> Span:
        """Between two offsets of `data`."""
        return Span(self.source, *(bisect_right(self._byte_offsets, max(each, 0)) - 1 for each in (start, end)))

    def decoded(self, text: bytes) -> str:
        return text.decode(self.specs.encoding, "backslashreplace")

    def accident(self, span: Span) -> Diagnostic | None:
        """If the program did not end by itself."""
        if self.status is None:
            help = limits.TRACE_SECONDS.help(
                say("a loop on input() must stop at 0, which it gives at the end of the input")
            )
            return Diagnostic(say("the program got this far, and then did not end"), span, help)
        if self.status < 0:
            return Diagnostic(
                say("the program got this far, and was stopped: {signal}", signal=signal.strsignal(-self.status)), span
            )
        return None


def record(
    pipeline: Pipeline, source: Document, parses: bool, linked: tuple[str, ...], log: DiagnosticLog
) -> Recording:
    """The specs' own main() goes first, since it may set things up. If it leaves the input alone, ours is tried."""
    specs = _specs_in_c(pipeline, linked, log)
    caller = specs.caller(parses)
    lists_for_a_parser = caller and specs.parser and not parses  # which would stop at its first error
    recording = _run(specs, source, caller if lists_for_a_parser else None)
    if caller and not lists_for_a_parser and not _has_read(recording, parses):
        recording = _run(specs, source, caller)
        if _has_read(recording, parses):
            log.note(
                say("main() does not read this input, so {function}() was called without it", function=caller.name),
                None,
            )
    sys.stdout.flush()
    sys.stderr.writelines(visible(line) + "\n" for line in recording.decoded(recording.printed).splitlines())
    return recording


def _specs_in_c(pipeline: Pipeline, linked: tuple[str, ...], log: DiagnosticLog) -> SpecsInC:
    if pipeline.language.value != "c":
        pipeline = replace(pipeline, wants_c=True)
    scanner = None if pipeline.scanner_file is None else c_scanner(pipeline, log)
    if pipeline.grammar_file is None:
        return SpecsInC(scanner, None, linked)
    flags = ParserFlags() if scanner else flags_for(None)
    return SpecsInC(scanner, c_parser(pipeline, flags._replace(records=True), True, log), linked)


def _has_read(recording: Recording, parses: bool) -> bool:
    texts = [each.text for each in recording.events if each.name == "match" and each.text]
    if parses and not any(each.name == "token" for each in recording.events):
        return False
    if recording.specs.scanner and recording.data:
        if not texts:
            return False
        # A main() that asks for the name of a file takes the first word of the input for it.
        if any(_OPENS_BY_NAME.search(spec.document.text) for spec in recording.specs.program({}).specs):
            return recording.data.startswith(texts[0])
        return texts[0] in recording.data
    return True


def _encoded(text: str, encoding: str) -> bytes:
    return text.encode(encoding, "surrogateescape" if encoding == "utf-8" else "replace")


def _run(specs: SpecsInC, source: Document, caller: Caller | None) -> Recording:
    """In a folder of its own, so that it overwrites nothing. The input is its standard input, and argv[1] too."""
    data, program = _encoded(source.text, specs.encoding), specs.program({})
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        try:
            executable = build_recording(specs.program, specs.kinds(), caller, scratch)
        except cc.CompilerError as error:
            failure = explained(error, program, source.name)
            sys.stderr.write(failure.output)  # a log keeps only the diagnostics
            raise SpecError(*failure.diagnostics) from None
        folder = scratch / "run"
        folder.mkdir()
        input_file, output, events = scratch / "input", folder / ".output", folder / ".record"
        input_file.write_bytes(data)
        events.touch()
        command = [str(executable)]
        if any("argv" in spec.document.text for spec in program.specs):
            command.append(str(input_file))
        status = run_watched(command, input_file, output, {RECORD_VARIABLE: str(events)}, limits.TRACE_SECONDS.value)
        with output.open("rb") as printed, events.open() as lines:
            most = len(data) * 10 + 1000 if status is None else sys.maxsize  # of a loop, the start is enough
            read = [_event(line) for _, line in zip(range(most), lines, strict=False) if line.endswith("\n")]
            return Recording(specs, source, data, read, status, printed.read(_MOST_SHOWN))


def _event(line: str) -> Event:
    name, first, second, third, text = line.split()
    return Event(name, int(first), int(second), int(third), bytes.fromhex(text.removeprefix("x")))
