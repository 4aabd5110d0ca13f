"""Writes a pattern back as an expression, in flex's syntax or in a course's."""

from __future__ import annotations

from toolkit.lexing.charset import CharSet, chars_label
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence

_UNION, _CONCATENATION, _ATOM = range(3)
_FLEX_SIGNS = CharSet.of('()[]{}|*+?/^$<"\\∅')
_THEORY_SIGNS = CharSet.of('()[]{}+|∪∩.·⋅∙•*∗⋆⁺?^⁰¹²³⁴⁵⁶⁷⁸⁹εϵɛ𝜀𝜖λΛ∅Øø⌀Σ," \\')
_SUFFIXES = {(0, None): "*", (1, None): "+", (0, 1): "?"}


def expression_text(pattern: Pattern, theory: bool = False) -> str:
    """With as few parentheses as it needs. The empty word is ε and the empty language ∅, in either syntax."""
    return _text(pattern, _UNION, theory)


def _text(pattern: Pattern, place: int, theory: bool) -> str:
    match pattern:
        case CharSet(()) | Choice(()):
            return "∅"
        case Sequence(()):
            return "ε"
        case Sequence((only,)) | Choice((only,)):
            return _text(only, place, theory)
        case Sequence(parts):
            text = "".join(_text(part, _CONCATENATION, theory) for part in parts)
            return f"({text})" if place > _CONCATENATION else text
        case Choice(options):
            text = ("+" if theory else "|").join(_text(option, _UNION, theory) for option in options)
            return f"({text})" if place > _UNION else text
        case Repeat(body, least, most):
            return _text(body, _ATOM, theory) + _suffix(least, most, theory)
    if len(pattern) == 1 and pattern & (_THEORY_SIGNS if theory else _FLEX_SIGNS):
        return "\\" + chr(next(iter(pattern)))
    return chars_label(pattern)


def _suffix(least: int, most: int | None, theory: bool) -> str:
    if theory and (least, most) == (1, None):
        return "^+"
    if least == most:
        return f"^{{{least}}}" if theory else f"{{{least}}}"
    return _SUFFIXES.get((least, most), f"{{{least},{most or ''}}}")
