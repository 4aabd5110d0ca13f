"""Reads a regular expression as a course writes it: `(a + b)*.a.b + ε`.

Each character that is no sign is a letter, as is any character after a backslash. Blanks mean nothing.
"""

from __future__ import annotations

import re
from typing import NamedTuple
from unicodedata import normalize

from toolkit.lexing.charset import CharSet
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence
from toolkit.spec.syntax import too_deep
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_SIGN = re.compile(
    r"""  (?P<union> [+|∪] | \\cup )
        | (?P<dot> [.·⋅∙•] | \\cdot )
        | (?P<star> \^?[*∗⋆] | \^\{\*\} )
        | (?P<plus> ⁺ | \^\+ | \^\{\+\} )
        | (?P<option> \? )
        | (?P<power> \^[0-9]+ | \^\{[0-9]+\} | [⁰¹²³⁴-⁹]+ )
        | (?P<open> \( )
        | (?P<close> \) )
        | (?P<empty_word> [εϵɛ𝜀𝜖λΛ] | \\(?:var)?epsilon | \\lambda )
        | (?P<empty_language> [∅Øø⌀] | \\emptyset | \\varnothing )
        | (?P<foreign> [][{}^,"Σ∩] | \\\Z )
        | (?P<letter> \\. | \S )""",
    re.X | re.S,
)
_BOUNDS = {"star": (0, None), "plus": (1, None), "option": (0, 1)}
_OPERANDS = ("letter", "open", "empty_word", "empty_language")


class _TheorySign(NamedTuple):
    kind: str
    span: Span


def read_theory(span: Span, log: DiagnosticLog) -> Pattern:
    text = span.document.text
    signs = [
        _TheorySign(str(found.lastgroup), Span(span.document, *found.span()))
        for found in _SIGN.finditer(text, span.start, span.end)
    ]
    for kind, place in signs:
        if kind == "foreign":
            help = say("write a choice of letters as (a+b); to make this sign a letter, put a backslash before it")
            raise spec_error(say("{sign} means nothing in a course's expression", sign=place.text), place, help)
    if word := re.search(r"(?<![\\\w])(?:eps|epsilon)\b", span.text):
        log.warning(say("this is read letter by letter"), span.part(*word.span()), say(r"write ε or \epsilon"))
    return _TheoryReader([*signs, _TheorySign("end", span._replace(start=span.end))]).whole()


class _TheoryReader:
    def __init__(self, signs: list[_TheorySign]) -> None:
        self._signs = signs
        self._position = 0

    @property
    def _next(self) -> _TheorySign:
        return self._signs[self._position]

    def _take(self, *kinds: str) -> _TheorySign | None:
        if self._next.kind not in kinds:
            return None
        self._position += 1
        return self._signs[self._position - 1]

    def whole(self) -> Pattern:
        pattern = self._union(0)
        if stray := self._take("close"):
            raise spec_error(say("this parenthesis closes nothing"), stray.span)
        return pattern

    def _union(self, depth: int) -> Pattern:
        options = [self._product(depth)]
        while self._take("union"):
            options.append(self._product(depth))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def _product(self, depth: int) -> Pattern:
        parts = [self._factor(depth)]
        while self._take("dot") or self._next.kind in _OPERANDS:
            parts.append(self._factor(depth))
        return parts[0] if len(parts) == 1 else Sequence(tuple(parts))

    def _factor(self, depth: int) -> Pattern:
        pattern = self._operand(depth)
        while operator := self._take("power", *_BOUNDS):
            depth = _deeper(depth, operator.span)
            pattern = Repeat(pattern, *(_BOUNDS.get(operator.kind) or _power(operator.span)))
        return pattern

    def _operand(self, depth: int) -> Pattern:
        match self._take(*_OPERANDS):
            case ("letter", span):
                return CharSet.of(span.text[-1])
            case ("empty_word", _):
                return Sequence(())
            case ("empty_language", _):
                return CharSet()
            case ("open", span):
                pattern = self._union(_deeper(depth, span))
                if not self._take("close"):
                    raise spec_error(say("this parenthesis is never closed"), span)
                return pattern
        help = say(r"the empty word is ε or \epsilon")
        if self._position and self._signs[self._position - 1].span.text == "+":
            help = say("+ is the union here; for once or more, write a^+")
        raise spec_error(say("an expression is missing here"), self._next.span, help)


def _deeper(depth: int, span: Span) -> int:
    if depth >= limits.PATTERN_NESTING.value:
        raise too_deep(span, limits.PATTERN_NESTING, to_say("this pattern nests more than {limit} deep"))
    return depth + 1


def _power(span: Span) -> tuple[int, int]:
    digits, highest = normalize("NFKC", span.text).strip("^{}"), limits.REPEAT_COUNT.value
    if len(digits) > 20 or int(digits) > highest:
        message = say("this count is too large (the limit is {highest:,})", highest=highest)
        raise spec_error(message, span, limits.REPEAT_COUNT.help())
    return int(digits), int(digits)
