"""What generated scanners and parsers need while they run. Standard library only."""

from .automaton import Automaton, Entry, entries
from .descent import Descent, Mismatch
from .ll_machine import LlTables
from .lr_machine import LrTables
from .scanner import Actions, ScannerTables
from .shift_reduce import ShiftReduce
from .tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from .tree import Shape

# Generated code knows this package as `yy`.
__all__ = [
    "FIRST_CHARACTER",
    "SKIP",
    "WHOLE_TEXT",
    "Actions",
    "Automaton",
    "Descent",
    "Entry",
    "LlTables",
    "LrTables",
    "Mismatch",
    "ScannerTables",
    "Shape",
    "ShiftReduce",
    "entries",
]
