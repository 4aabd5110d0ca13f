"""An automaton as its file gives it."""

from __future__ import annotations

from dataclasses import dataclass, field

from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span


@dataclass
class WrittenAutomaton:
    """States and symbols are in the order of the file, each with its first place. An ε-move has the symbol ""."""

    states: dict[str, Span] = field(default_factory=dict)
    symbols: dict[str, Span] = field(default_factory=dict)
    starts: list[str] = field(default_factory=list)
    finals: list[str] = field(default_factory=list)
    moves: list[tuple[str, str, str]] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)

    def add_move(self, source: str, symbol: str, target: str, place: Span) -> None:
        self.states.setdefault(source, place)
        self.states.setdefault(target, place)
        if symbol:
            self.symbols.setdefault(symbol, place)
        self.moves.append((source, symbol, target))

    def warn(self, message: str, place: Span | None, help: str = "") -> None:
        self.warnings.append(Diagnostic(message, place, help, "warning"))
