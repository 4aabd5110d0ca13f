"""FIRST of a string of symbols."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.grammar.model import Symbols
from toolkit.grammar.sets import Sets
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Paragraph
from toolkit.views.wording import Notation


def first_page(spec: GrammarSpec, sets: Sets, word: Symbols) -> Iterator[Block]:
    """With the symbols that count: those up to the first that cannot vanish."""
    show, rows = Notation(spec), []
    for symbol in word:
        vanishes = sets.is_nullable((symbol,))
        rows.append([symbol.name, show.terminals(sets.first_of((symbol,))), say("true") if vanishes else say("false")])
        if not vanishes:
            break
    if rows:
        yield Grid(["", say("FIRST"), say("nullable")], rows)
    members = f"{{ {show.terminals(first)} }}" if (first := sets.first_of(word)) else "∅"
    yield Paragraph(f"{say('FIRST')}({show.word(word)}) = {members}")
    if sets.is_nullable(word):
        yield Paragraph(say("{word} is nullable.", word=show.word(word)))
    else:
        yield Paragraph(say("{word} is not nullable.", word=show.word(word)))


def first_json(sets: Sets, word: Symbols) -> dict[str, Any]:
    names = [symbol.name for symbol in word]
    return {"symbols": names, "first": sorted(sets.first_of(word)), "nullable": sets.is_nullable(word)}
