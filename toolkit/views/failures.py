"""An exception in a spec's own code, shown without the toolkit's frames."""

from __future__ import annotations

import re
import traceback
from collections import deque
from collections.abc import Iterable
from itertools import islice
from types import TracebackType

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.wording import visible

_MOST_FRAMES = 8


def action_failure(error: BaseException, specs: Iterable[Document]) -> tuple[Diagnostic, list[str]] | None:
    """The message, and the calls that led there. None if no frame belongs to one of the specs."""
    by_name = {spec.name: spec for spec in specs}
    steps: deque[TracebackType] = deque(maxlen=_MOST_FRAMES)
    step = error.__traceback__
    while step:
        if step.tb_frame.f_code.co_filename in by_name:
            steps.append(step)
        step = step.tb_next
    if not steps:
        return None
    code = steps[-1].tb_frame.f_code
    summary = next(line for line in traceback.format_exception_only(error) if not line.startswith(" ")).strip()
    help = list(getattr(error, "__notes__", []))
    if isinstance(error, NameError) and code.co_name.startswith("yy"):
        help.append(say("a variable lasts for one action; to share it between actions, set it in %{{ %}}"))
    diagnostic = Diagnostic(summary, _span(steps[-1], by_name[code.co_filename]), "\n".join(help))
    return diagnostic, ["  " + say("in the spec's code, most recent call last:"), *map(_call, steps)]


def _span(step: TracebackType, document: Document) -> Span:
    """The expression that failed. Python counts its columns in bytes."""
    lines = document.text.split("\n")
    line, last_line, column, end = next(islice(step.tb_frame.f_code.co_positions(), step.tb_lasti // 2, None))
    number = line or step.tb_lineno
    start, text = sum(len(each) + 1 for each in lines[: number - 1]), lines[number - 1].encode(errors="replace")
    offsets = column or len(text) - len(text.lstrip()), end if end and last_line == line else len(text)
    return Span(document, *(start + len(text[:offset].decode(errors="ignore")) for offset in offsets))


def _call(step: TracebackType) -> str:
    code = step.tb_frame.f_code
    place = code.co_name
    if re.match(r"y+yparse\d*_", place):
        place = say("a rule")
    elif re.match(r"y+y(rule_|action_|reduce_|inlined)", place):
        place = say("an action")
    elif re.match(r"y+y(scanner_|parser_|entry|block_)", place):
        place = say("a block of code")
    return visible(
        "  " + say('File "{file}", line {line}, in {place}', file=code.co_filename, line=step.tb_lineno, place=place)
    )
