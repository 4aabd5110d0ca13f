"""Makes a half-written spec readable: what the reader stops at gives way to blanks, so every offset stays right.

e : e '+' t { $$ = $1        e : e '+' t { $$ = $1}
  | ( t                        |   t
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from toolkit.compile.stage import Outcome
from toolkit.spec.course.markup import blank
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.joined import JoinedDocument

_MOST_WORDS = 3
_MOST_ATTEMPTS = 30
_MOST_READ = 400_000  # characters, in all the attempts. Past either limit, the text is cut short at its next fault
_SEPARATOR = r"(?m)^[ \t]*%%"
_SCANNER_END = "\n%%\n"
_GRAMMAR_END = "\n%%\nyynothing : ;\n"  # so that declarations are read before there is a rule


def mended(document: Document, is_scanner: bool, read: Callable[[Document], Outcome[Any]]) -> Document | None:
    """`read` has failed on it. The result may be longer, and is None if nothing helps."""
    ending = _SCANNER_END if is_scanner else _GRAMMAR_END
    attempts = min(_MOST_ATTEMPTS, max(_MOST_READ // (len(document) + 1), 3))
    text, patches = document.text, Counter[int]()
    current = Document(text, document.name, document.encoding) if isinstance(document, JoinedDocument) else document
    for attempt in range(attempts + _MOST_ATTEMPTS):
        outcome = read(current)
        if outcome.value is not None:
            return current
        faults = _faults(outcome.diagnostics)
        if not faults:
            return None
        if attempt >= attempts:
            text = _cut_short(text, faults[0].start)
        for fault in faults:
            if text[fault.start :].strip() and fault.end > fault.start:
                text = _patched(text, fault, is_scanner, patches)
            elif not re.search(_SEPARATOR, text):
                text += ending
            elif not is_scanner and text.rstrip().endswith("%%"):
                text += ending.replace("%%", "")
            else:
                text = _without_line(text, min(fault.start, len(text.rstrip()) - 1))
        current = Document(text, document.name, document.encoding)
    return None


def mended_scanner(
    scanner: Document, diagnostics: Sequence[Diagnostic], read: Callable[[Document], Outcome[Any]]
) -> Document | None:
    """A fault among the definitions may be where the rules start. The reading that loses less of that section wins."""
    section = re.split(_SEPARATOR, scanner.text, maxsplit=1)[0]

    def loss(reading: Document) -> int:
        return sum(old != new for old, new in zip(section, reading.text, strict=False) if old not in "% \t\r\n")

    texts = [each for each in (scanner, _with_separator(scanner, diagnostics)) if each is not None]
    readings = (mended(each, True, read) for each in texts)
    return min((each for each in readings if each is not None), key=loss, default=None)


def _with_separator(scanner: Document, diagnostics: Sequence[Diagnostic]) -> Document | None:
    """As if its first fault were a lost or damaged `%%`. If that has too little room, it covers the first rule."""
    text, faults = scanner.text, _faults(diagnostics)
    if not faults or re.search(_SEPARATOR, text[: faults[0].start]):
        return None
    line, _ = _line_around(text, faults[0].start)
    if re.match(r"\s*(?:%[{a-z]|/\*)", text[line:]):  # no rule starts so
        return None
    start = min(line, _line_around(text, len(text[:line].rstrip()))[1] + 1) if text[:line].strip() else 0
    end = _line_around(text, len(text) - len(text[line:].lstrip("% \t\r\n")))[0] - 1
    if end < start + 2:
        end = _line_around(text, start + 2)[1]
    return Document(text[:start] + "%%".ljust(end - start) + text[end:], scanner.name, scanner.encoding)


def _faults(diagnostics: Sequence[Diagnostic]) -> list[Span]:
    return [each.span for each in diagnostics if each.span and each.severity == "error"]


def _patched(text: str, fault: Span, is_scanner: bool, patches: Counter[int]) -> str:
    """A line first loses its faulty words, then all that follows one, then the rest. `patches` counts them by line."""
    start, end = _line_around(text, fault.start)
    patches[start] += 1
    following = re.compile(r"(?m)^[ \t]*%[%a-z]").search(text, end)
    if text.startswith("%{", fault.start) and "%%" not in text[:start]:
        return _blanked(text, start, following.start() if following else len(text))
    if text.startswith("%%", fault.start) and not is_scanner:
        return _blanked(text, fault.start, len(text))
    if patches[start] > _MOST_WORDS + 1:
        return _blanked(text, start, end)
    if patches[start] > _MOST_WORDS:
        return _blanked(text, fault.start, end)
    if text.startswith("{", fault.start):
        is_blanked = is_scanner or patches[start] > 1
        return _blanked(text, fault.start, fault.start + 1) if is_blanked else text[:end] + "}" + text[end + 1 :]
    if text.startswith(("/*", "'", '"'), fault.start) or is_scanner:
        return _blanked(text, fault.start, end)
    return _blanked(text, fault.start, fault.end)


def _line_around(text: str, offset: int) -> tuple[int, int]:
    end = text.find("\n", offset)
    return text.rfind("\n", 0, max(offset, 0)) + 1, len(text) if end < 0 else end


def _without_line(text: str, offset: int) -> str:
    return _blanked(text, *_line_around(text, offset))


def _cut_short(text: str, offset: int) -> str:
    return _blanked(text, _line_around(text, offset)[0], len(text))


def _blanked(text: str, start: int, end: int) -> str:
    return text[:start] + blank(text[start:end]) + text[end:]
