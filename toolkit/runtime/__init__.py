"""What generated scanners and parsers need while they run. Standard library only."""

from toolkit.runtime.parsing.descent import Descent, Mismatch
from toolkit.runtime.parsing.ll_machine import PredictiveTables
from toolkit.runtime.parsing.lr_machine import ShiftReduceTables
from toolkit.runtime.parsing.shift_reduce import ShiftReduce
from toolkit.runtime.scanning.automaton import Automaton, StartState, entries
from toolkit.runtime.scanning.scanner import Actions, ScannerTables
from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from toolkit.runtime.trees.tree import Shape

# Generated code knows this package as `yy`.
__all__ = [
    "FIRST_CHARACTER",
    "SKIP",
    "WHOLE_TEXT",
    "Actions",
    "Automaton",
    "Descent",
    "Mismatch",
    "PredictiveTables",
    "ScannerTables",
    "Shape",
    "ShiftReduce",
    "ShiftReduceTables",
    "StartState",
    "entries",
]
