"""What stands in for IELR, which decides as canonical LR does, with LALR's states wherever those are enough."""

from __future__ import annotations

from toolkit.lr.productions import Productions
from toolkit.lr.table import LrTable, build_lr_table


def lalr_or_canonical(productions: Productions) -> LrTable:
    """Canonical LR repeats a conflict in each copy of a state, which would break a `%expect` written for IELR."""
    merged = build_lr_table(productions, "lalr")
    if not merged.conflicts and not any(row.settled for row in merged.rows):
        return merged
    canonical = build_lr_table(productions, "lr1")
    return merged if _decide_alike(canonical, merged) else canonical


def _decide_alike(canonical: LrTable, merged: LrTable) -> bool:
    """Walks both automata together. Where the canonical one has no action, the other only finds the error later."""
    twins, waiting = {0: 0}, [0]
    while waiting:
        state = waiting.pop()
        twin = twins[state]
        moves = [(to, merged.gotos[twin][name]) for name, to in canonical.gotos[state].items()]
        for name, action in canonical.actions[state].items():
            other = merged.actions[twin][name]
            if isinstance(action, int) and isinstance(other, int):
                moves.append((action, other))
            elif action != other:
                return False
        for to, twin_to in moves:
            if to not in twins:
                twins[to] = twin_to
                waiting.append(to)
    return True
