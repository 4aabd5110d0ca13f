"""Which of LR(0) ⊂ SLR(1) ⊂ LALR(1) ⊂ LR(1) a grammar belongs to, with no help from precedence."""

from __future__ import annotations

from dataclasses import replace

from toolkit.grammar.lowering import LoweredGrammar, lower
from toolkit.lr.productions import augment
from toolkit.lr.table import METHOD_NAMES, build_lr_table
from toolkit.text.diagnostics import SpecError


def find_lr_classes(lowered: LoweredGrammar) -> dict[str, bool | None]:
    """By method. None where the automaton is past its limit."""
    productions = augment(lower(replace(lowered.written, precedence={})), keeps_readings=True)
    if not productions.grammar.rules:
        return dict.fromkeys(METHOD_NAMES, False)
    found: dict[str, bool | None] = dict.fromkeys(METHOD_NAMES, True)  # until a conflict says otherwise
    for method in METHOD_NAMES:
        try:
            table = build_lr_table(productions, method)
        except SpecError:
            return found | dict.fromkeys(name for name in METHOD_NAMES if found[name])
        if not table.conflicts:
            break
        found[method] = False
        if method == "lalr" and table.shift_reduce_count:  # merging states never makes one
            return found | {"lr1": False}
    return found
