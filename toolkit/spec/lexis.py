"""Just enough of Python's and C's lexical rules to find where a piece of code ends."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Literal, NamedTuple

from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, just_after, match_at, rest_of_line, rewrite, with_fixes

Language = Literal["python", "c"]

_STRING = r"""  "(?>(?:\\.|[^"\\\n])*)"?  |  '(?>(?:\\.|[^'\\\n])*)'?  """
_LONG_STRING = r"""  \"{3}(?:\\.|[^\\])*?\"{3}  |  '{3}(?:\\.|[^\\])*?'{3}  """
_BLOCK_COMMENT = r"/\*.*?(?:\*/|\Z)"  # never valid Python, so it is a comment in both languages
_RAW_STRING = r""" (?<!\w)(?:u8|[uUL])?R"(?P<fence>[^\s()\\"]{0,16})\( .*? (?:\)(?P=fence)"|\Z) """  # of C++
_DIGITS = r"(?<!\w)\d\w*+(?:'\w+)+"  # 1'000, in C++ and C23, whose quote opens no string
_COMMENTS_AND_STRINGS = {
    "c": rf"(?P<comment>{_BLOCK_COMMENT}|//[^\n]*) | (?P<string>{_RAW_STRING}|{_STRING}) | (?P<number>{_DIGITS})",
    "python": rf"""(?P<comment>{_BLOCK_COMMENT}|\#[^\n]*)
        | (?P<string>(?:(?<!\w)[rbfutRBFUT]{{1,2}})?(?:{_LONG_STRING}|{_STRING}))""",
}
# What is looked for, besides comments and strings. To pass over the rest is much faster than to list it.
_EVERYTHING = r"| (?P<word>\w+) | (?P<sign>\\\n|\n|\S)"
_BRACKETS_AND_LINE_ENDS = r"| (?P<sign>\\\n|[\n()\[\]{}])"
_NOTHING = ""
_FORMATTED = re.compile(r"""(?i:[ft]|(?P<raw>r[ft]|[ft]r))(?P<quote>"{3}|'{3}|"|')""")
_DEEPEST_FIELD = 100  # f-strings inside one another


class Piece(NamedTuple):
    """`kind` is comment, string, word, sign, or a number with quotes. `fields` locates the code in an f-string."""

    kind: str
    text: str
    start: int
    end: int
    fields: tuple[tuple[int, int], ...] = ()


class _Unclosed(Exception):
    """An f-string, or one of its fields, has no end."""


@cache
def _lexis(language: Language, wanted: str) -> re.Pattern[str]:
    return re.compile(_COMMENTS_AND_STRINGS[language] + wanted, re.S | re.X)


def pieces(
    text: str, language: Language, start: int = 0, end: int | None = None, depth: int = 0, wanted: str = _EVERYTHING
) -> Iterator[Piece]:
    """A line end is a sign. `depth` counts the fields of f-strings around this code."""
    end = len(text) if end is None else end
    search = _lexis(language, wanted).search
    while found := search(text, start, end):
        piece = Piece(found.lastgroup or "", found[0], *found.span())
        if piece.kind == "string" and (opening := _FORMATTED.match(text, piece.start, end)):
            try:
                piece = _formatted_string(text, opening, end, depth)
            except _Unclosed:  # it stays an ordinary string, and Python will say what is wrong
                if depth:
                    raise
        yield piece
        start = piece.end


def _formatted_string(text: str, opening: re.Match[str], end: int, depth: int) -> Piece:
    """An f-string or a t-string, by the rules of Python 3.12: a field may hold any code, quotes included."""
    quote, position = opening["quote"], opening.end()
    fields = []
    open_fields = 0  # the text is a format, as in {x:>{width}}, while some are
    while not text.startswith(quote, position, end):
        if position >= end or (text[position] == "\n" and len(quote) == 1) or depth > _DEEPEST_FIELD:
            raise _Unclosed
        pair = text[position : position + 2]
        if text.startswith("\\N{", position) and not opening["raw"]:
            position = text.find("}", position, end) + 1 or end
        elif (pair[0] == "\\" and pair[1:] not in "{}") or (pair == "{{" and not open_fields):
            position += 2
        elif pair[0] == "{":
            fields.append((position + 1, _field_end(text, position + 1, end, depth + 1)))
            position, open_fields = fields[-1][1], open_fields + 1
        else:
            if pair[0] == "}" and open_fields:
                open_fields -= 1
            position += 1
    position += len(quote)
    return Piece("string", text[opening.start() : position], opening.start(), position, tuple(fields))


def _field_end(text: str, start: int, end: int, depth: int) -> int:
    """Where the code of a field stops: at its `}`, its `!r` or its `:format`."""
    brackets = 0
    for piece in pieces(text, "python", start, end, depth):
        if not brackets and piece.text in ("}", ":", "!") and not text.startswith("!=", piece.start):
            return piece.start
        brackets += nesting_change(piece.text)
    raise _Unclosed


def nesting_change(sign: str) -> int:
    if sign in ("(", "[", "{"):
        return 1
    return -1 if sign in (")", "]", "}") else 0


def blanked(text: str, language: Language, strings: bool = False) -> str:
    """The same text with blanks for its comments, and on request for the inside of its strings."""
    parts, position = [], 0
    for piece in pieces(text, language, wanted=_NOTHING):
        if piece.kind == "comment":
            blank = re.sub(r"[^\n]", " ", piece.text)
        elif piece.kind == "string" and strings:
            blank = '"' + " " * (len(piece.text) - 2) + '"' if len(piece.text) > 1 else '"'
        else:
            continue
        parts += [text[position : piece.start], blank]
        position = piece.end
    return "".join(parts) + text[position:]


def code_length(rest: Span, language: Language, until: Literal["brace", "line", "balanced line"]) -> int:
    """The length of the code that opens `rest`: up to its closing brace, or to the end of a line."""
    text = rest.document.text
    opened: list[int] = []
    depth = 0
    for piece in pieces(text, language, rest.start, rest.end, wanted=_BRACKETS_AND_LINE_ENDS):
        sign = piece.text
        depth += nesting_change(sign)
        if depth > limits.CODE_NESTING:
            raise spec_error(
                say("this code nests more than {limit:,} deep", limit=limits.CODE_NESTING),
                Span(rest.document, piece.start, piece.end),
            )
        if sign.startswith("/*") and not sign[2:].endswith("*/"):
            raise spec_error(
                say("this comment is never closed"),
                Span(rest.document, piece.start, piece.start + 2),
                say("end it with */"),
            )
        if sign == "{" and until != "line":
            opened.append(piece.start)
        elif sign == "}" and opened:
            opened.pop()
            if not opened and until == "brace":
                return piece.end - rest.start
        elif not opened and (sign == "\n" or (sign == "\\\n" and language == "c" and until != "line")):
            return piece.end - 1 - rest.start
    if opened:
        raise spec_error(
            say("this '{{' is never closed"),
            Span(rest.document, opened[0], opened[0] + 1),
            with_fixes(
                say("add its '}}'; a brace inside a string, or after the # or // of a comment, does not count"),
                partial(_closing_action, Span(rest.document, opened[0], opened[0]), language),
            ),
        )
    return rest.end - rest.start


def _closing_action(brace: Span, language: Language) -> Iterator[Fix]:
    """Where it plainly takes one line: the next one starts another rule or another alternative."""
    line = rest_of_line(brace)
    code = blanked(line.text, language, strings=True).rstrip()
    is_last_line = match_at(just_after(line), r"\s*\Z|\s*\n(?:[ \t]*[|;]|[^\s{}#/])")
    strings = (each.text for each in pieces(line.text, language) if each.kind == "string")
    if any(not re.fullmatch(r"""\w*(["'])(?:\\.|(?!\1)[^\\])*\1""", each) for each in strings):
        return  # one that is never closed may hide the brace
    if is_last_line and re.fullmatch(r"\{[^{}]*[^{}\s]", code) and sum(map(nesting_change, code)) == 1:
        yield rewrite(line.part(len(code), len(code)), " }")


def inside(braces: Span) -> Span:
    return braces.part(1, len(braces.text) - 1)


def inside_braces(action: Span, language: Language) -> Span:
    """The action without the `{ }` or `%{ %}` around it, if it has them."""
    text = blanked(action.text, language, strings=True)
    if found := re.fullmatch(r"\s*%\{(.*)%\}[\s;]*", text, re.S):
        return action.part(*found.span(1))
    if found := re.fullmatch(r"\s*\{(.*?)\}[\s;]*(?://[^\n]*)?", text, re.S):
        braces = action._replace(start=action.start + found.start(1) - 1)
        if code_length(braces, language, "brace") == len(found[1]) + 2:
            return action.part(*found.span(1))
    return action


def is_blank(code: Span) -> bool:
    """Whether it holds nothing but comments, whichever the language."""
    return not re.sub(
        r"(?m)^[ \t]*#(?![ ]*(?:include|define|if|undef|pragma|endif)).*", "", blanked(code.text, "c")
    ).strip()


def first_character(code: Span) -> Span:
    """The first that is not a blank, for a caret."""
    start = len(code.text) - len(code.text.lstrip())
    return code.part(start, start + 1)
