"""Random sentences of a grammar."""

from __future__ import annotations

from functools import cached_property
from random import Random

from toolkit.grammar.model import Grammar, Rule, nonterminal
from toolkit.grammar.useful import reduced, shortest_rules

_TRIES = 20  # for each sentence, to find one not seen yet


class Sampler:
    def __init__(self, grammar: Grammar) -> None:
        self._whole_grammar = grammar

    @cached_property
    def _grammar(self) -> Grammar:
        return reduced(self._whole_grammar.without_end())

    @cached_property
    def _best(self) -> dict[str, tuple[int, Rule]]:
        return shortest_rules(self._grammar)

    @property
    def shortest(self) -> int | None:
        """The length of the shortest sentence; None if there is no sentence."""
        return self._least(self._grammar.start) if self._grammar.rules else None

    def sentences(self, count: int, longest: int, seed: int) -> list[list[str]]:
        """Different from one another, where the language has enough. None is longer than `longest`, if any can be."""
        if self.shortest is None:
            return []
        rng, found = Random(seed), []
        most_room = max(longest - self.shortest, 0)
        seen: set[tuple[str, ...]] = set()
        for _ in range(count):
            for _ in range(_TRIES):
                sentence = self._sentence(rng, rng.randint(0, most_room))
                if tuple(sentence) not in seen:
                    break
            seen.add(tuple(sentence))
            found.append(sentence)
        return found

    def _least(self, name: str) -> int:
        length, _ = self._best[name]
        return length

    def _extra(self, rule: Rule) -> int:
        """How much longer the rule's shortest word is than its head's."""
        return sum(1 if each.is_terminal else self._least(each.name) for each in rule.body) - self._least(rule.head)

    def _sentence(self, rng: Random, room: int) -> list[str]:
        """`room` is how many terminals it may have beyond the fewest. Each rule shares its own out at random."""
        start = self._grammar.start
        sentence, pending = [], [(nonterminal(start), room)]
        free_choices = 50 * (room + self._least(start) + 1)  # rules that add nothing could go on for ever
        spare = 0  # the room that the last rule had no nonterminal to give to
        while pending:
            symbol, room = pending.pop()
            if symbol.is_terminal:
                sentence.append(symbol.name)
                continue
            room += spare
            free_choices -= 1
            if free_choices > 0:
                rule = self._random_rule(rng, symbol.name, room)
            else:
                _, rule = self._best[symbol.name]
            room -= self._extra(rule)
            inner = [index for index, each in enumerate(rule.body) if not each.is_terminal]
            shares = rng.choices(inner, k=room) if inner else []
            spare = room - len(shares)
            pending += ((each, shares.count(index)) for index, each in reversed(list(enumerate(rule.body))))
        return sentence

    def _random_rule(self, rng: Random, name: str, room: int) -> Rule:
        """With much room left, rules that can still grow are likelier."""
        fitting = [rule for rule in self._grammar.rules_of[name] if self._extra(rule) <= room]
        weights = [1 if all(each.is_terminal for each in rule.body) else 1 + room / 4 for rule in fitting]
        return rng.choices(fitting, weights)[0]
