"""Random sentences of a grammar."""

from __future__ import annotations

from random import Random

from toolkit.grammar.model import Grammar, Rule, nonterminal
from toolkit.grammar.useful import reduced, shortest_rules

_TRIES = 20  # for each sentence, to find one not seen yet


class Sampler:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar = reduced(grammar.without_end())
        self._best = shortest_rules(grammar)
        self.shortest = self._best[grammar.start][0] if grammar.rules else None

    def sentences(self, count: int, longest: int, seed: int) -> list[list[str]]:
        """Different from one another, where the language has enough. None is longer than `longest`, if any can be."""
        rng, found = Random(seed), []
        seen: set[tuple[str, ...]] = set()
        for _ in range(count if self.shortest is not None else 0):
            for _ in range(_TRIES):
                sentence = self._sentence(rng, rng.randint(0, max(longest - (self.shortest or 0), 0)))
                if tuple(sentence) not in seen:
                    break
            seen.add(tuple(sentence))
            found.append(sentence)
        return found

    def _extra(self, rule: Rule) -> int:
        """How much longer the rule's shortest word is than its head's."""
        return sum(1 if each.is_terminal else self._best[each.name][0] for each in rule.body) - self._best[rule.head][0]

    def _sentence(self, rng: Random, room: int) -> list[str]:
        """`room` is how many terminals it may have beyond the fewest. Each rule shares its own out at random."""
        sentence, pending = [], [(nonterminal(self._grammar.start), room)]
        free_choices, spare = 50 * (room + (self.shortest or 0) + 1), 0  # rules that add nothing could go on for ever
        while pending:
            symbol, room = pending.pop()
            if symbol.is_terminal:
                sentence.append(symbol.name)
                continue
            rules, room, free_choices = self._grammar.rules_of[symbol.name], room + spare, free_choices - 1
            fitting = [rule for rule in rules if self._extra(rule) <= room]
            # With much room left, rules that can still grow are likelier.
            weights = [1 + room / 4 * any(not each.is_terminal for each in rule.body) for rule in fitting]
            rule = rng.choices(fitting, weights)[0] if free_choices > 0 else self._best[symbol.name][1]
            room -= self._extra(rule)
            inner = [index for index, each in enumerate(rule.body) if not each.is_terminal]
            shares = rng.choices(inner, k=room) if inner else []
            spare = room - len(shares)
            pending += ((each, shares.count(index)) for index, each in reversed(list(enumerate(rule.body))))
        return sentence
