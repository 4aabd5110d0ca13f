"""Makes Python of a spec's code, token by token. Every line stays where it was.

BEGIN STRING /* why */          BEGIN(STRING)
$$ = f"{$1} costs $1"           _0 = f"{_1} costs $1"
"""

from __future__ import annotations

import re
from collections.abc import Callable
from keyword import iskeyword

from toolkit.spec.actions.references import REFERENCE
from toolkit.spec.lexis import Piece, nesting_change, pieces
from toolkit.text.documents import Span

Spelling = Callable[[Span], str]  # gives the Python name of a reference such as `$1`

_BLANKS = re.compile(r"[ \t]*")
_REST_OF_LINE = re.compile(r"[^\n]*")
_BEGIN = re.compile(r"(?<!\.)BEGIN[ \t]+(\w+)")
_ESCAPES_IN_BYTES = "\n\\'\"abfnrtv01234567x"
_ESCAPES_IN_TEXT = _ESCAPES_IN_BYTES + "NuU"


def translate(code: Span, spelling: Spelling | None) -> str:
    text = code.text
    parts: list[str] = []
    position, depth, starts_statement = 0, 0, True
    for piece in pieces(text, "python"):
        if piece.start < position:  # it was taken with an earlier one
            continue
        if starts_statement and not depth and text.startswith("//", piece.start):
            new, end = "", _end(_REST_OF_LINE, text, piece.start)
        else:
            new, end = _translate_piece(code, text, piece, spelling)
        parts += text[position : piece.start], new
        position = end
        depth += nesting_change(new)
        if new:
            starts_statement = new == ";" or new.isspace()
    return "".join(parts) + text[position:]


def _translate_piece(code: Span, text: str, piece: Piece, spelling: Spelling | None) -> tuple[str, int]:
    """What to write, and the offset up to which that stands for the text."""
    if piece.text.startswith("/*"):
        return "\n" * piece.text.count("\n"), _end(_BLANKS, text, piece.end)
    if piece.kind == "string":
        return _translate_string(code, text, piece, spelling), piece.end
    if piece.text == "BEGIN" and (found := _BEGIN.match(text, piece.start)) and not iskeyword(found[1]):
        return f"BEGIN({found[1]})", found.end()
    if spelling and (found := REFERENCE.match(text, piece.start)):
        name = spelling(code.part(*found.span()))
        if name != found[0]:  # as in `not$1` and `$1if`, it must not join the words beside it
            name = _gap(text[piece.start - 1 : piece.start]) + name + _gap(text[found.end() : found.end() + 1])
        return name, found.end()
    return piece.text, piece.end


def _translate_string(code: Span, text: str, string: Piece, spelling: Spelling | None) -> str:
    """Only the fields of an f-string or a t-string are code."""
    prefix = re.split("['\"]", string.text, maxsplit=1)[0].lower()
    result, position = "", string.start
    for start, end in string.fields:
        result += _without_unknown_escapes(text[position:start], prefix)
        written, field = text[start:end], translate(code.part(start, end), spelling)
        if field != written and written.rstrip().endswith("="):  # f"{$1=}" shows `$1`, not our name for it
            result = result.removesuffix("{") + _as_literal_text(written, prefix) + "{"
            field = field.rstrip().removesuffix("=") + ("!r" if text[end] == "}" else "")
        result += field
        position = end
    return result + _without_unknown_escapes(text[position : string.end], prefix)


def _without_unknown_escapes(text: str, prefix: str) -> str:
    r"""`"\d"` becomes `"\\d"`. It means that, and Python's warning can only be silenced for the whole host."""
    if "r" in prefix:
        return text
    known = _ESCAPES_IN_BYTES if "b" in prefix else _ESCAPES_IN_TEXT
    return re.sub(r"\\(.)", lambda found: found[0] if found[1] in known else "\\" + found[0], text, flags=re.S)


def _as_literal_text(code: str, prefix: str) -> str:
    text = re.sub(r"[{}]", r"\g<0>\g<0>", code)
    return text if "r" in prefix else re.sub(r"""[\\'"\n]""", r"\\\g<0>", text)


def _gap(neighbour: str) -> str:
    return " " if neighbour.isalnum() or neighbour == "_" else ""


def _end(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start
