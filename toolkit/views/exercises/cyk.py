"""The CYK table of a word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from toolkit.grammar.model import Grammar
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Heading, Listing, Paragraph
from toolkit.views.grammar_file import grammar_json, grammar_lines
from toolkit.workbench.cyk import CykTable, cyk_accepts


def cyk_page(
    spec: GrammarSpec, grammar: Grammar, is_changed: bool, word: Sequence[str], table: CykTable
) -> Iterator[Block]:
    def shown(cell: set[str]) -> str:
        return " ".join(name for name in grammar.nonterminals if name in cell) or "∅"

    if is_changed:
        yield Heading(say("In Chomsky normal form"))
        yield Listing(grammar_lines(grammar, spec))
    yield Heading(say("CYK table"))
    if table:
        rows = [[str(length), *map(shown, row), *[""] * (length - 1)] for length, row in enumerate(table, 1)]
        filled = [
            [str(length), str(start + 1), " ".join(word[start : start + length]), shown(cell)]
            for length, row in enumerate(table, 1)
            for start, cell in enumerate(row)
            if cell
        ]
        narrow = Grid([say("length"), say("position"), say("factor"), say("nonterminals")], filled)
        yield Paragraph(say("A cell holds the nonterminals that derive the factor of that length which starts there."))
        yield Grid([say("length"), *word], rows, narrow)
    if cyk_accepts(grammar, table):
        yield Paragraph(say("{start} derives {word}.", start=grammar.start, word=" ".join(word) or "ε"))
    else:
        yield Paragraph(say("{start} does not derive {word}.", start=grammar.start, word=" ".join(word) or "ε"))


def cyk_json(grammar: Grammar, is_changed: bool, word: Sequence[str], table: CykTable) -> dict[str, Any]:
    return {
        "word": word,
        "accepted": cyk_accepts(grammar, table),
        "transformed": is_changed,
        **grammar_json(grammar),
        "table": [[sorted(cell) for cell in row] for row in table],
    }
