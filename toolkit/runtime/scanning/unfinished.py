"""Texts that stop in the middle of a match, and what more text could make of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from toolkit.runtime.scanning.automaton import Automaton
from toolkit.runtime.scanning.contextual import spelt_kind
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import INVALID, SKIP, WHOLE_TEXT, Token


def state_after(automaton: Automaton, state: int, text: str) -> int | None:
    """None if the DFA jams on the way."""
    states = [state, *automaton.walk(state, text, 0)]
    return states[-1] if len(states) > len(text) else None


def kinds_ahead(automaton: Automaton, origin: int, text: str, known_kinds: Iterable[str]) -> set[str]:
    """Those of the longer matches that start with a text. SKIP is for no token, or for a kind that is computed."""
    tables, state = automaton.tables, state_after(automaton, origin, text)
    reached: set[int] = set()
    pending = set() if state is None else {state}
    while pending := {target for each in pending for target in tables.moves[each].values()} - reached:
        reached |= pending
    rules = {rule for each in reached for rule in tables.accepts[each]}
    outcomes = {each for rule in rules for each in tables.outcomes.get(rule, (SKIP,))}
    kinds = {spelt_kind(each, text) for each in outcomes - {WHOLE_TEXT}}
    if WHOLE_TEXT in outcomes:
        kinds.add(WHOLE_TEXT)  # for whoever knows of no kind
        for kind in known_kinds:
            last = state_after(automaton, origin, kind) if kind.startswith(text) and kind != text else None
            if last is not None and any(WHOLE_TEXT in tables.outcomes.get(rule, ()) for rule in tables.accepts[last]):
                kinds.add(kind)
    return kinds


def open_ends(scanner: Scanner, faulty: Token, known_kinds: Iterable[str] = ()) -> Iterator[tuple[int, set[str]]]:
    """The offsets, up to a faulty token, where more input could give other matches; with their kinds."""
    buffer, (_, start, stop) = scanner.buffer, faulty.span
    document = buffer.document
    end = document._origin[0] + len(document)
    if faulty.span.document is not document or not (buffer.is_in_memory or buffer.ended):
        return
    if start >= end or (stop >= end and faulty.kind == INVALID and scanner.input_ran_out):
        yield end, {SKIP}
        return
    matches = [scanner.cut_short] if scanner.cut_short else []
    if stop >= end:
        matches.append((start, scanner.origin(scanner.condition_number, document.position(start)[1] == 1)))
    for offset, origin in matches:
        kinds = kinds_ahead(scanner.automaton, origin, document._between(offset, end), known_kinds)
        if kinds and offset <= start:
            yield offset, kinds
