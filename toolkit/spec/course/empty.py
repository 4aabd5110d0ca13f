"""Finds how a grammar spells the empty word. `^` is one in `A -> a | ^`, and is not in `Op -> + | ^`."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

from toolkit.spec.common_fixes import declaring_above, quoting
from toolkit.spec.course.pieces import RulePiece, alternatives_of
from toolkit.spec.course.words import EMPTY_LIKELY, EMPTY_WORDS, symbol_name
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import rewriting, with_fixes
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import quoted

# Ordinary terminals more often than not, so they are never taken for the empty word, only doubted.
_DOUBTFUL = ("e", "empty", "lambda", "rien", "nothing", "∅", "Ø", "ø", "_", "@", "#", "&", "£", "ξ")


def guess_empty_words(rules: list[tuple[str, list[RulePiece]]], first_rule: Span, log: DiagnosticLog) -> list[str]:
    """The unusual spellings that are the empty word where they stand alone. The doubtful ones get a warning."""
    by_head: dict[str, list[list[RulePiece]]] = defaultdict(list)
    for head, pieces in rules:
        by_head[head] += alternatives_of(pieces)
    alternatives = [each for siblings in by_head.values() for each in siblings]
    texts = {piece.text for each in alternatives for piece in each}
    in_company = {piece.text for each in alternatives if len(each) > 1 for piece in each}
    has_usual_spelling = not texts.isdisjoint(EMPTY_WORDS)

    is_empty: dict[str, bool] = {}  # for each spelling that is in question
    for siblings in by_head.values():
        alone = [each[0] for each in siblings if len(each) == 1]
        lists_signs = len(alone) == len(siblings) > 1 and all(piece.sign or piece.kind == "quoted" for piece in alone)
        for piece in alone:
            text = piece.text
            if text in is_empty or symbol_name(text) in by_head or (lists_signs and len(siblings) > 2 and piece.sign):
                continue
            may_be_empty = not has_usual_spelling and text not in in_company
            if text in EMPTY_LIKELY:
                is_operator = piece.sign and (lists_signs or (has_usual_spelling and text == "^"))
                is_empty[text] = text not in in_company and not is_operator
            elif text in _DOUBTFUL and may_be_empty and not (text == "e" and "d" in texts):
                is_empty[text] = False
            if is_empty.get(text) is False:
                help = say(
                    "if it is the empty word, write ε or add a line %epsilon {word}; if not, quote it", word=text
                )
                places = [each[0].span for each in alternatives if len(each) == 1 and each[0].text == text]
                declaring = partial(declaring_above, first_rule, f"%epsilon {text}")
                help = with_fixes(help, rewriting(places, "ε"), declaring, partial(quoting, *places))
                log.warning(say("{symbol} is read as a terminal", symbol=quoted(text)), piece.span, help)
    return [text for text in is_empty if is_empty[text]]
