"""Decides whether a spec's code is Python or C.

The two disagree on what a comment is (`#`, `//`), hence on where an action ends. So a spec that does not
declare its language is read both ways, and its code decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar

from toolkit.spec.lexis import Language, blanked
from toolkit.spec.syntax import check_size
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Document, Span

_DECLARATION = re.compile(r'(?m)^[ \t]*%language\b[ \t]*"?([^\s"]*)"?')
_TYPE = r"(?:int|char|void|float|double|long|short|unsigned|signed|bool|size_t|FILE)"
_NOT_A_KEYWORD = r"(?!(?:if|in|is|and|or|for|else)\b)"

# The signs of each language, surest first. So one slip, such as `n++`, does not turn Python into C.
_SIGNS: list[tuple[Language, str]] = [
    ("c", r'^[ \t]*#[ ]*include[ \t]*[<"]'),
    ("python", r"^[ \t]*(?:def +\w+ *\(|import +\w|from +[\w.]+ +import\b|class +\w+.*:[ \t]*$)"),
    ("c", rf"(?:^|[;{{(,])[ \t]*{_TYPE}[ \t*]+{_NOT_A_KEYWORD}[A-Za-z_]"),
    ("c", r"(?:^|[;{(,])[ \t]*(?:static|extern|const|struct|enum|typedef)[ \t]+\w|\bmain *\([^()]*\)\s*\{"),
    ("c", r"^\w+ *\([^()]*\)\s*(?:\w[\w *,]*;\s*)*\{"),
    ("python", r"^[ \t]*(?:if|elif|for|while|try|with)\b[^;{}?\n]*:[ \t]*$|\blambda\b[^;\n]*:"),
    ("python", r"\b(?:print|int|float|str|len)\(|\.\w+\(|\b(?:True|False|None)\b|\A\s*\n\w+ *= *\S[^;]*\Z"),
    ("c", r"^[ \t]*#[ ]*(?:define[ \t]+\w|ifn?def\b)|&&|\|\||\w->\w|\byylval\.\w+ *=(?!=)"),
    ("c", r"\b(?:f?printf|sprintf|putchar|putc|fputc|f?puts|atoi|atof|strdup|strcpy|strcmp|malloc|fopen) *\("),
    ("c", r"[\w\])] *(?:\+\+|--)[ \t]*(?:[;)}\],]|$)|(?:^|[;{])[ \t]*(?:\+\+|--)[A-Za-z_]"),
    ("c", r"\b(?:if|while|for|switch) *\(.*\)\s*[\w{][^:]*;"),
]
# With semicolons throughout: a call that is not one of flex's, characters used as numbers, or one of C's own words.
_C_HINT = re.compile(
    r"""\b(?!yy|BEGIN|unput|input|return)\w+\ *\( | yytext\ *\[[^]:]*\]\ *[-+=^&|] | [=(]\ *\*yytext | unput\ *\(\ *\d
      | \b(?:break|continue|stdin|stdout|stderr)\b | yyleng\ *(?:[-+]?=(?!=)|/)""",
    re.X,
)
_LANGUAGES: tuple[Language, ...] = ("python", "c")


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
    check_size(document)
    header = re.split(r"(?m)^[ \t]*%%", document.text, maxsplit=1)[0]
    if declared := _DECLARATION.search(header):
        if declared[1].lower() not in _LANGUAGES:
            span = Span(document, *declared.span(1))
            raise spec_error(
                f"actions cannot be written in '{declared[1]}'", span, "write %language python or %language c"
            )
        choice = Choice("c" if declared[1].lower() == "c" else "python")
        return read(choice), choice
    specs: dict[Language, Spec] = {}
    errors: dict[Language, SpecError] = {}
    for language in sorted(_LANGUAGES, key=lambda each: each != default):
        try:
            specs[language] = read(Choice(language))
        except SpecError as error:
            errors[language] = error
        if default in specs and not any(True for _ in specs[default].code()):
            return specs[default], Choice(default, "all its actions are plain")
    whole = [Span(document, 0, len(document))]
    choice = _guess({each: list(specs[each].code()) if each in specs else whole for each in _LANGUAGES}, default)
    if choice.language in specs:
        return specs[choice.language], choice
    raise errors[choice.language]


def _guess(code: dict[Language, list[Span]], default: Language) -> Choice:
    if not code["python"] or not code["c"]:
        return Choice(default if not code["c"] else "python", "all its actions are plain")
    shapes = {language: [(piece, _shape(piece.text, language)) for piece in code[language]] for language in code}
    for language, sign in _SIGNS:
        for piece, shape in shapes[language]:
            if found := re.search(sign, shape, re.M):
                last = len(shape[: found.end()].rstrip()) - 1
                return Choice(language, f"because of line {piece.part(last, last).line}")
    texts = [shape for _, shape in shapes["c"]]
    in_c_style = all(re.search(r";[\s%}]*$", text) for text in texts)
    if in_c_style and (default == "c" or any(map(_C_HINT.search, texts))):
        return Choice("c", "its statements end with semicolons")
    return Choice("python", "nothing in it is plainly C")


def _shape(code: str, language: Language) -> str:
    """Without its strings, nor what either language would take for a comment."""
    text = blanked(code, language, strings=True)
    other_comment = (
        r"//.*" if language == "python" else r"#(?! *(?:include|define +[A-Z_]|ifn?def)|define \w+(?: \S+)?$).*"
    )
    return re.sub(other_comment, lambda comment: " " * len(comment[0]), text, flags=re.M)
