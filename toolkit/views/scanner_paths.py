"""How fast a Python scanner takes each of its rules, and why."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.workbench.scanner_paths import ScannerPath


def paths_json(paths: list[ScannerPath]) -> dict[str, Any]:
    return {"paths": [each._asdict() for each in paths]}


def paths_page(paths: list[ScannerPath]) -> Iterator[Block]:
    speeds = {"batch": say("regex, in batches"), "step": say("regex, one token at a time"), "table": say("DFA tables")}
    reasons = {
        "plain": say("it cannot move the scanner"),
        "action": say("the action may steer the scanner"),
        "trailing": say("trailing context"),
        "anchor": say("it starts with ^"),
        "entry": say("code runs at each call of yylex()"),
        "shared": say("other code may steer the scanner"),
        "tangled": say("the regex would be too large"),
    }
    yield Heading(say("Speed in the Python engine"))
    rows = [[each.condition, " ".join(map(str, each.rules)), speeds[each.path], reasons[each.reason]] for each in paths]
    yield Grid([say("state"), say("Rules").lower(), say("path"), say("why")], rows)
    yield Paragraph(say("The fast path is the regex. Where a match backs up, the tables take over, in linear time."))
