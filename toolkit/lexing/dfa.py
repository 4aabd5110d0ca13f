"""The subset construction: each DFA state is the set of NFA states that a text can lead to."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from toolkit.lexing.alphabet import Alphabet
from toolkit.lexing.nfa import Nfa
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.progress import tracked

_NFA_STATES_PER_DFA_STATE = 200  # on average; bounds the work when states are few but huge


@dataclass(frozen=True)
class Dfa:
    """`moves[state]` maps a character class to a state; a missing move jams. `accepts[state]` is sorted."""

    alphabet: Alphabet
    moves: list[dict[int, int]]
    accepts: list[tuple[int, ...]]
    starts: list[int]

    def edges(self, state: int) -> dict[int, list[int]]:
        """The moves of a state, as the classes that lead to each target."""
        found: dict[int, list[int]] = {}
        for char_class, target in self.moves[state].items():
            found.setdefault(target, []).append(char_class)
        return found

    def reachable(self, origins: Iterable[int]) -> set[int]:
        reached = set(origins)
        pending = list(reached)
        while pending:
            new = set(self.moves[pending.pop()].values()) - reached
            reached |= new
            pending += new
        return reached

    def leading_to(self, goals: Iterable[int]) -> set[int]:
        predecessors = self.predecessors()
        found = pending = set(goals)
        while pending := {source for state in pending for source in predecessors[state]} - found:
            found |= pending
        return found

    def predecessors(self) -> list[set[int]]:
        found: list[set[int]] = [set() for _ in self.moves]
        for state, moves in enumerate(self.moves):
            for target in moves.values():
                found[target].add(state)
        return found


def determinize(nfa: Nfa, starts: list[int], alphabet: Alphabet) -> Dfa:
    steps = {state: (alphabet.classes_of[chars], target) for state, (chars, target) in nfa.moves.items()}
    subsets: list[frozenset[int]] = []
    numbers: dict[frozenset[int], int] = {}
    by_kernel: dict[tuple[int, ...], int] = {}
    work, most = 0, limits.DFA_STATES.value

    def state_for(kernel: tuple[int, ...]) -> int:
        nonlocal work
        if kernel not in by_kernel:
            closure = nfa.closure(kernel)
            work += len(closure)
            # States with only ε-moves make no difference to what comes next.
            subset = frozenset(state for state in closure if state in steps or state in nfa.accepts)
            if subset not in numbers:
                numbers[subset] = len(subsets)
                subsets.append(subset)
            by_kernel[kernel] = numbers[subset]
        return by_kernel[kernel]

    dfa = Dfa(alphabet, [], [], [state_for((start,)) for start in starts])
    for subset in tracked(subsets, say("DFA states")):  # the list grows as new subsets turn up
        if len(subsets) > most or work > most * _NFA_STATES_PER_DFA_STATE:
            raise _too_large(nfa, subsets)
        kernels: dict[int, list[int]] = defaultdict(list)
        for state in sorted(filter(steps.__contains__, subset)):
            classes, target = steps[state]
            for char_class in classes:
                kernels[char_class].append(target)
        dfa.moves.append({char_class: state_for(tuple(kernels[char_class])) for char_class in sorted(kernels)})
        dfa.accepts.append(tuple(sorted({nfa.accepts[state] for state in subset if state in nfa.accepts})))
    return dfa


def _too_large(nfa: Nfa, subsets: list[frozenset[int]]) -> SpecError:
    """Blame the rule whose own states come in the most combinations."""
    spans = {rule.number: rule.span for rule in nfa.owners if rule}
    combinations: set[tuple[int, frozenset[int]]] = set()
    for subset in subsets[-500:]:
        parts: dict[int, set[int]] = defaultdict(set)
        for state in subset:
            if rule := nfa.owners[state]:
                parts[rule.number].add(state)
        combinations.update((number, frozenset(part)) for number, part in parts.items())
    counts = Counter(number for number, _ in combinations)
    culprit = max(counts, key=counts.__getitem__)
    return spec_error(
        say("this pattern makes the DFA too large (the limit is {most:,} states)", most=limits.DFA_STATES.value),
        spans[culprit],
        limits.DFA_STATES.help(
            say(
                "a DFA must remember every place where a counted part may have begun: match less, and test in"
                " the action"
            )
        ),
    )
