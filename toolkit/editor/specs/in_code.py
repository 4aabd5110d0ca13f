"""The names and colours in a spec's Python or C: `return NUM`, `BEGIN(STRING)`, `$left`.

Where only running the code could tell whether a word means a token, that is a doubt, and no rename goes past it.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from keyword import iskeyword

from toolkit.editor.specs.findings import Entity, Findings, ValueUse
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.choices import may_be_set
from toolkit.spec.lexis import Language, Piece, blanked, nesting_change, pieces
from toolkit.text.documents import Span
from toolkit.text.fixes import rest_of_line, start_of_line

C_KEYWORDS = """
    auto break case char const continue default do double else enum extern float for goto if inline int long
    register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
""".split()
FLEX_WORDS = ("BEGIN", "ECHO", "REJECT")
_VALUE = re.compile(r"[$@](?:<(?:->|[^<>\n]|<[^<>\n]*>)*>)?(?:(\$|-?\d+|[^\W\d]\w*)|\[([\w.'-]+)\])")
_SWITCHING = ("BEGIN", "yy_push_state")
_GIVING = ("return", "yield")
_COMPARING = re.compile(r"(?:[=!]=|\bcase|\bin *[(\[{][^()\[\]{}]*|\bstart *=|\.find(?:_all)?\()\s*\Z")
_PRINTING = ("print", "yyerror", "write")
_NEAR = 200  # characters


@dataclass
class Vocabulary:
    """The names of a pair."""

    grammar: GrammarSpec | None
    nonterminals: set[str]
    tokens: set[str]
    conditions: set[str]

    @property
    def token_prefix(self) -> str:
        return self.grammar.token_prefix if self.grammar else ""

    def literal(self, quoted: str) -> Entity:
        """The token that `"if"` or `'+'` stands for."""
        text, grammar = unescape(quoted[1:-1]), self.grammar
        if grammar and quoted in grammar.terminals:  # in C, 'X' is not X
            return Entity("token", str(quoted))
        return Entity("token", grammar.by_alias.get(text, text) if grammar else text)

    def token(self, word: str) -> str | None:
        """The one that a word of C names, perhaps after a prefix."""
        for prefix in (self.token_prefix, "YYSYMBOL_", ""):
            if word.startswith(prefix) and (name := word.removeprefix(prefix)) in self.tokens:
                return name
        return None


@dataclass
class CodeSurveyor:
    """`all_code` is the file's, without strings and comments. Code that `makes_tokens` may compute their kinds."""

    found: Findings
    vocabulary: Vocabulary
    language: Language
    all_code: str
    makes_tokens: bool
    _variables: dict[str, bool] = field(default_factory=dict)

    def read(self, code: Span, gives_tokens: bool = False, named: Mapping[str, Entity] | None = None) -> None:
        """What a scanner's action returns is a token. A grammar's action has `named` values."""
        self.found.code.append(self.found.place(code))
        self._read(code, code, gives_tokens, named)
        if self.language == "c":
            self._doubt_pastings(code)

    def _doubt_pastings(self, code: Span) -> None:
        """A macro may spell a token in pieces, as `T_##name` does."""
        bare = blanked(code.text, "c", strings=True)
        for macro in re.finditer(r"#[ \t]*define[ \t]+\w+(\([^)]*\))?((?:\\\n|.)*)", bare):
            parameters = re.findall(r"\w+", macro[1] or "")
            for pasting in re.findall(r"\b\w+(?:\s*##\s*\w+)+", macro[2]):
                shape = "".join(".*" if each in parameters else each for each in re.findall(r"\w+", pasting))
                place = self.found.place(code.part(*macro.span()))
                names = [
                    (Entity("token", each), self.vocabulary.token_prefix + each) for each in self.vocabulary.tokens
                ]
                names += ((Entity("condition", each), each) for each in self.vocabulary.conditions)
                self.found.doubts += ((entity, place) for entity, name in names if re.fullmatch(shape, name))

    def _read(self, code: Span, action: Span, gives_tokens: bool, named: Mapping[str, Entity] | None) -> None:
        text = code.document.text
        words = list(pieces(text, self.language, code.start, code.end))
        before: list[str] = ["", ""]  # the words so far, but for comments and opening brackets
        callers: list[str] = []  # the word before each bracket that is open
        position, is_giving = code.start, False
        for piece, following in zip(words, [*(each.text for each in words[1:]), "\n"], strict=False):
            span = Span(code.document, piece.start, piece.end)
            if piece.start < position:
                continue
            if piece.kind == "comment" or self._opens_comment(piece, before[-1], text):
                position = piece.end if piece.kind == "comment" else min(rest_of_line(span).end, code.end)
                self.found.paint(span._replace(end=position), "comment")
                continue
            if named is not None and (value := _VALUE.match(text, piece.start, code.end)):
                self._value(value, action, named)
                position = value.end()
            elif piece.kind == "string":
                for start, end in piece.fields:
                    self._read(Span(code.document, start, end), action, False, named)
                is_given = is_giving and before[-1] in (*_GIVING, "else") and following not in ("+", ".", "[", "%")
                self._string(piece, span, before[-1], is_given, callers)
            elif piece.kind != "sign":
                self._word(span, before, following, is_giving)
            if nesting_change(piece.text) > 0:
                callers.append(before[-1])
            elif nesting_change(piece.text) < 0:
                del callers[-1:]
            if piece.text in _GIVING:
                is_giving = gives_tokens
            elif piece.text == ";" or (piece.text == "\n" and self.language == "python" and len(callers) < 2):
                is_giving = False
            if piece.text != "(":
                before.append(piece.text)

    def _opens_comment(self, piece: Piece, before: str, text: str) -> bool:
        """In Python too, a statement may be a // comment."""
        return before in ("", "\n", ";", "{", "}") and text.startswith("//", piece.start)

    def _value(self, value: re.Match[str], action: Span, named: Mapping[str, Entity]) -> None:
        group = value.lastindex or 0
        name, whole = value[group], Span(action.document, *value.span())
        if name in named:
            self.found.mention(named[name], Span(action.document, *value.span(group)), whole=whole)
        elif value[0].startswith("@") and name.isidentifier():  # a decorator
            return
        else:
            self.found.paint(whole, "parameter")
        self.found.values.append(ValueUse(self.found.place(whole), name, action.start - len("{")))

    def _string(self, piece: Piece, span: Span, before: str, is_given: bool, callers: list[str]) -> None:
        vocabulary, inner = self.vocabulary, span.part(1, len(piece.text) - 1)
        is_plain = len(piece.text) > 2 and piece.text[0] == piece.text[-1] != piece.text[1]
        if is_plain and before in _SWITCHING:
            self.found.mention(Entity("condition", inner.text), inner, whole=span)
        elif is_plain and is_given:
            self.found.mention(vocabulary.literal(piece.text), inner, "return", span)
        else:
            edges = [piece.start, *(edge for each in piece.fields for edge in each), piece.end]
            for start, end in zip(edges[::2], edges[1::2], strict=True):
                self.found.paint(Span(span.document, start, end), "string")
            if self.language == "python" and not set(callers[-1:]).intersection(_PRINTING):
                self._doubt_string(span)

    def _doubt_string(self, span: Span) -> None:
        """In Python a kind is a string, and so are a start condition and the symbol of a node."""
        text, place = span.text.lstrip("rRuU").strip("'\""), self.found.place(span)
        source = span.document.text
        is_compared = _COMPARING.search(source[max(span.start - _NEAR, 0) : span.start])
        if is_compared or re.match(r"\s*[=!]=", source[span.end : span.end + _NEAR]):
            self.found.doubts += ((Entity(kind, text), place) for kind in ("nonterminal", "token", "condition"))
        elif self.makes_tokens:
            self.found.doubts += [(Entity("condition", text), place)]
            self.found.doubts += ((Entity("token", each), place) for each in text.split())

    def _word(self, span: Span, before: list[str], following: str, is_giving: bool) -> None:
        word, is_c = span.text, self.language == "c"
        is_member = before[-1] == "." or before[-2:] == ["-", ">"]
        if word[0].isdigit():
            self.found.paint(span, "number")
        elif word in FLEX_WORDS or (word in C_KEYWORDS if is_c else iskeyword(word)):
            self.found.paint(span, "keyword")
        elif (is_member and not self._members_are_symbols) or (is_c and _is_in_include(span)):
            return
        elif before[-1] in _SWITCHING and word in self.vocabulary.conditions:
            self._name(Entity("condition", word), span)
        else:
            self._other_word(span, is_giving and following != "(", is_first=before[-1] in _GIVING)

    @property
    def _members_are_symbols(self) -> bool:
        grammar = self.vocabulary.grammar
        return self.language == "c" and grammar is not None and grammar.defines.get("api.value.type") == "union"

    def _other_word(self, span: Span, is_given: bool, is_first: bool) -> None:
        word, vocabulary = span.text, self.vocabulary
        token = vocabulary.token(word)
        if self.language == "python" and not (is_given or (self.makes_tokens and word.isupper())):
            token = None
        if token and word in vocabulary.conditions and not (is_given and is_first):
            self.found.doubts += ((Entity(kind, word), self.found.place(span)) for kind in ("token", "condition"))
        elif token:
            name = span._replace(start=span.end - len(token))
            self._name(Entity("token", token), name, is_given, span)
        elif word in vocabulary.conditions:
            self._name(Entity("condition", word), span)
        elif word.startswith("YYSYMBOL_") or (self._members_are_symbols and span.part(-1, 0).text in ".>"):
            self.found.doubts.append((Entity("nonterminal", word.removeprefix("YYSYMBOL_")), self.found.place(span)))

    def _name(self, entity: Entity, span: Span, is_given: bool = False, whole: Span | None = None) -> None:
        self.found.mention(entity, span, "return" if is_given else "use", whole)
        if self.language == "python" and self._is_variable(entity.name):
            self.found.doubts.append((entity, self.found.place(span)))

    def _is_variable(self, name: str) -> bool:
        if name not in self._variables:
            is_defined = re.search(rf"\b(?:def|class|as|for) +{re.escape(name)}\b", self.all_code)
            self._variables[name] = bool(is_defined) or may_be_set(name, re.sub(r"\.\w+", "", self.all_code))
        return self._variables[name]


def _is_in_include(word: Span) -> bool:
    return bool(re.match(r"\s*#\s*include\b", start_of_line(word).text))
