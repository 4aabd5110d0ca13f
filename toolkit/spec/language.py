"""Decides whether a spec's code is Python or C.

The two disagree on what a comment is (`#`, `//`), hence on where an action ends. So a spec that does not
declare its language is read both ways, and its code decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Protocol, TypeVar

from toolkit.spec.common_fixes import removing
from toolkit.spec.lexis import Language, blanked, first_character
from toolkit.spec.sizes import check_size
from toolkit.spec.spans import stripped
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Fix, adding, line_above, offering, with_fixes
from toolkit.text.joined import main_text

_DECLARATION = re.compile(r'(?m)^[ \t]*%language\b[ \t]*"?([^\s"]*)"?')
_TYPE = r"(?:int|char|void|float|double|long|short|unsigned|signed|bool|size_t|FILE)"
_NOT_A_KEYWORD = r"(?!(?:if|in|is|and|or|for|else)\b)"

_INCLUDE = r'^[ \t]*#[ ]*include[ \t]*[<"]'
_DECLARATION_OR_MAIN = r"(?:^|[;{(,])[ \t]*(?:static|extern|const|struct|enum|typedef)[ \t]+\w|\bmain *\([^()]*\)\s*\{"
_FUNCTION = r"^\w+ *\([^()]*\)\s*(?:\w[\w *,]*;\s*)*\{"
# No slip in Python looks like these.
_SURE_SIGNS_OF_C = _INCLUDE, _DECLARATION_OR_MAIN, _FUNCTION, rf"^{_TYPE}[ \t*]+\w+ *\([^()]*\)\s*\{{"

# The signs of each language, surest first. So one slip, such as `n++`, does not turn Python into C.
_SIGNS: list[tuple[Language, str]] = [
    ("c", _INCLUDE),
    ("python", r"^[ \t]*(?:def +\w+ *\(|import +\w|from +[\w.]+ +import\b|class +\w+.*:[ \t]*$)"),
    ("c", rf"(?:^|[;{{(,])[ \t]*{_TYPE}[ \t*]+{_NOT_A_KEYWORD}[A-Za-z_]"),
    ("c", _DECLARATION_OR_MAIN),
    ("c", _FUNCTION),
    ("python", r"^[ \t]*(?:if|elif|for|while|try|with)\b[^;{}?\n]*:[ \t]*$|\blambda\b[^;\n]*:"),
    ("python", r"\b(?:print|int|float|str|len)\(|\.\w+\(|\b(?:True|False|None)\b|\A\s*\n\w+ *= *\S[^;]*\Z"),
    ("c", r"^[ \t]*#[ ]*(?:define[ \t]+\w|ifn?def\b)|&&|\|\||\w->\w|\byylval\.\w+ *=(?!=)"),
    ("c", rf"\((?:const +|yyconst +)?{_TYPE} *\*+\)|\(void\) *[\w(]|\byy(?:const|_start_stack_ptr|_start|_init)\b"),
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
_NO_CODE = to_say("all its actions are plain")


class LanguageChoice(NamedTuple):
    """`reason` is empty where the spec declares its language."""

    language: Language
    reason: str = ""
    is_sure: bool = False  # the guess is beyond doubt

    def remark(self) -> str:
        """What an error in the code adds, in case the guess is the real fault."""
        if self.is_sure or not self.reason:
            return ""
        name, other = ("Python", "c") if self.language == "python" else ("C", "python")
        return say(
            "the code was read as {name} ({reason}); if that is wrong, add %language {other}",
            name=name,
            reason=self.reason,
            other=other,
        )

    def overruling(self, document: Document) -> Iterator[Fix]:
        """What the `remark` says to do. The first line that is not blank is inside any fence."""
        if self.remark():
            file, line = main_text(document), "%language c" if self.language == "python" else "%language python"
            yield adding(line, line_above(stripped(Span(file, 0, len(file))), line))

    def refuse_python(self, code: Iterable[Span], role: Literal["scanner", "parser"]) -> None:
        """For a scanner or a parser that is to be written in C."""
        if self.language == "python" and (first := next(iter(code), None)):
            help = self.remark() or say("`toolkit run` runs it as it is")
            message = say("Python code cannot go into a C parser")
            if role == "scanner":
                message = say("Python code cannot go into a C scanner")
            raise spec_error(message, first_character(first), help)


class HasCode(Protocol):
    """A dataclass, with a field called `choice`."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def code(self) -> Iterable[Span]:
        """The pieces of code that only one of the languages can run."""


ReadSpec = TypeVar("ReadSpec", bound=HasCode)


class Readings(Generic[ReadSpec]):
    """A spec as each language reads it. A reading is made when it is first needed, and kept."""

    def __init__(self, document: Document, read: Callable[[LanguageChoice], ReadSpec]) -> None:
        self._document = document
        self._read = read
        self._made: dict[Language, ReadSpec | SpecError] = {}

    def choose(self, default: Language) -> ReadSpec:
        """`default` is for code that would be valid in both languages."""
        check_size(self._document)
        choice = _declared(self._document) or self._guessed(default)
        reading = self._reading(choice.language)
        if isinstance(reading, SpecError):
            raise reading
        return replace(reading, choice=choice)

    def _guessed(self, default: Language) -> LanguageChoice:
        code = self._code(default)
        if not code:
            return LanguageChoice(default, translated(_NO_CODE))
        if default == "c":  # the surest sign of all spares a second reading
            shapes = ((piece, _shape(piece.text, "c")) for piece in code)
            if choice := _by_sign("c", _INCLUDE, shapes):
                return choice._replace(is_sure=True)
        return _guess({language: self._code(language) for language in _LANGUAGES}, default)

    def _code(self, language: Language) -> list[Span]:
        """Where the reading fails, any of the text may be code."""
        reading = self._reading(language)
        if isinstance(reading, SpecError):
            return [Span(self._document, 0, len(self._document))]
        return list(reading.code())

    def _reading(self, language: Language) -> ReadSpec | SpecError:
        if language not in self._made:
            try:
                self._made[language] = self._read(LanguageChoice(language))
            except SpecError as error:
                self._made[language] = error
        return self._made[language]


def _declared(document: Document) -> LanguageChoice | None:
    header = re.split(r"(?m)^[ \t]*%%", document.text, maxsplit=1)[0]
    declared = _DECLARATION.search(header)
    if not declared:
        return None
    for language in _LANGUAGES:
        if declared[1].lower() == language:
            return LanguageChoice(language)
    span = Span(document, *declared.span(1))
    if declared[1].lower() == "c++":
        help = say("C++ actions do work: take this line out, or write %language c")
        help = with_fixes(offering(help, span, "c"), partial(removing, stripped(Span(document, *declared.span()))))
        raise spec_error(say("the C++ skeleton is not supported"), span, help)
    raise spec_error(
        say("actions cannot be written in '{language}'", language=declared[1]),
        span,
        offering(
            say("write %language python or %language c"),
            span,
            *(each if span.text else " " + each for each in _LANGUAGES),
        ),
    )


def _guess(code: dict[Language, list[Span]], default: Language) -> LanguageChoice:
    if not code["python"] or not code["c"]:
        return LanguageChoice(default if not code["c"] else "python", translated(_NO_CODE))
    shapes = {language: [(piece, _shape(piece.text, language)) for piece in code[language]] for language in code}
    for language, sign in _SIGNS:
        if choice := _by_sign(language, sign, shapes[language]):
            is_sure = language == "c" and any(_by_sign("c", each, shapes["c"]) for each in _SURE_SIGNS_OF_C)
            return choice._replace(is_sure=is_sure)
    texts = [shape for _, shape in shapes["c"]]
    in_c_style = all(re.search(r";[\s%}]*$", text) for text in texts)
    if in_c_style and (default == "c" or any(map(_C_HINT.search, texts))):
        return LanguageChoice("c", say("its statements end with semicolons"))
    return LanguageChoice("python", say("nothing in it is plainly C"))


def _by_sign(language: Language, sign: str, shapes: Iterable[tuple[Span, str]]) -> LanguageChoice | None:
    search = re.compile(sign, re.M).search
    for piece, shape in shapes:
        if found := search(shape):
            last = len(shape[: found.end()].rstrip()) - 1
            return LanguageChoice(language, say("because of line {line}", line=piece.part(last, last).line))
    return None


def _shape(code: str, language: Language) -> str:
    """Without its strings, nor what either language would take for a comment."""
    text = blanked(code, language, strings=True)
    other_comment = (
        r"//.*" if language == "python" else r"#(?! *(?:include|define +[A-Z_]|ifn?def)|define \w+(?: \S+)?$).*"
    )
    return re.sub(other_comment, lambda comment: " " * len(comment[0]), text, flags=re.M)
