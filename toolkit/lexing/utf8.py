"""Rules on code points, rewritten to match their UTF-8 bytes: `[à-ÿ]` becomes `\\xC3[\\xA0-\\xBF]`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from toolkit.lexing.charset import BYTES, CharSet
from toolkit.lexing.patterns import Choice, Pattern, Repeat, RuleSet, Sequence

_SURROGATES = CharSet(((0xD800, 0xDFFF),))
_LAST_OF_EACH_LENGTH = (0x7F, 0x7FF, 0xFFFF)
_TAILS = (0x3F, 0xFFF, 0x3FFFF)  # the bits that the last one, two and three bytes hold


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
    if last_bytes or not options:
        options.append(last_bytes)
    return options[0] if len(options) == 1 else Choice(tuple(options))


def _byte_ranges(low: int, high: int) -> Iterator[list[tuple[int, int]]]:
    """Cut a range until, in each piece, every byte runs over a range of its own."""
    cut = _first_cut(low, high)
    if cut is None:
        yield list(zip(chr(low).encode(), chr(high).encode(), strict=True))
    else:
        yield from _byte_ranges(low, cut)
        yield from _byte_ranges(cut + 1, high)


def _first_cut(low: int, high: int) -> int | None:
    """The last code point before a cut, if the range needs one."""
    for last in _LAST_OF_EACH_LENGTH:
        if low <= last < high:
            return last
    if high <= 0x7F:
        return None
    for tail in _TAILS:
        # Where the leading bytes differ, the trailing ones must run over all their values.
        if low & ~tail != high & ~tail:
            if low & tail != 0:
                return low | tail
            if high & tail != tail:
                return (high & ~tail) - 1
    return None
