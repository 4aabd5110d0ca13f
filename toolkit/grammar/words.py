"""The words of a language, length by length, and the searches built on them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.model import Grammar, Symbols
from toolkit.grammar.useful import reduced
from toolkit.text.catalogue import say
from toolkit.text.progress import tracked

# Words spelt with one character for each terminal, and their number of trees: 1, or 2 for two or more.
Words = dict[str, int]
_Call = Generator[Any, Words, Words]  # it yields the calls that it makes, and is sent their results
_MANY = 2
_LENGTH_ONE = 1 << 1  # a set of lengths is the bits of a number


class WordsByLength:
    """A word of A either splits among several symbols of a rule, and then all its parts are shorter; or one
    symbol takes it whole, while the others vanish. Following the second case apart removes every cycle.
    """

    def __init__(self, grammar: Grammar, longest: int, budget: Budget, letters: dict[str, str]) -> None:
        """The grammar is reduced, and spells no end of input. `letters` has the character of each terminal."""
        self._grammar = grammar
        self._longest = longest
        self._budget = budget
        self._letters = letters
        self._memo: dict[tuple[object, ...], Words] = {}
        self._body_masks: dict[Symbols, int] = {}
        self._takers: dict[str, dict[str, int]] = {}

    @cached_property
    def _lengths(self) -> dict[str, int]:
        """Of each nonterminal's words."""
        return self._least(self._body_lengths, int.__or__)

    @cached_property
    def _empty(self) -> dict[str, int]:
        """How many trees each nonterminal has for the empty word."""
        return self._least(self._empty_trees, lambda a, b: min(a + b, _MANY))

    def words(self, length: int) -> Words:
        """`_of` and `_of_body` call each other by yielding, so that a deep grammar needs no room on Python's stack."""
        calls = [self._of(self._grammar.start, length)]
        result: Any = None
        while calls:
            try:
                calls.append(calls[-1].send(result))
                result = None
            except StopIteration as returned:
                calls.pop()
                result = returned.value
        found: Words = result
        return found

    def _least(
        self, of_body: Callable[[Symbols, dict[str, int]], int], join: Callable[[int, int], int]
    ) -> dict[str, int]:
        """The least solution of: the value of A joins those of its bodies."""
        known, changed = dict.fromkeys(self._grammar.nonterminals, 0), True
        while changed:
            changed = False
            self._budget.spend(len(self._grammar.rules))
            for name, rules in reversed(self._grammar.rules_of.items()):
                value = 0
                for rule in rules:
                    value = join(value, of_body(rule.body, known))
                if value != known[name]:
                    known[name], changed = value, True
        return known

    def _body_lengths(self, body: Symbols, known: dict[str, int]) -> int:
        """Every sum of one length from each symbol, up to the longest."""
        total = 1
        for symbol in body:
            part = _LENGTH_ONE if symbol.is_terminal else known[symbol.name]
            sums = 0
            self._budget.spend(part.bit_count() // 4)
            while part:
                lowest = part & -part
                sums |= total * lowest  # adds that length to each of the total's
                part ^= lowest
            total = sums & ((2 << self._longest) - 1)
        return total

    @staticmethod
    def _empty_trees(body: Symbols, known: dict[str, int]) -> int:
        count = 1
        for symbol in body:
            count = min(count * (0 if symbol.is_terminal else known[symbol.name]), _MANY)
        return count

    def _whole_takers(self, name: str) -> dict[str, int]:
        """The nonterminals B with `name` ⇒* B, and in how many ways."""
        if name not in self._takers:
            ways: dict[str, int] = {}
            pending = [(name, 1)]
            while pending:
                head, more = pending.pop()
                if gained := min(ways.get(head, 0) + more, _MANY) - ways.get(head, 0):
                    ways[head] = ways.get(head, 0) + gained
                    for body in (rule.body for rule in self._grammar.rules_of[head]):
                        self._budget.spend(len(body))
                        for index, symbol in enumerate(body):
                            if not symbol.is_terminal:
                                others = self._empty_trees(body[:index] + body[index + 1 :], self._empty)
                                pending.append((symbol.name, gained * others))
            self._takers[name] = ways
        return self._takers[name]

    def _of(self, name: str, length: int) -> _Call:
        if not _has_length(self._lengths[name], length):
            return {}
        if length == 0:
            return {"": self._empty[name]}
        if (name, length) not in self._memo:
            found: Words = {}
            for taker, ways in self._whole_takers(name).items():
                for rule in self._grammar.rules_of[taker]:
                    self._add(found, {"": ways}, (yield self._of_body(rule.body, length, must_split=True)))
            self._memo[name, length] = found
        return self._memo[name, length]

    def _of_body(self, body: Symbols, length: int, must_split: bool) -> _Call:
        """With `must_split`, no nonterminal may take the whole word."""
        if not body:
            return {} if length else {"": 1}
        if (key := (body, length, must_split)) not in self._memo:
            first, rest = body[0], body[1:]
            if rest not in self._body_masks:
                self._body_masks[rest] = self._body_lengths(rest, self._lengths)
            found: Words = {}
            sizes = _LENGTH_ONE if first.is_terminal else self._lengths[first.name]
            self._budget.spend(1 + length // 4)
            most = length - 1 if must_split and not first.is_terminal else length
            for size in range(most + 1):
                if _has_length(sizes, size) and _has_length(self._body_masks[rest], length - size):
                    heads = {self._letters[first.name]: 1} if first.is_terminal else (yield self._of(first.name, size))
                    self._add(found, heads, (yield self._of_body(rest, length - size, must_split and size == 0)))
            self._memo[key] = found
        return self._memo[key]

    def _add(self, found: Words, heads: Words, tails: Words) -> None:
        self._budget.spend(1 + len(heads) * len(tails))
        for head, head_trees in heads.items():
            for tail, tail_trees in tails.items():
                word = head + tail
                found[word] = _MANY if word in found or head_trees + tail_trees > 2 else 1


def _has_length(lengths: int, length: int) -> bool:
    return (lengths >> length) & 1 == 1


class Search(NamedTuple):
    """All words up to the length `checked_up_to` were looked at; -1 if even the empty word was out of reach."""

    words: list[list[str]]
    checked_up_to: int
    side: int = 0  # in a comparison, the index of the grammar that has the word


def _levels(grammars: list[Grammar], longest: int, steps: int) -> Iterator[list[Words]]:
    """Each grammar's words, for each length from 0, until the budget runs out."""
    budget = Budget(steps)
    letters = {name: chr(index) for index, name in enumerate(_alphabet(grammars))}
    languages = [WordsByLength(reduced(grammar.without_end()), longest, budget, letters) for grammar in grammars]
    try:
        for length in tracked(iter(range(longest + 1)), say("lengths searched")):
            yield [language.words(length) for language in languages]
    except Exhausted:
        return


def _alphabet(grammars: list[Grammar]) -> list[str]:
    return sorted({name for grammar in grammars for name in grammar.terminals})


def _spelt(words: list[str], grammars: list[Grammar]) -> list[list[str]]:
    alphabet = _alphabet(grammars)
    return [[alphabet[ord(letter)] for letter in word] for word in words]


def all_words(grammar: Grammar, longest: int, steps: int) -> Search:
    levels = [sorted(words) for (words,) in _levels([grammar], longest, steps)]
    return Search(_spelt([word for level in levels for word in level], [grammar]), len(levels) - 1)


def ambiguous_word(grammar: Grammar, longest: int, steps: int) -> Search:
    """A shortest word with two trees."""
    length = -1
    for length, (words,) in enumerate(_levels([grammar], longest, steps)):
        if found := [word for word, trees in words.items() if trees > 1]:
            return Search(_spelt([min(found)], [grammar]), length)
    return Search([], length)


def difference(first: Grammar, second: Grammar, longest: int, steps: int) -> Search:
    """A shortest word that only one of them generates."""
    length = -1
    for length, (left, right) in enumerate(_levels([first, second], longest, steps)):
        if found := left.keys() ^ right.keys():
            word = min(found)
            return Search(_spelt([word], [first, second]), length, side=0 if word in left else 1)
    return Search([], length)


def common_word(first: Grammar, second: Grammar, opening: str | None, longest: int, steps: int) -> list[str] | None:
    """A shortest word of both that starts with `opening`; or the empty word, if that is None."""
    for left, right in _levels([first, second], longest if opening else 0, steps):
        for word in _spelt(sorted(left.keys() & right.keys()), [first, second]):
            if word[:1] == [opening] or not opening:
                return word
    return None
