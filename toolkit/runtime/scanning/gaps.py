"""What one scan has skipped, for `Token.leading`.

No action is ever run again. Where the automaton alone decides the matches, they are found again on demand, and the scan
notes only those that an action chose to skip. Where code steers the scanner, it notes them all.
"""

from __future__ import annotations

from collections.abc import Container
from struct import Struct

from toolkit.runtime.scanning.automaton import DEFAULT_RULE, Automaton
from toolkit.runtime.scanning.contextual import spelt_kind
from toolkit.runtime.trees.tokens import SKIP, Scanned
from toolkit.text.documents import Document, Span

# A note is two offsets, then one of these, or else the start condition in which the stretch can be scanned again.
ONE_MATCH = -1
KEPT_BY_YYMORE = -2
NOTE = Struct("nnn")


class Gaps(Scanned):
    dropped: Container[str] = ()  # the kinds that a tree leaves out, which count as skipped

    # Set on the first question.
    _starts: dict[int, int] | None = None  # of each skipped match, by its end
    _prefixes: dict[int, int]  # likewise, of the texts that yymore() kept
    _notes_read = _replayed = 0

    def __init__(self, document: Document, automaton: Automaton) -> None:
        self.document, self._automaton, self.notes = document, automaton, bytearray()

    def skipped_before(self, offset: int) -> tuple[Span, ...]:
        starts, spans = self._learn_up_to(offset), []
        while offset in starts:
            start = self._prefixes.get(starts[offset], starts[offset])
            spans.append(Span(self.document, start, offset))
            offset = start
        return tuple(reversed(spans))

    def _learn_up_to(self, offset: int) -> dict[int, int]:
        if self._starts is None:
            self._prefixes, self._starts = {}, {}
        starts, notes = self._starts, self.notes[self._notes_read :]
        for start, end, sort in NOTE.iter_unpack(notes):
            if sort >= 0:
                self._replay(start, end, sort, starts)
            elif 0 <= start < end:
                (starts if sort == ONE_MATCH else self._prefixes)[end] = start
        self._notes_read += len(notes)
        if self._automaton.tables.is_replayable:
            self._replayed = self._replay(self._replayed, offset, 0, starts)
        return starts

    def _replay(self, position: int, stop: int, condition: int, starts: dict[int, int]) -> int:
        """Find again the matches that begin before `stop`. Gives the end of the last."""
        automaton, text, position = self._automaton, self.document.text, max(position, 0)
        while position < min(stop, len(text)):
            origin = automaton.starts[condition][position == 0 or text[position - 1] == "\n"]
            rule, length, _, _ = automaton.longest(origin.state, text, position)
            end = position + max(length, 1)
            if rule != DEFAULT_RULE and self._skips(rule, text[position:end]):
                starts[end] = position
            position = end
        return position

    def _skips(self, rule: int, text: str) -> bool:
        kind = self._automaton.tables.kinds.get(rule, "")
        return kind == SKIP or spelt_kind(kind, text) in self.dropped
