"""From a program's record to the matches of its scanner."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from toolkit.compile.pipeline import Pipeline
from toolkit.lexing.queries import reaches
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.trees.tokens import Token
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.c_trace.recording import Event, Recording, record
from toolkit.workbench.traces.scanner_trace import Match


def trace_c_scanner(
    pipeline: Pipeline, source: Document, linked: tuple[str, ...], log: DiagnosticLog, tell: Callable[[Match], None]
) -> None:
    """As `scanner_trace.trace`, with the real program."""
    recording = record(pipeline, source, False, linked, log)
    spec, last = pipeline.scanner.get(), Span(source, 0, 0)
    if spec.mentions("YY_DECL"):
        log.warning(
            say("under YY_DECL, the matches are seen but not what they return"), None, say("`toolkit parse` sees both")
        )
    automata = pipeline.automata.get() if pipeline.keeps_losers else None
    previous = None
    for _, match in matches_of(recording):
        if automata:
            rivals = reaches(automata, match.condition, source.text, match.span.start)
            is_again = previous is not None and previous.span.start == match.span.start
            match = match._replace(reaches=rivals, rejected=spec.rejects and is_again)
        tell(match)
        previous, last = match, match.span
    if accident := recording.accident(last):
        raise InputError(accident)
    if source.text[last.end :].strip() and recording.status:
        raise InputError(Diagnostic(say("the program ended here, with status {status}", status=recording.status), last))
    if source.text[last.end :].strip():
        log.note(say("the program matched nothing after this"), last)


def matches_of(recording: Recording) -> Iterator[tuple[int, Match]]:
    """Each with the index of its event."""
    scanner = recording.specs.scanner
    if scanner is None:
        return
    rule_of = {number: rule for rule, number in scanner.rule_numbers().items()}
    conditions = dict(enumerate(scanner.spec.conditions))
    events, start, reached = recording.events, 0, 0
    names = _names_by_code(recording)
    for index, event in enumerate(events):
        if event.name != "match":
            continue
        start, end = _place(recording.data, event, start, reached)
        reached, rule = end, rule_of[event.first]
        token = None
        if index + 1 < len(events) and (result := events[index + 1]).name == "return" and result.first > 0:
            action = scanner.spec.acting_rule(scanner.spec.rules[rule - 1]).action.text if rule else ""
            text = event.text[: result.second]  # after yyless()
            span = recording.span(start, min(end, start + len(text)))
            token = Token(_kind(result.first, names, action), recording.decoded(text), None, span)
        condition = conditions.get(event.second, str(event.second))
        yield index, Match(condition, recording.span(start, end), recording.decoded(event.text), rule, {}, False, token)


def _place(data: bytes, match: Event, last_start: int, reached: int) -> tuple[int, int]:
    """The program tells the offset, unless it scans a string. Text that an action has made up is just a point."""
    for start in (match.third, data.find(match.text, reached) if match.third < 0 else -1, last_start):
        if start >= 0 and data.startswith(match.text, start):
            return start, start + len(match.text)
    return reached, reached


def _names_by_code(recording: Recording) -> dict[int, list[str]]:
    parser = recording.specs.parser
    if parser:
        declarations = parser.common.declarations
        return {code: [name] for name, code in declarations.codes.items() if name not in declarations.characters}
    names: dict[int, list[str]] = {}
    for event in recording.events:
        if event.name == "name":
            names.setdefault(event.first, []).append(event.text.decode())
    return names


def _kind(code: int, names: dict[int, list[str]], action: str) -> str:
    """A number may have several names, or one by chance, so the action's own words come first."""
    words = set(re.findall(r"\w+", blanked(action, "c", strings=True)))
    known = names.get(code, [])
    if spelt := [name for name in known if name in words]:
        return spelt[0]
    if re.search(rf"\breturn[\s(]*{code}\b", action):
        return str(code)
    is_character = code < 256 and (chr(code).isprintable() or chr(code).isspace())
    if is_character and (not known or re.search(r"\breturn\b[^;]*(?:'|yytext)", action)):
        return chr(code)
    return known[0] if known else str(code)
