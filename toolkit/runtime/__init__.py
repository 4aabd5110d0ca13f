"""What generated scanners and parsers need while they run. Standard library only."""

from .automaton import Automaton, Entry, entries
from .machine import ParserTables
from .parser import Mismatch
from .scanner import Actions, ScannerTables
from .tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from .tree import Shape

# Generated code knows this package as `yy`.
__all__ = [
    "FIRST_CHARACTER",
    "SKIP",
    "WHOLE_TEXT",
    "Actions",
    "Automaton",
    "Entry",
    "Mismatch",
    "ParserTables",
    "ScannerTables",
    "Shape",
    "entries",
]
