"""The exact verdict on two regular languages, in the JSON shape of `compare`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Listing, Paragraph
from toolkit.views.regular.textbook import word_label
from toolkit.workbench.regular.equivalence import Distinction


def distinction_page(found: Distinction | None, names: Sequence[str]) -> Iterator[Block]:
    if found is None:
        yield Paragraph(say("The languages are equal, for words of every length."))
        return
    has, lacks = names if found.is_in_first else reversed(names)
    yield Paragraph(
        say("The languages differ. A shortest word that is in {has}, and not in {lacks}:", has=has, lacks=lacks)
    )
    yield Listing([word_label(found.word)])


def distinction_json(found: Distinction | None, names: Sequence[str]) -> dict[str, Any]:
    if found is None:
        return {"witness": None, "only_in": None, "checked_up_to": None}
    return {
        "witness": list(found.word),
        "only_in": names[0 if found.is_in_first else 1],
        "checked_up_to": len(found.word),
    }
