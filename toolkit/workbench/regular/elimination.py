"""From an automaton to an expression, by removing its states one at a time (Brzozowski and McCluskey)."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.lexing.charset import CharSet
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence, literal
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.workbench.regular.automaton import FiniteAutomaton
from toolkit.workbench.regular.operations import live_states, reachable_states, unused_name

Labels = dict[tuple[str, str], Pattern]  # from a state to a state
_EMPTY_WORD, _NOTHING = Sequence(()), Choice(())


class Removal(NamedTuple):
    state: str
    loop: Pattern | None
    labels: Labels  # those that it makes or changes


class Elimination(NamedTuple):
    start: str  # a new state, as is `end`
    end: str
    useless: tuple[str, ...]
    labels: Labels  # before any removal
    removals: list[Removal]
    pattern: Pattern


def eliminate(automaton: FiniteAutomaton) -> Elimination:
    """The state with the fewest paths through it goes first, which tends to keep the expression short."""
    start, end = unused_name("α", automaton.states), unused_name("ω", automaton.states)
    useful = reachable_states(automaton) & live_states(automaton)
    labels: Labels = {(start, state): _EMPTY_WORD for state in automaton.starts if state in useful}
    for source, symbol, target in automaton.moves:
        if source in useful and target in useful:
            letter = CharSet.of(symbol) if len(symbol) == 1 else literal(symbol)
            labels[source, target] = _union(labels.get((source, target), _NOTHING), letter)
    labels |= {(state, end): _EMPTY_WORD for state in automaton.in_order(automaton.finals & useful)}
    first, removals = dict(labels), []
    remaining = list(automaton.in_order(useful))
    while remaining:
        sources: dict[str, list[str]] = {}
        targets: dict[str, list[str]] = {}
        for source, target in labels:
            if source != target:
                sources.setdefault(target, []).append(source)
                targets.setdefault(source, []).append(target)
        state = min(remaining, key=lambda each: len(sources[each]) * len(targets[each]))
        remaining.remove(state)
        removals.append(_remove(labels, state, sources[state], targets[state]))
    useless = tuple(state for state in automaton.states if state not in useful)
    return Elimination(start, end, useless, first, removals, labels.get((start, end), _NOTHING))


def _remove(labels: Labels, state: str, sources: list[str], targets: list[str]) -> Removal:
    loop = labels.pop((state, state), None)
    around = _EMPTY_WORD if loop is None else _star(loop)
    entering = {source: labels.pop((source, state)) for source in sources}
    leaving = {target: labels.pop((state, target)) for target in targets}
    changed = {
        (source, target): _union(labels.get((source, target), _NOTHING), _concatenation(before, around, after))
        for source, before in entering.items()
        for target, after in leaving.items()
    }
    _check_size(list(changed.values()))
    labels |= changed
    return Removal(state, loop, changed)


def _check_size(patterns: list[Pattern]) -> None:
    """Level by level. An expression can be exponentially larger than its automaton."""
    size = depth = 0
    while patterns:
        size, depth = size + len(patterns), depth + 1
        for amount, limit in ((size, limits.EXPANSION), (depth, limits.PATTERN_NESTING)):
            if amount > limit.value:
                raise spec_error(say("the expression of this automaton is too large"), None, limit.help())
        patterns = [part for pattern in patterns for part in _parts(pattern)]


def _parts(pattern: Pattern) -> tuple[Pattern, ...]:
    match pattern:
        case Sequence(parts) | Choice(parts):
            return parts
        case Repeat(body):
            return (body,)
    return ()


def _options(pattern: Pattern) -> tuple[Pattern, ...]:
    return pattern.options if isinstance(pattern, Choice) else (pattern,)


def _union(*patterns: Pattern) -> Pattern:
    options = tuple(dict.fromkeys(option for pattern in patterns for option in _options(pattern)))
    return options[0] if len(options) == 1 else Choice(options)


def _concatenation(*patterns: Pattern) -> Pattern:
    parts = tuple(part for each in patterns for part in (each.parts if isinstance(each, Sequence) else (each,)))
    return parts[0] if len(parts) == 1 else Sequence(parts)


def _star(pattern: Pattern) -> Pattern:
    """(ε|r*|s)* is (r|s)*."""
    options = [each.body if isinstance(each, Repeat) else each for each in _options(pattern) if each != _EMPTY_WORD]
    return Repeat(_union(*options), 0, None) if options else _EMPTY_WORD
