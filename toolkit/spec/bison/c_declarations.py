"""What a grammar declares for C: the codes of its tokens, the types of its values, and the shape of yyparse()."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.bison.directives import number_of
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, Directive, GrammarSpec, variable_name
from toolkit.spec.lexis import blanked, inside
from toolkit.spec.parser_options import offering_values
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling
from toolkit.text.log import DiagnosticLog

ERROR_CODE = 256
UNDEFINED = "YYUNDEF"  # the token for every code that is no other's
_DECLARING = ("%token", *ASSOCIATIVITIES, "%type", "%nterm")
_QUALIFIERS = ("top", "requires", "provides", "pre-printer", "post-printer")
# Each variable of %define, with the values that it may take; None is for any.
_DEFINES: dict[str, tuple[str, ...] | None] = {
    "api.pure": ("", "true", "full", "false"),
    "parse.error": ("simple", "verbose", "detailed", "custom"),
    **dict.fromkeys(("api.token.raw", "parse.trace", "parse.assert"), ("", "true", "false")),
    "parse.lac.memory-trace": ("failures", "full"),
    **dict.fromkeys(
        """api.value.type api.value.union.name api.location.type api.prefix api.token.prefix api.symbol.prefix
        api.header.include api.push-pull locations lr.type lr.default-reduction
        parse.lac parse.lac.es-capacity-initial lr.keep-unreachable-state""".split()
    ),
}


class Parameter(NamedTuple):
    declaration: str
    name: str


@dataclass(frozen=True)
class CDeclarations:
    """What a grammar's directives say about its C parser."""

    spec: GrammarSpec
    log: DiagnosticLog
    codes: dict[str, int]  # of the terminals, as bison orders them: the end, `error`, then by first mention
    undefined_code: int
    characters: dict[str, str]  # the terminals written as character literals, and how
    tags: dict[Symbol, str]  # the <type> of each symbol that has one
    union: list[Span]  # the inside of each %union
    strings: dict[str, str]  # the terminals written as strings, and how: "a", or _("a") if it is to be translated

    @property
    def is_typed(self) -> bool:
        return bool(self.tags or self.union)

    @property
    def has_members_by_symbol(self) -> bool:
        return self.spec.defines.get("api.value.type") == "union"

    def c_name(self, token: str) -> str | None:
        """What C code calls a token, if it has a name."""
        if token in self.spec.named_tokens and token not in ("error", "YYEOF", UNDEFINED) and _is_c_name(token):
            return self.spec.token_prefix + token
        return None

    def member(self, symbol: Symbol) -> str | None:
        """The member of YYSTYPE that holds a symbol's value."""
        if symbol not in self.tags or not self.has_members_by_symbol:
            return self.tags.get(symbol)
        if symbol.is_terminal and (name := self.c_name(symbol.name)):
            return name
        if not symbol.is_terminal and _is_c_name(symbol.name):
            return symbol.name
        return f"yykind_{list(self.tags).index(symbol)}"

    def parameters(self, directive: str) -> list[Parameter]:
        """Those of `%param`, and of `directive`, which is `%parse-param` or `%lex-param`."""
        found = []
        for each in self.spec.named("%param", directive):
            for braces in each.arguments:
                if parameter := _parameter(braces):
                    found.append(parameter)
                else:
                    self.log.error(
                        say("a parameter is a C declaration in braces"), braces, say("as in %param {{int *count}}")
                    )
        return found

    def handlers(self, directive: str, midrule_tags: Mapping[Symbol, str]) -> Iterator[tuple[Symbol, Span]]:
        """The %destructor or %printer of each symbol that has one: its own, its type's, or that of <*> or <>.

        `midrule_tags` has the symbols of the mid-rule actions that have a value.
        """
        by_symbol: dict[Symbol, Span] = {}
        by_tag: dict[str, Span] = {}
        for each in self.spec.named(directive):
            for target in each.arguments[1:]:
                if target.text.startswith("<"):
                    by_tag[target.text[1:-1].strip()] = each.arguments[0]
                elif target.text not in ("=", ","):
                    by_symbol[_symbol(self.spec, target.text)] = each.arguments[0]
        tokens = [name for name, code in self.codes.items() if name != "error" and (code != 0 or self.c_name(name))]
        for symbol in [*map(terminal, tokens), *map(nonterminal, self.spec.heads), *midrule_tags]:
            tag = self.tags.get(symbol) or midrule_tags.get(symbol, "")
            if symbol in by_symbol:
                yield symbol, by_symbol[symbol]
            elif tag in by_tag:
                yield symbol, by_tag[tag]
            elif tag and "*" in by_tag:
                yield symbol, by_tag["*"]

    def blocks(self, qualifier: str) -> list[Span]:
        """Those of `%code qualifier`."""
        return [
            inside(each.arguments[-1])
            for each in self.spec.named("%code")
            if each.arguments and "".join(span.text for span in each.arguments[:-1]) == qualifier
        ]

    def prologues(self) -> tuple[list[Span], list[Span]]:
        """The %{ %} blocks before the first %union, and those after it."""
        qualified = {each.arguments[-1].start + 1 for each in self.spec.named("%code") if each.arguments}
        blocks = [block for block in self.spec.prologue if block.start not in qualified]
        cut = self.union[0].start if self.union else len(self.spec.document)
        return [each for each in blocks if each.start < cut], [each for each in blocks if each.start > cut]


def read_declarations(spec: GrammarSpec, log: DiagnosticLog) -> CDeclarations:
    symbols = _SymbolReader(spec, log)
    for directive in spec.named(*_DECLARING):
        symbols.declare(directive)
    for name, span in spec.terminals.items():
        symbols.add_terminal(name, span)
    symbols.chosen_codes.pop(UNDEFINED, None)
    if spec.switched_on("api.token.raw"):
        codes, undefined_code = _number_raw_terminals(symbols, spec, log)
    else:
        codes, undefined_code = _number_terminals(symbols.chosen_codes, spec, log)
    if UNDEFINED in spec.terminals:
        codes[UNDEFINED] = undefined_code
    _check_defines(spec, log)
    _check_blocks(spec, log)
    if "error" in spec.terminals and not spec.error_token:
        help = say('give the word a token: %token ERR "error"')
        log.error(say("in C, the name error is kept for recovery"), spec.terminals["error"], help)
    union = [inside(each.arguments[-1]) for each in spec.named("%union") if each.arguments]
    return CDeclarations(spec, log, codes, undefined_code, symbols.characters, symbols.tags, union, symbols.strings)


class _SymbolReader:
    """Gathers the terminals in order, each with its code if the grammar chooses one, and the types of the symbols."""

    def __init__(self, spec: GrammarSpec, log: DiagnosticLog) -> None:
        self._spec = spec
        self._log = log
        self.chosen_codes: dict[str, int | None] = {spec.written.end: 0, "error": ERROR_CODE}
        self.characters: dict[str, str] = {}
        self.strings: dict[str, str] = {}
        self.tags: dict[Symbol, str] = {}

    def declare(self, directive: Directive) -> None:
        """In `%token <n> A 300 B`, the type is for all that follows it, and the code for the symbol before it."""
        tag = symbol = None
        for span in directive.arguments:
            if span.text.startswith("<"):
                tag = span.text[1:-1].strip()
            elif span.text[0].isdigit():
                if symbol and symbol.is_terminal:
                    self._choose_code(symbol.name, span)
            elif span.text not in ("=", ",") and not span.text.startswith("{"):
                symbol = _symbol(self._spec, span.text)
                self._add_symbol(symbol, span, tag)

    def _choose_code(self, name: str, number: Span) -> None:
        code, former = number_of(number.text), self.chosen_codes.get(name)
        if former not in (None, code) and name != "error":
            self._log.error(say("{name} already has the code {former}", name=name, former=former), number)
        self.chosen_codes[name] = code

    def _add_symbol(self, symbol: Symbol, span: Span, tag: str | None) -> None:
        if instances := [name for name, template in self._spec.instances.items() if template == span.text]:
            self.tags.update({nonterminal(name): tag for name in instances if tag})
            return
        if symbol.is_terminal:
            if symbol.name not in self._spec.named_tokens and span.text[0] not in "'\"_":
                help = respelling(span, self._spec.heads)
                self._log.warning(say("{name} has a type, but no rule", name=span.text), span, help)
                return
            self.add_terminal(symbol.name, span)
        if tag and self.tags.setdefault(symbol, tag) != tag:
            self._log.error(say("{name} already has the type <{tag}>", name=span.text, tag=self.tags[symbol]), span)

    def add_terminal(self, name: str, span: Span) -> None:
        """The code of a character literal is that of its character."""
        self.chosen_codes.setdefault(name, None)
        if span.text.startswith(('"', '_("')):
            self.strings.setdefault(name, span.text)
        is_quoted = span.text.startswith("'")
        if name in self._spec.named_tokens or not (is_quoted or self._spec.notation == "course"):
            return
        text = name[1] if len(name) == 3 and name[0] == name[2] == "'" else name
        if len(text) == 1 and ord(text) < ERROR_CODE:
            self.characters.setdefault(name, span.text if is_quoted else f"'{text}'")
            if self.chosen_codes[name] is None:
                self.chosen_codes[name] = ord(text)


def _number_terminals(
    chosen: dict[str, int | None], spec: GrammarSpec, log: DiagnosticLog
) -> tuple[dict[str, int], int]:
    """The code of each terminal, and that of the undefined token, which comes after all those that are chosen."""
    owners: dict[int, str] = {}
    for name, code in chosen.items():
        if code is not None:
            owner = owners.setdefault(code, name)
            if owner not in (name, "error"):
                log.error(
                    say("{owner} and {name} both have the code {code}", owner=owner, name=name, code=code),
                    spec.terminals.get(name),
                )
    if list(chosen.values()).count(ERROR_CODE) > 1:  # `error` gives way
        chosen = {**chosen, "error": max(owners) + 1}
    undefined_code = max(code for code in chosen.values() if code is not None) + 1
    free_codes = count(undefined_code + 1)
    return {name: next(free_codes) if code is None else code for name, code in chosen.items()}, undefined_code


def _number_raw_terminals(symbols: _SymbolReader, spec: GrammarSpec, log: DiagnosticLog) -> tuple[dict[str, int], int]:
    """Under api.token.raw, a token's code is its number as a symbol."""
    end, error, *others = symbols.chosen_codes
    for name in others:
        span = spec.terminals.get(name, spec.switched_on("api.token.raw")[0].span)
        if name in symbols.characters:
            message = say(
                "with api.token.raw, a character such as {character} cannot be a token",
                character=symbols.characters[name],
            )
            log.error(message, span, say("give it a name with %token"))
        elif symbols.chosen_codes[name] is not None:
            log.warning(
                say(
                    "with api.token.raw, {name} does not keep the code {code}",
                    name=name,
                    code=symbols.chosen_codes[name],
                ),
                span,
            )
    return {end: 0, error: 1} | {name: code for code, name in enumerate(others, 3)}, 2


def _check_defines(spec: GrammarSpec, log: DiagnosticLog) -> None:
    for directive in spec.named("%define"):
        span = directive.arguments[0] if directive.arguments else directive.span
        name = variable_name(span.text)
        if name not in _DEFINES:
            log.error(say("%define {name} is not supported", name=name), span, respelling(span, _DEFINES, word=name))
        elif (values := _DEFINES[name]) and spec.defines[name] not in values:
            log.error(
                say("{name} is one of {choices}", name=name, choices=", ".join(filter(None, values))),
                directive.arguments[-1],
                offering_values(directive, filter(None, values)),
            )
        elif name == "parse.lac.es-capacity-initial" and not re.fullmatch(r"[1-9]\d{0,5}", spec.defines[name]):
            log.error(say("{name} is a number of states, as in 20", name=name), directive.arguments[-1])
    for directive in spec.switched_on("lr.keep-unreachable-state"):
        message = say("lr.keep-unreachable-state is not supported: the states that no input reaches are dropped")
        log.warning(message, directive.arguments[0])


def _check_blocks(spec: GrammarSpec, log: DiagnosticLog) -> None:
    """Code that would be left out of the parser."""
    for directive in spec.named("%code"):
        for qualifier in directive.arguments[:-1]:
            if qualifier.text not in _QUALIFIERS:
                help = respelling(
                    qualifier, _QUALIFIERS, say("the places are {choices}", choices=", ".join(_QUALIFIERS))
                )
                log.error(say("%code has no place called {qualifier}", qualifier=qualifier.text), qualifier, help)
    if spec.named("%union") and spec.defines.get("api.value.type", "union-directive") != "union-directive":
        log.error(
            say("%union and api.value.type both give the type of values"), spec.named("%union")[0].span, say("keep one")
        )


def _symbol(spec: GrammarSpec, text: str) -> Symbol:
    """The symbol that a directive's argument stands for."""
    if text.startswith("_("):
        text = text.removeprefix("_(").removesuffix(")")
    if text[0] not in "'\"":
        return nonterminal(text) if text in spec.heads or text in spec.inlined else terminal(text)
    literal = unescape(text[1:-1])
    if text[0] == "'" and f"'{literal}'" in spec.terminals:
        return terminal(f"'{literal}'")
    if text[0] == '"' and f'"{literal}"' in spec.strings_apart:
        return terminal(spec.by_alias.get(literal, f'"{literal}"'))
    return terminal(spec.by_alias.get(literal, literal))


def _parameter(braces: Span) -> Parameter | None:
    """Its name is the last one before any `[`, except in a pointer to a function: `int (*name)(int x)`."""
    declaration = " ".join(blanked(inside(braces).text, "c").split())
    names = re.findall(r"[A-Za-z_]\w*", re.sub(r"\[.*", "", declaration))
    if not names or not braces.text.startswith("{"):
        return None
    pointer = re.search(r"\(\s*\*\s*(\w+)\s*\)", declaration)
    return Parameter(declaration, pointer[1] if pointer else names[-1])


def _is_c_name(name: str) -> bool:
    return name.isascii() and name.isidentifier()
