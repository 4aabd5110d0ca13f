"""How each kind of token is spelt, from the shortest words that the scanner's rules match.

if        return IF       IF has one spelling
[-+]      return ADDOP    ADDOP has two
[a-z]+    return NAME     NAME has too many, so none is listed

No action is run. Where one computes its kind, the spec's strings tell: `{"si": IF}`, or `"while"` for WHILE.
"""

from __future__ import annotations

import re
from collections import defaultdict, deque
from collections.abc import Iterator

from toolkit.runtime.parser import Parser
from toolkit.runtime.scanning.automaton import Automaton
from toolkit.runtime.scanning.contextual import spelt_kind
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.scanning.unfinished import state_after

Spellings = dict[str, list[str]]  # by kind, for those that have few spellings

_MOST_SPELLINGS = 9  # ten digits are a number
_SAMPLE = 12  # words for each state
_LONGEST = 40  # characters of a word
_PAIR = r"""["']([^\s"']+)["']\s*:\s*(?:return\s+)?["']?(\w+)"""
_STRING = r"""(return |else |yytext[.\w()]*, )?["']([\w\s]+)["']"""  # after those, it is a kind


def learn_vocabulary(parser: Parser, spec_text: str) -> Spellings:
    scanner, kinds = parser.lexer._tables, parser._tables.terminal_of
    if scanner.terminals:  # they are the words
        words = [kind for kind in kinds if kind and kinds[kind] in parser._tables.labels]
        return {kind: [kind] for kind in words if not (parser._tables.has_own_yylex and kind.isupper())}
    computed = _computed_kinds(parser, spec_text)
    found: dict[str, dict[str, str]] = defaultdict(dict)  # by kind, then whatever the case
    for rule, word in _matches(scanner, [*computed, *map(_usual_case, kinds)]):
        outcomes = set(scanner.outcomes.get(rule, ()))
        kind = spelt_kind(outcomes.pop(), word) if len(outcomes) == 1 else computed.get(word, "")
        found[kind].setdefault(word.lower(), word)
    vocabulary: Spellings = {}
    for kind in filter(None, kinds.keys() & found.keys()):
        words = list(found[kind].values())
        if len(words) <= _MOST_SPELLINGS:
            vocabulary[kind] = [word for word in words if word.isprintable() and word.strip()]
        elif kind.lower() in found[kind] and all(word[0].lower() == kind[0].lower() for word in words):
            vocabulary[kind] = [found[kind][kind.lower()]]  # several words, with any blanks between them
    return vocabulary


def _usual_case(kind: str) -> str:
    return kind.lower() if kind.isupper() else kind


def _computed_kinds(parser: Parser, spec_text: str) -> dict[str, str]:
    """By word, the kind that an action likely gives it."""
    tables = parser._tables
    strings = (text for before, text in re.findall(_STRING, spec_text) if not before)
    listed = {word.lower() for text in strings for word in text.split()}
    found: dict[str, str] = {}
    for kind, terminal in tables.terminal_of.items():
        is_quoted = tables.labels.get(terminal) != kind == terminal
        if kind.lower() in listed or (is_quoted and (not kind.isalpha() or not listed)):
            found[_usual_case(kind)] = kind
    pairs = {word: kind for word, kind in re.findall(_PAIR, spec_text) if kind in tables.terminal_of}
    return {word: kind for word, kind in found.items() if kind not in pairs.values()} | pairs


def _matches(tables: ScannerTables, hints: list[str]) -> Iterator[tuple[int, str]]:
    """Rules, each with a word on which it wins: first the hints, then the shortest words."""
    automaton = Automaton(tables)
    origins = list(dict.fromkeys(row[0] for rows in tables.starts.values() for row in rows))
    hinted = [(state_after(automaton, origin, hint), hint) for hint in hints for origin in origins]
    for state, word in [*hinted, *_shortest_words(tables, origins)]:
        if state is not None and word:
            for rule in tables.accepts[state][: None if tables.is_contextual else 1]:
                yield rule, word[: automaton.head_length(rule, word, 0, len(word))] or word


def _shortest_words(tables: ScannerTables, origins: list[int]) -> Iterator[tuple[int, str]]:
    """Some that lead to each state of the DFA."""
    characters: dict[int, list[str]] = defaultdict(list)
    for start, end, number in zip(tables.cuts, [*tables.cuts[1:], 0x110000], tables.classes, strict=True):
        characters[number] += map(chr, range(start, end)[:_SAMPLE])
    lower_first = [(number, each) for number, members in characters.items() for each in members[: 2 * _SAMPLE]]
    lower_first.sort(key=lambda pair: pair[1].isupper())
    ways: dict[int, dict[int, list[str]]] = {}  # from each state, to each of the next ones
    seen: dict[int, set[str]] = defaultdict(set)
    pending = deque((origin, "") for origin in origins)
    while pending:
        state, word = pending.popleft()
        yield state, word
        if state not in ways:
            ways[state] = defaultdict(list)
            for number, character in lower_first:
                if number in tables.moves[state]:
                    ways[state][tables.moves[state][number]].append(character)
        for target, choices in ways[state].items():
            for longer in (word + each for each in choices):
                if len(seen[target]) >= _SAMPLE or len(longer) > _LONGEST:
                    break
                if longer.lower() not in seen[target]:
                    seen[target].add(longer.lower())
                    pending.append((target, longer))
