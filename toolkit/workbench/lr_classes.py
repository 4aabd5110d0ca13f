"""Which of LR(0) ⊂ SLR(1) ⊂ LALR(1) ⊂ LR(1) a grammar belongs to, with no help from precedence."""

from __future__ import annotations

from dataclasses import replace

from toolkit.grammar.ebnf import EbnfGrammar
from toolkit.lr.productions import Productions
from toolkit.lr.table import NAMES, Table
from toolkit.text.diagnostics import SpecError


def classes(written: EbnfGrammar) -> dict[str, bool | None]:
    """By method. None where the automaton is past its limit."""
    productions = Productions(replace(written, precedence={}))
    found: dict[str, bool | None] = dict.fromkeys(NAMES, bool(productions.grammar.rules))
    for method in NAMES if productions.grammar.rules else ():
        try:
            table = Table(productions, method)
        except SpecError:
            return found | dict.fromkeys(name for name in NAMES if found[name])
        if not table.conflicts:
            break
        found[method] = False
        if method == "lalr" and table.shift_reduce_count:  # merging states never makes one
            return found | {"lr1": False}
    return found
