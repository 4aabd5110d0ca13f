"""A text goes through a scanner's minimal DFA a character at a time, to show how each longest match is found.

With the rules `a` and `abc`, on `abd`: start, accept (a), move (b), jam (d), back (to after the a), match.
Only the actions know where the next match starts, and in which start condition, so the walk follows a real scan.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from toolkit.lexing.automata import Automata
from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.text.documents import Document
from toolkit.workbench.traces.scanner_trace import Match

MOST_STEPS = 1_500
_LOOK_AHEAD = 20  # characters that are kept after the last one read

WalkAction = Literal[
    "start", "resume", "move", "accept", "jam", "end", "back", "trailing", "reject", "unwanted", "match", "none", "eof"
]


class WalkStep(NamedTuple):
    """What holds after the action. `mark` is the last accepting position, and `rule` is its rule, or 0 for none."""

    action: WalkAction
    position: int
    state: int
    mark: int = 0
    rule: int = DEFAULT_RULE
    name: str = ""  # the start condition where a match begins, and the kinds of its tokens where it ends


@dataclass
class Walk:
    """Where the automaton reads bytes, each character of `text` is one."""

    text: str
    is_bytes: bool
    steps: list[WalkStep] = field(default_factory=list)
    is_cut: bool = False  # by the bound on steps
    is_lost: bool = False  # the scanner went on with some text that is not the input's


def walk_matches(automata: Automata, source: Document, matches: Iterable[Match], encoding: str) -> Walk:
    """The `encoding` is for an automaton that reads bytes."""
    is_bytes = automata.rule_set.universe.ranges[-1][1] <= 0xFF

    def as_read(text: str) -> str:
        return text.encode(encoding, "replace").decode("latin-1") if is_bytes else text

    walk = Walk(as_read(source.text), is_bytes)
    last_span = None
    for match in matches:
        # The default rule's long matches pass for rejected too, but they start further on.
        is_again = last_span is not None and last_span.start == match.span.start
        match, last_span = match._replace(rejected=match.rejected and is_again), match.span
        start = len(as_read(source.text[: match.span.start]))
        is_in_place = match.span.document is source and source.text.startswith(match.text, match.span.start)
        steps = _steps_of(automata, walk, match, start, start + len(as_read(match.text))) if is_in_place else []
        walk.steps += steps
        walk.is_lost, walk.is_cut = not steps, len(walk.steps) > MOST_STEPS
        if walk.is_lost or walk.is_cut:
            break
    del walk.steps[MOST_STEPS:]
    walk.text = walk.text[: max((step.position for step in walk.steps), default=0) + _LOOK_AHEAD]
    return walk


def _steps_of(automata: Automata, walk: Walk, match: Match, start: int, end: int) -> list[WalkStep]:
    """Empty if the automaton, on this text, does not explain the match."""
    entries = automata.entries(automata.minimal.starts)
    if match.condition not in entries:
        return []
    inside_line, at_line_start = entries[match.condition]
    state = at_line_start if walk.text[start - 1 : start] in ("", "\n") else inside_line
    kinds = " ".join(token.kind for token in match.tokens)
    taken = WalkStep("none" if match.rule == DEFAULT_RULE else "match", end, state, end, match.rule, kinds)
    if match.rule in automata.rule_set.end_rules.values():
        return [taken._replace(action="eof")]
    if match.rejected:
        taken = taken._replace(state=walk.steps[-1].state)
        return [taken._replace(action="reject", name=""), taken]

    has_moved = bool(walk.steps) and walk.steps[-1].position != start
    first = WalkStep("resume" if has_moved else "start", start, state, name=match.condition)
    steps = [first, *_longest_match(automata, walk.text, first)]
    best = steps[-1]
    if best.position - start > MOST_STEPS:
        return steps
    taken = taken._replace(state=best.state)
    if match.unwanted:
        steps.append(taken._replace(action="unwanted", name=""))
    elif best.rule != match.rule:
        return []
    elif match.rule != DEFAULT_RULE and best.mark != end:
        if match.rule not in automata.trailing(automata.minimal):
            return []
        steps.append(taken._replace(action="trailing", name=""))
    return [*steps, taken]


def _longest_match(automata: Automata, text: str, first: WalkStep) -> Iterator[WalkStep]:
    """On until the automaton jams, then back to where it last accepted."""
    dfa, step, accepted = automata.minimal, first._replace(name=""), None
    while step.position < len(text):
        target = dfa.moves[step.state].get(dfa.alphabet.class_of(ord(text[step.position])))
        if target is None:
            break
        step = step._replace(action="move", position=step.position + 1, state=target)
        if rules := dfa.accepts[target]:
            step = accepted = step._replace(action="accept", mark=step.position, rule=rules[0])
        yield step
        if step.position - first.position > MOST_STEPS:
            return
    yield step._replace(action="jam" if step.position < len(text) else "end")
    if accepted and accepted.position < step.position:
        yield accepted._replace(action="back")
