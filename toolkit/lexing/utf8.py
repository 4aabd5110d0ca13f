"""Rules on code points, rewritten to match their UTF-8 bytes: `[à-ÿ]` becomes `\\xC3[\\xA0-\\xBF]`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from toolkit.lexing.charset import BYTES, CharSet
from toolkit.lexing.patterns import Choice, Pattern, Repeat, RuleSet, Sequence

_SURROGATES = CharSet(((0xD800, 0xDFFF),))
_LAST_OF_EACH_LENGTH = (0x7F, 0x7FF, 0xFFFF)


def in_utf8(rule_set: RuleSet) -> RuleSet:
    rules = (
        replace(
            rule, pattern=_encoded(rule.pattern), trailing=None if rule.trailing is None else _encoded(rule.trailing)
        )
        for rule in rule_set.rules
    )
    return replace(rule_set, rules=tuple(rules), universe=BYTES)


def _encoded(pattern: Pattern) -> Pattern:
    match pattern:
        case Sequence(parts):
            return Sequence(tuple(map(_encoded, parts)))
        case Choice(options):
            return Choice(tuple(map(_encoded, options)))
        case Repeat(body):
            return replace(pattern, body=_encoded(body))
    return _spellings(pattern)


@cache
def _spellings(chars: CharSet) -> Pattern:
    return _trie([each for low, high in (chars - _SURROGATES).ranges for each in _byte_ranges(low, high)])


def _trie(spellings: list[list[tuple[int, int]]]) -> Pattern:
    """Spellings that start alike share their start, which keeps the automata of `\\p{L}` small."""
    rests: dict[tuple[int, int], list[list[tuple[int, int]]]] = {}
    for first, *rest in spellings:
        if rest:
            rests.setdefault(first, []).append(rest)
    last_bytes = CharSet.from_ranges(each[0] for each in spellings if len(each) == 1)
    options: list[Pattern] = [Sequence((CharSet((first,)), _trie(each))) for first, each in rests.items()]
    options += [last_bytes] if last_bytes or not options else []
    return options[0] if len(options) == 1 else Choice(tuple(options))


def _byte_ranges(low: int, high: int) -> Iterator[list[tuple[int, int]]]:
    """Cut a range until, in each piece, every byte runs over a range of its own."""
    cuts = [last for last in _LAST_OF_EACH_LENGTH if low <= last < high]
    for mask in (0x3F, 0xFFF, 0x3FFFF) if high > 0x7F else ():
        if low & ~mask != high & ~mask:
            cuts += [low | mask] * bool(low & mask) + [(high & ~mask) - 1] * (high & mask != mask)
    if cuts:
        yield from _byte_ranges(low, cuts[0])
        yield from _byte_ranges(cuts[0] + 1, high)
    else:
        yield list(zip(chr(low).encode(), chr(high).encode(), strict=True))
