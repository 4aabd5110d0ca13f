"""Thompson's construction, with the states of the dragon book: `(a|b)*abb` has 0 to 10.

A union, a star and a letter each bring their own ends. In a concatenation, a part starts where the last ends.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from toolkit.lexing.alphabet import build_alphabet
from toolkit.lexing.charset import UNICODE, CharSet, chars_label
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence
from toolkit.workbench.regular.automaton import EPSILON, Arc, FiniteAutomaton, check_size


class Fragment(NamedTuple):
    """The automaton of a part of the expression. `moves` are those that it adds to its own parts'."""

    pattern: Pattern
    kind: str  # symbol, empty_word, empty_language, union, concatenation, star, plus or option
    start: str
    end: str
    moves: tuple[Arc, ...]


class Thompson(NamedTuple):
    nfa: FiniteAutomaton
    pieces: list[Fragment]  # each after its parts


def thompson(pattern: Pattern) -> Thompson:
    builder = _ThompsonBuilder([pattern])
    end = builder.build(pattern, builder.new_state())
    return builder.result([end], {})


def thompson_of_rules(patterns: Mapping[int, Pattern]) -> Thompson:
    """For a scanner, by rule number. With several rules, state 0 has an ε-move to each."""
    builder = _ThompsonBuilder(list(patterns.values()))
    start, rules = builder.new_state(), {}
    for number, pattern in patterns.items():
        first = start
        if len(patterns) > 1:
            first = builder.new_state()
            builder.moves.append(Arc(start, EPSILON, first))
        rules[builder.build(pattern, first)] = number
    return builder.result(list(rules), rules)


def _leaves(patterns: list[Pattern]) -> Iterator[CharSet]:
    """A definition that is used many times is read once."""
    pending, seen = list(patterns), set()
    for pattern in pending:
        if id(pattern) not in seen:
            seen.add(id(pattern))
            match pattern:
                case Sequence(parts) | Choice(parts):
                    pending += parts
                case Repeat(body):
                    pending.append(body)
                case _:
                    yield pattern


def _symbols(patterns: list[Pattern]) -> tuple[dict[CharSet, list[str]], dict[str, CharSet]]:
    """The symbols that make up each set of the patterns, and the characters of each symbol."""
    alphabet = build_alphabet(_leaves(patterns), UNICODE)
    names, members = {}, {}
    for number in sorted({number for numbers in alphabet.classes_of.values() for number in numbers}):
        chars = alphabet.chars([number])
        name = chr(next(iter(chars))) if len(chars) == 1 else chars_label(chars)
        names[number], members[name] = name, chars  # labels differ, even if cut down, since the classes are disjoint
    return {chars: [names[each] for each in numbers] for chars, numbers in alphabet.classes_of.items()}, members


class _ThompsonBuilder:
    def __init__(self, patterns: list[Pattern]) -> None:
        self.symbols_of, self.members = _symbols(patterns)
        self.states: list[str] = []
        self.moves: list[Arc] = []
        self.pieces: list[Fragment] = []

    def result(self, finals: list[str], rules: dict[str, int]) -> Thompson:
        classes = {name: chars for name, chars in self.members.items() if len(chars) > 1}
        moves = tuple(sorted(self.moves, key=lambda move: (int(move.source), int(move.target))))
        nfa = FiniteAutomaton(tuple(self.states), tuple(self.members), moves, ("0",), frozenset(finals), classes, rules)
        return Thompson(nfa, self.pieces)

    def new_state(self) -> str:
        self.states.append(str(len(self.states)))
        check_size(len(self.states))
        return self.states[-1]

    def build(self, pattern: Pattern, start: str) -> str:
        """From `start`, which has no move yet. Returns the end, which has none."""
        match pattern:
            case CharSet(()) | Choice(()):
                return self._piece(pattern, "empty_language", start, self.new_state(), [])
            case Sequence(()) | Repeat(_, 0, 0):
                end = self.new_state()
                return self._piece(pattern, "empty_word", start, end, [(start, end)])
            case Sequence((only,)) | Choice((only,)) | Repeat(only, 1, 1):
                return self.build(only, start)
            case Sequence(parts):
                return self._concatenation(pattern, parts, start)
            case Choice(options):
                return self._union(options, start)
            case Repeat(_, 0 | 1, None) | Repeat(_, 0, 1):
                return self._loop(pattern, start)
            case Repeat(body, least, None):
                return self._concatenation(pattern, (body,) * (least - 1) + (Repeat(body, 1, None),), start)
            case Repeat(body, least, int(most)):
                return self._concatenation(pattern, (body,) * least + (Repeat(body, 0, 1),) * (most - least), start)
        assert isinstance(pattern, CharSet)
        end = self.new_state()
        moves = tuple(Arc(start, symbol, end) for symbol in self.symbols_of[pattern])
        self.moves += moves
        self.pieces.append(Fragment(pattern, "symbol", start, end, moves))
        return end

    def _piece(self, pattern: Pattern, kind: str, start: str, end: str, links: list[tuple[str, str]]) -> str:
        moves = tuple(Arc(source, EPSILON, target) for source, target in links)
        self.moves += moves
        self.pieces.append(Fragment(pattern, kind, start, end, moves))
        return end

    def _concatenation(self, pattern: Pattern, parts: tuple[Pattern, ...], start: str) -> str:
        end = start
        for part in parts:
            end = self.build(part, end)
        return self._piece(pattern, "concatenation", start, end, [])

    def _union(self, options: tuple[Pattern, ...], start: str) -> str:
        """`a|b|c` is `(a|b)|c`, so the starts of all the unions come first, from the outermost."""
        starts = [start, *(self.new_state() for _ in options[1:])]
        left = starts.pop()
        left_end = self.build(options[0], left)
        for count, option in enumerate(options[1:], 2):
            fork, right = starts.pop(), self.new_state()
            right_end = self.build(option, right)
            end = self.new_state()
            links = [(fork, left), (fork, right), (left_end, end), (right_end, end)]
            left, left_end = fork, self._piece(Choice(options[:count]), "union", fork, end, links)
        return left_end

    def _loop(self, pattern: Repeat, start: str) -> str:
        """`r+` is a star that cannot be skipped, and `r?` one that cannot go round."""
        first = self.new_state()
        last = self.build(pattern.body, first)
        end = self.new_state()
        links = [(start, first), (last, end)]
        if pattern.least == 0:
            links.insert(1, (start, end))
        if pattern.most is None:
            links.insert(-1, (last, first))
        kind = {(0, None): "star", (1, None): "plus", (0, 1): "option"}[pattern.least, pattern.most]
        return self._piece(pattern, kind, start, end, links)
