"""Whether two grammars differ only in what they call their terminals."""

from __future__ import annotations

from collections import Counter
from itertools import islice, permutations

from toolkit.grammar.model import Grammar
from toolkit.grammar.words import all_words, difference

_SHORT_WORDS = 7
_MOST_TRIED = 24


def find_renaming(first: Grammar, second: Grammar, longest: int, steps: int) -> dict[str, str]:
    """From terminals that only the first has to those that only the second has. Empty if none was found."""
    own, others = _only_in(first, second), _only_in(second, first)
    if not own or len(own) != len(others):
        return {}
    steps_per_try = steps // _MOST_TRIED
    samples = [all_words(each, min(longest, _SHORT_WORDS), steps_per_try) for each in (first, second)]
    length = min(each.checked_up_to for each in samples)
    words, other_words = ({tuple(word) for word in each.words if len(word) <= length} for each in samples)
    # Terminals that play the same part stand in the same places, so the first pairing is the likeliest.
    own, others = _by_places(own, words), _by_places(others, other_words)
    for order in islice(permutations(others), _MOST_TRIED):
        renaming = dict(zip(own, order, strict=True))
        if {tuple(renaming.get(name, name) for name in word) for word in words} != other_words:
            continue
        renamed = first.renamed(renaming)
        if not difference(renamed, second, longest, steps_per_try).words:
            return {} if difference(renamed, second, longest, steps).words else renaming
    return {}


def _only_in(grammar: Grammar, other: Grammar) -> list[str]:
    return [name for name in grammar.terminals if name not in other.terminals and name != grammar.end]


def _by_places(terminals: list[str], words: set[tuple[str, ...]]) -> list[str]:
    places = {name: Counter[tuple[int, int]]() for name in terminals}
    for word in words:
        for index, name in enumerate(word):
            if name in places:
                places[name][len(word), index] += 1
    return sorted(terminals, key=lambda name: sorted(places[name].items()))
