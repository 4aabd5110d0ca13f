"""What Ada, C or Python would take, and canAda does not. Only a text that has been refused is searched."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from toolkit import Diagnostic, Document, InputError, Span

from .wording import say, to_say, translated


class _Slip(NamedTuple):
    pattern: str  # no sound program holds it
    stand_in: str  # no longer than what it replaces, so that the rest of the text keeps its place
    message: str
    help: str


_GAP = r"(?:\s|--.*\n)*"
_KEYWORD = (
    "(?:access|and|begin|else|elsif|end|false|for|function|if|in|is|loop|new|not|null|or|out|procedure|record|rem"
    r"|return|reverse|then|true|type|use|while|with)\b"
)
_PROSE = rf"(?!{_KEYWORD}|mod\b|xor\b|when\b)[^\W\d]+"
_SOUND = rf"--.*|'[\x00-\x7f]'|character{_GAP}'{_GAP}val\b|[0-9]+(?={_KEYWORD})|[a-z][a-z0-9_]*\b"

_NO_SIGN = to_say("canAda has no '{text}'")
_NO_STRINGS = to_say("canAda has no strings")
_ONE_BY_ONE = to_say("print one character at a time: put('h'); put('i');")
_COMMENTS = to_say("a comment runs from -- to the end of the line")
_NAMES = to_say("a name is a letter from a to z, then such letters, digits or _")

# The first that matches is taken.
_SLIPS = [
    _Slip(r'"(?:[^"\n]|"")*"|"[^);\n]*|“[^”\n]*”', "0", _NO_STRINGS, _ONE_BY_ONE),
    _Slip(r"'[^\x00-\x7f]'", "0", to_say("{text} is not an ASCII character"),
          to_say("character'val(N) gives the character of code N, up to 255")),
    _Slip(r"(?<=\w)'[a-z_]{2,}", "", to_say("canAda has no attribute {text}"),
          to_say("its only attribute is character'val; put prints an integer as it is")),
    _Slip(r"'\\n'", "0", to_say("canAda has no escapes in characters"), to_say("new_line; ends a line")),
    _Slip(r"''|[‘’].[‘’]", "0", to_say("this is not a character"),
          to_say("write exactly one character between straight apostrophes, as in 'a' or ' '")),
    _Slip(r"'[^'\n]{2,}'(?!\w?')", "0", _NO_STRINGS, _ONE_BY_ONE),
    _Slip(r"[0-9]+\.[0-9]+(?:e[-+]?[0-9]+)?", "0", to_say("canAda has no real numbers"),
          to_say("its only numbers are integers; a range has two dots, as in 1 .. 9")),
    _Slip(r"(?:[0-9]+#\w+#|(?:[0-9]+(?:_[0-9]+)+|[0-9]+e\+?[0-9]+|0x[0-9a-f]+)\b)", "0",
          to_say("an integer is written with decimal digits only"), to_say("it has no _, no exponent and no base")),
    _Slip(r"[0-9]+[^\W\d]\w*", "x", to_say("a name cannot start with a digit"),
          to_say("start it with a letter; a product needs its sign, as in 2 * X")),
    _Slip(r"_\w*", "x", to_say("a name cannot start with _"), _NAMES),
    _Slip(r"\w*[^\W\x00-\x7f]\w*", "x", to_say("a name cannot hold an accent or any other letter beyond ASCII"),
          _NAMES),
    _Slip(r"//.*|#.*|/\*(?s:.*?)(?:\*/|\Z)", "", to_say("a comment starts with --"), _COMMENTS),
    _Slip(r"\[[^\]\n]*\]", "", to_say("canAda has no arrays"), to_say("build a list from records and accesses")),
    _Slip(r"==", "=", _NO_SIGN, to_say("compare with =, and assign with :=")),
    _Slip(r"!=|<>", "/=", _NO_SIGN, to_say("write /= for 'differs from'")),
    _Slip(r"&&|\|\|", "or", _NO_SIGN, to_say("write 'and then' for &&, and 'or else' for ||")),
    _Slip(r"!", "", _NO_SIGN, to_say("write 'not'")),
    _Slip(r"&", "+", _NO_SIGN, to_say("print each part with its own put; between booleans, write 'and'")),
    _Slip(r"%", "*", _NO_SIGN, to_say("write 'rem' for the remainder")),
    _Slip(r"\*\*|\^", "*", _NO_SIGN, to_say("compute a power with a loop or a function")),
    _Slip(r"[-+*]=|\+\+", ":=", _NO_SIGN, to_say("write the assignment in full, as in X := X + 1;")),
]  # fmt: skip
_BARE_COMMENT = _Slip(
    rf"^[ \t]*(?:-[ \t]*)?{_PROSE}(?:[ \t]+{_PROSE}){{2}}\b(?:(?!--)[^;\n])*$",
    "",
    to_say("this line looks like a comment without its --"),
    _COMMENTS,
)

# Words and names of Ada that canAda leaves free, so that they are only a hint beside another error.
_NO_WORD = to_say("canAda lacks Ada's '{text}'")
_ELSIF = to_say("write 'elsif'")
_INTEGERS = to_say("canAda's only numbers are of type integer")
_HINTS = {
    **dict.fromkeys("abs array case constant declare exception exit goto package raise range subtype xor".split(),
                    _NO_WORD),
    **dict.fromkeys(["elif", "elseif"], _ELSIF),
    **dict.fromkeys(["float", "natural", "positive", "long_integer"], _INTEGERS),
    "mod": to_say("canAda has only 'rem', whose result has the sign of the dividend"),
    "put_line": to_say("canAda prints with put(X); then new_line;"),
    "get": to_say("a canAda program reads no input"),
    "null;": to_say("canAda has no empty instruction"),
    "string": _NO_STRINGS,
}  # fmt: skip


def hint(word: str) -> str:
    """What to tell someone who expects `word` to mean what it does in Ada, if anything."""
    return translated(_HINTS.get(word.lower(), "")).format(text=word)


def explained(error: InputError, source: Document, analyse: Callable[[Document], object]) -> InputError:
    """`analyse` raised `error`. Each slip is told once, with the errors that remain when the slips are mended."""
    found = list(_slips_in(source))
    others = error.diagnostics
    if found:
        try:
            analyse(_mended(source, found))
            others = []
        except InputError as remaining:
            mended_lines = {span.line for _, span in found}  # a stand-in is only a guess
            others = [each for each in remaining.diagnostics if each.line not in mended_lines]
    diagnostics = [*_told_once(found), *map(_with_hint, others)]
    return InputError(*sorted(diagnostics, key=lambda each: each.span.start if each.span else len(source.text)))


def _slips_in(source: Document) -> Iterator[tuple[_Slip, Span]]:
    slips = [_BARE_COMMENT, None, *_SLIPS]  # one for each group of the pattern; None is sound text, which is skipped
    pattern = "|".join(f"({slip.pattern if slip else _SOUND})" for slip in slips)
    for match in re.finditer(pattern + r"|\w+", source.text, re.IGNORECASE | re.MULTILINE):
        if match.lastindex and (slip := slips[match.lastindex - 1]):
            yield slip, Span(source, match.end() - len(match[0].lstrip()), match.end())


def _mended(source: Document, found: list[tuple[_Slip, Span]]) -> Document:
    characters = list(source.text)
    for slip, span in found:
        blanked = re.sub(".", " ", span.text)
        characters[span.start : span.end] = slip.stand_in + blanked[len(slip.stand_in) :]
    return Document("".join(characters), source.name)


def _told_once(found: list[tuple[_Slip, Span]]) -> Iterator[Diagnostic]:
    places: dict[tuple[str, str], list[Span]] = {}
    for slip, span in found:
        places.setdefault((translated(slip.message).format(text=span.text), translated(slip.help)), []).append(span)
    for (message, help), spans in places.items():
        if later := sorted({span.line for span in spans} - {spans[0].line}):
            help += "\n" + say("other lines with the same slip: {lines}", lines=", ".join(map(str, later)))
        yield Diagnostic(message, spans[0], help)


def _with_hint(diagnostic: Diagnostic) -> Diagnostic:
    """The parser stumbles on such a word, or takes it for a name and stumbles on the next."""
    if not (span := diagnostic.span) or diagnostic.help:
        return diagnostic
    before = span.document.text[span.start - span.column + 1 : span.start].split()
    previous = before[-1] if before else ""
    return diagnostic._replace(help=hint(span.text) or hint(previous) or hint(previous + span.text))
