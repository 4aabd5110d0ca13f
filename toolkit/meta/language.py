"""Decides whether a spec's code is Python or C.

The two disagree on what a comment is (`#`, `//`), hence on where an action ends. So a spec that does not
declare its language is read both ways, and its code decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar

from toolkit.meta.code import Language, blanked
from toolkit.runtime.errors import SpecError
from toolkit.runtime.text import Document, Span
from toolkit.source.report import spec_error

_DECLARATION = re.compile(r'(?m)^[ \t]*%language\b[ \t]*"?([^\s"]*)"?')
_TYPE = r"(?:int|char|void|float|double|long|short|unsigned|signed|bool|size_t|FILE)"
_SIGNS: dict[Language, re.Pattern[str]] = {
    "c": re.compile(
        rf"""^[ \t]*\#[ ]*(?:include[ \t]*[<"] | define[ \t]+\w | ifn?def\b)
           | (?:^|[;{{(,])[ \t]*(?:{_TYPE}[ \t*]+(?!if\b|in\b|is\b|and\b|or\b|for\b|else\b)[A-Za-z_]
                                  | (?:static|extern|const|struct|enum|typedef)[ \t]+\w)
           | \b(?:f?printf|sprintf|putchar|putc|fputc|f?puts|atoi|atof|strdup|strcpy|strcmp|malloc|fopen)[ ]*\(
           | [\w\])][ ]*(?:\+\+|--)[ \t]*(?:[;)}}\],]|$) | (?:^|[;{{])[ \t]*(?:\+\+|--)[A-Za-z_]
           | && | \|\| | \w->\w | \byylval\.\w+[ ]*=(?!=) | \bmain[ ]*\([^()]*\)\s*\{{""",
        re.M | re.X,
    ),
    "python": re.compile(
        r"""^[ \t]*(?:def[ ]+\w+[ ]*\( | import[ ]+\w | from[ ]+[\w.]+[ ]+import\b | class[ ]+\w+.*:[ \t]*$
                     | (?:if|elif|for|while|try|with)\b[^;{}?\n]*:[ \t]*$ )
           | \blambda\b[^;\n]*:""",
        re.M | re.X,
    ),
}

_C_CONDITION = re.compile(r"\b(?:if|while|for|switch)[ ]*\(.*\)\s*[\w{][^:]*;")
_PYTHON_HINT = re.compile(r"\b(?:print|int|float|str|len)\(|\.\w+\(|\b(?:True|False|None)\b")
# A call that is not one of flex's, or yytext used as an array of numbers.
_C_HINT = re.compile(r"\b(?!yy|BEGIN|unput|input|return)\w+[ ]*\(|yytext[ ]*\[[^]:]*\][ ]*[-+=]|[=(][ ]*\*yytext")


class Choice(NamedTuple):
    """`reason` is empty where the spec declares its language."""

    language: Language
    reason: str = ""

    def remark(self) -> str:
        """What an error in the code adds, in case the guess is the real fault."""
        name, other = ("Python", "c") if self.language == "python" else ("C", "python")
        return f"the code was read as {name} ({self.reason}); if that is wrong, add %language {other}" * bool(
            self.reason
        )


class HasCode(Protocol):
    def code(self) -> Iterable[Span]:
        """The pieces of code that only one of the languages can run."""


Spec = TypeVar("Spec", bound=HasCode)


def read_in_its_language(document: Document, read: Callable[[Choice], Spec], default: Language) -> tuple[Spec, Choice]:
    header = re.split(r"(?m)^[ \t]*%%", document.text, maxsplit=1)[0]
    if declared := _DECLARATION.search(header):
        if declared[1].lower() not in _SIGNS:
            span = Span(document, *declared.span(1))
            raise spec_error(
                f"actions cannot be written in '{declared[1]}'", span, "write %language python or %language c"
            )
        choice = Choice("c" if declared[1].lower() == "c" else "python")
        return read(choice), choice
    specs: dict[Language, Spec] = {}
    errors: dict[Language, SpecError] = {}
    for language in _SIGNS:
        try:
            specs[language] = read(Choice(language))
        except SpecError as error:
            errors[language] = error
    whole = [Span(document, 0, len(document))]
    choice = _guess({each: list(specs[each].code()) if each in specs else whole for each in _SIGNS}, default)
    if choice.language in specs:
        return specs[choice.language], choice
    other: Language = "c" if choice.language == "python" else "python"
    if (
        other in specs
        and not choice.reason.startswith("because")
        and "'{'" in errors[choice.language].diagnostics[0].message
    ):
        return specs[other], Choice(other, "the only way that its braces match")
    raise errors[choice.language]


def _guess(code: dict[Language, list[Span]], default: Language) -> Choice:
    if not code["python"] or not code["c"]:
        return Choice(default if not code["c"] else "python", "all its actions are plain")
    python, c = _first_sign(code["python"], "python"), _first_sign(code["c"], "c")
    if python and not (c and c.text.lstrip().startswith("#include")):
        return Choice("python", _because(python))
    if c:
        return Choice("c", _because(c))
    texts = [blanked(piece.text, "c", strings=True) for piece in code["c"]]
    if any(_C_CONDITION.search(text) for text in texts):
        return Choice("c", "its conditions look like C")
    if any(_PYTHON_HINT.search(text) for text in texts):
        return Choice("python", "nothing in it is plainly C")
    in_c_style = all(re.search(r";[\s%}]*$", text) for text in texts)
    if in_c_style and (default == "c" or any(_C_HINT.search(text) for text in texts)):
        return Choice("c", "its statements end with semicolons")
    return Choice("python", "nothing in it is plainly C")


def _first_sign(code: list[Span], language: Language) -> Span | None:
    for piece in code:
        text = blanked(piece.text, language, strings=True)
        if language == "c":  # what follows "# " is a Python comment
            text = re.sub(r"#(?![ ]*(?:include|define[ ]+[A-Z_]|ifn?def)|define).*", lambda x: " " * len(x[0]), text)
        if found := _SIGNS[language].search(text):
            return piece.part(*found.span())
    return None


def _because(sign: Span) -> str:
    return f"because of line {sign._replace(start=sign.end - 1).line}"
