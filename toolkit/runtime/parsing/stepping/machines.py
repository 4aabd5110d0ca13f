"""The step-by-step machine for either kind of table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from toolkit.runtime.parsing.stepping.glr_machine import GlrMachine
from toolkit.runtime.parsing.stepping.ll_machine import LlMachine
from toolkit.runtime.parsing.stepping.lr_machine import LrMachine
from toolkit.runtime.parsing.tables import PredictiveTables, ShiftReduceTables


def machine_for(moves: PredictiveTables | ShiftReduceTables, base: Sequence[Any] = ()) -> LlMachine | LrMachine:
    if isinstance(moves, PredictiveTables):
        return LlMachine(moves, base)
    if not moves.splits:
        return LrMachine(moves, base)
    machine = GlrMachine(moves)
    machine.start_from(base)
    return machine
