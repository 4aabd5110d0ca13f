"""Just enough of Python's and C's lexical rules to find where a piece of code ends."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal

from toolkit.text import limits
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span

Language = Literal["python", "c"]

_STRING = r"""  "(?:\\.|[^"\\\n])*+"?  |  '(?:\\.|[^'\\\n])*+'?  """
_LONG_STRING = r'''  """(?:\\.|[^\\])*?"""  ''' + r"""|  '''(?:\\.|[^\\])*?'''  """
_BLOCK_COMMENT = r"/\*.*?(?:\*/|\Z)"  # never valid Python, so it is a comment in both languages
_OTHER = r"(?P<word>\w+) | (?P<sign>\\\n|\n|\S)"
_LEXIS = {
    "c": re.compile(rf"(?P<comment>{_BLOCK_COMMENT}|//[^\n]*) | (?P<string>{_STRING}) | {_OTHER}", re.S | re.X),
    "python": re.compile(
        rf"""(?P<comment>{_BLOCK_COMMENT}|\#[^\n]*)
           | (?P<string>(?i:[rbfu]{{0,2}})(?:{_LONG_STRING}|{_STRING})) | {_OTHER}""",
        re.S | re.X,
    ),
}


def pieces(text: str, language: Language, start: int = 0, end: int | None = None) -> Iterator[re.Match[str]]:
    """The comments, strings, words and signs of some code. `lastgroup` says which; a line end is a sign."""
    return _LEXIS[language].finditer(text, start, len(text) if end is None else end)


def blanked(text: str, language: Language, strings: bool = False) -> str:
    """The same text with blanks for its comments, and on request for the inside of its strings."""

    def blank(piece: re.Match[str]) -> str:
        if piece.lastgroup == "comment":
            return re.sub(r"[^\n]", " ", piece[0])
        if piece.lastgroup == "string" and strings:
            return '"' + " " * (len(piece[0]) - 2) + '"'[: len(piece[0]) - 1]
        return piece[0]

    return _LEXIS[language].sub(blank, text)


def code_length(rest: Span, language: Language, until: Literal["brace", "line", "balanced line"]) -> int:
    """The length of the code that opens `rest`: up to its closing brace, or to the end of a line."""
    text = rest.document.text
    opened: list[int] = []
    depth = 0
    for piece in pieces(text, language, rest.start, rest.end):
        sign = piece[0]
        depth += (sign in ("(", "[", "{")) - (sign in (")", "]", "}"))
        if depth > limits.CODE_NESTING:
            raise spec_error(
                f"this code nests more than {limits.CODE_NESTING:,} deep", Span(rest.document, *piece.span())
            )
        if sign.startswith("/*") and not sign[2:].endswith("*/"):
            raise spec_error(
                "this comment is never closed", Span(rest.document, piece.start(), piece.start() + 2), "end it with */"
            )
        if sign == "{" and until != "line":
            opened.append(piece.start())
        elif sign == "}" and opened:
            opened.pop()
            if not opened and until == "brace":
                return piece.end() - rest.start
        elif not opened and (sign == "\n" or (sign == "\\\n" and language == "c" and until != "line")):
            return piece.end() - 1 - rest.start
    if opened:
        raise spec_error(
            "this '{' is never closed",
            Span(rest.document, opened[0], opened[0] + 1),
            "add its '}'; a brace inside a string, or after the # or // of a comment, does not count",
        )
    return rest.end - rest.start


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
