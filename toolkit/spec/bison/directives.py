"""The directives of a grammar in bison notation: what `%token`, `%left`, `%start` and the others declare."""

from __future__ import annotations

from dataclasses import dataclass, field

from toolkit.grammar.ebnf import Precedence
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import Directive
from toolkit.spec.syntax import Leaf, Node, leaves, span_of
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling
from toolkit.text.log import DiagnosticLog

KNOWN_DIRECTIVES = """
    %token %left %right %nonassoc %precedence
    %drop %collapse %start %language %type %nterm %union %code %define %expect %expect-rr
    %locations %param %parse-param %lex-param
    %destructor %printer %initial-action %debug %verbose %defines %header %output %file-prefix %name-prefix
    %pure-parser %error-verbose %token-table %no-lines %require %yacc %skeleton %glr-parser
    %default-prec %no-default-prec %longest %inline %method %include
""".split()
_SYNONYMS = {
    "%fixed-output-files": "%yacc",
    "%nondeterministic-parser": "%glr-parser",
    "%term": "%token",
    "%binary": "%nonassoc",
}


@dataclass
class Declared:
    """What the directives say. Reading the rules adds to `named_tokens`, and may name the `end`."""

    characters_are_apart: bool  # in a .y file with C code, 'X' is not the token X
    directives: list[Directive] = field(default_factory=list)
    tokens: dict[str, None] = field(default_factory=dict)  # the names declared as tokens, in order
    has_token_list: bool = False  # without any %token, a name in capitals is a token
    named_tokens: set[str] = field(default_factory=set)
    aliases: dict[str, str] = field(default_factory=dict)  # IF -> if
    by_alias: dict[str, str] = field(default_factory=dict)  # if -> IF
    strings_apart: frozenset[str] = frozenset()  # see literals.py
    starts: list[Span] = field(default_factory=list)
    inlined: list[Span] = field(default_factory=list)
    ranked_only: set[str] = field(default_factory=set)  # the names in %left and the like that no %token declares
    end: str | None = None  # the token whose code is 0
    levels: list[tuple[str, list[Leaf]]] = field(default_factory=list)  # each associativity, with its arguments
    has_default_precedence: bool = True
    expected: dict[str, int] = field(default_factory=dict)  # by %expect and %expect-rr
    shaping: list[tuple[Leaf, list[Leaf]]] = field(default_factory=list)  # each %drop and %collapse

    def terminal_name(self, leaf: Leaf) -> str:
        if leaf.type != "LITERAL":
            return str(leaf)
        text = unquoted(leaf)
        is_taken = text in self.tokens or self.by_alias.get(text, text) != text
        if self.characters_are_apart and leaf.startswith("'") and is_taken:
            return f"'{text}'"
        if not leaf.startswith("'") and f'"{text}"' in self.strings_apart:
            return self.by_alias.get(text, f'"{text}"')
        return self.by_alias.get(text, text)

    def has_precedence(self, terminal: str) -> bool:
        return any(self.terminal_name(leaf) == terminal for _, arguments in self.levels for leaf in arguments)


class DirectiveReader:
    def __init__(self, declared: Declared, whole: Span, log: DiagnosticLog) -> None:
        self._declared = declared
        self._whole = whole
        self._log = log

    def read(self, node: Node) -> None:
        word, *arguments = leaves(node)
        name = _SYNONYMS.get(word, word.replace("_", "-"))
        self._apply(name, word, arguments)
        self._declared.directives.append(Directive(name, tuple(map(self._span, arguments)), self._span(word)))

    def _span(self, leaf: Leaf) -> Span:
        return span_of(leaf, self._whole)

    def _apply(self, name: str, word: Leaf, arguments: list[Leaf]) -> None:
        declared = self._declared
        match name:
            case "%token":
                declared.has_token_list = True
                self._declare_tokens(arguments, takes_aliases=True)
                declared.ranked_only.difference_update(arguments)
            case "%left" | "%right" | "%nonassoc" | "%precedence":
                declared.ranked_only.update(str(each) for each in arguments if each not in declared.tokens)
                self._declare_tokens(arguments, takes_aliases=False)
                declared.levels.append((name.removeprefix("%"), arguments))
            case "%default-prec" | "%no-default-prec":
                declared.has_default_precedence = name == "%default-prec"
            case "%drop" | "%collapse":
                declared.shaping.append((word, arguments))
            case "%expect" | "%expect-rr":
                if len(arguments) == 1 and arguments[0].isdigit():
                    declared.expected[name] = int(arguments[0])
                else:
                    self._log.error(
                        say("{name} takes the number of conflicts", name=name),
                        self._span(word),
                        say("as in {name} 1", name=name),
                    )
            case "%start":
                if arguments and all(leaf.type == "NAME" for leaf in arguments):
                    declared.starts += map(self._span, arguments)
                else:
                    self._log.error(say("%start takes the names of nonterminals"), self._span(word))
            case "%include":
                self._log.error(say("%include must stand alone on its line"), self._span(word))
            case "%inline":
                if arguments and all(leaf.type == "NAME" for leaf in arguments):
                    declared.inlined += map(self._span, arguments)
                else:
                    self._log.error(say("%inline takes the names of nonterminals"), self._span(word))
            case _ if name not in KNOWN_DIRECTIVES:
                self._log.error(
                    say("there is no directive {word}", word=word),
                    self._span(word),
                    respelling(self._span(word), KNOWN_DIRECTIVES, word=name),
                )

    def _declare_tokens(self, arguments: list[Leaf], takes_aliases: bool) -> None:
        """A name may be followed by its code, then by its alias: `%token END 0 "end of file"`."""
        declared = self._declared
        name = None
        for leaf in arguments:
            if leaf.type == "NAME":
                name = str(leaf)
                declared.tokens[name] = None
                declared.named_tokens.add(name)
            elif leaf.type == "NUMBER" and name and not leaf.strip("0xX"):
                declared.end = name
            elif leaf.type == "LITERAL" and leaf.startswith("'"):
                name = declared.terminal_name(leaf) if declared.characters_are_apart else name
            elif leaf.type == "LITERAL" and name and takes_aliases:
                declared.aliases[name] = unquoted(leaf)
                declared.by_alias[unquoted(leaf)] = name
                name = None
            elif leaf.type == "CODE":
                self._log.error(say("a declaration of tokens takes no code"), self._span(leaf).part(0, 1))


def read_precedence(declared: Declared, whole: Span, log: DiagnosticLog) -> dict[str, Precedence]:
    """This comes after all the directives, since a token may be ranked under an alias that is declared later."""
    found: dict[str, Precedence] = {}
    for level, (associativity, arguments) in enumerate(declared.levels):
        for leaf in arguments:
            if leaf.type in ("NAME", "LITERAL"):
                first = found.setdefault(declared.terminal_name(leaf), Precedence(level, associativity))
                if first.level != level:
                    log.error(say("{symbol} already has a precedence", symbol=leaf), span_of(leaf, whole))
    return found


def number_of(text: str) -> int:
    """Decimal or hexadecimal. A leading 0 does not make it octal."""
    return int(text, 16 if "x" in text.lower() else 10)


def unquoted(literal: Leaf) -> str:
    """The text of `'a'`, `"a"` or `_("a")`."""
    return unescape(literal[3:-2] if literal.startswith("_") else literal[1:-1])
