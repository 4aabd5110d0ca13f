"""What a grammar declares for C: the codes of its tokens, the types of its values, and the shape of yyparse()."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import Directive, GrammarSpec
from toolkit.spec.lexis import blanked, inside
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean

ERROR_CODE = 256
_DECLARING = ("%token", "%left", "%right", "%nonassoc", "%precedence", "%type", "%nterm")
_DEFINES: dict[str, tuple[str, ...] | None] = {
    "api.pure": ("", "true", "full", "false"),
    "parse.error": ("simple", "verbose", "detailed", "custom"),
    **dict.fromkeys(
        """api.value.type api.value.union.name api.location.type api.prefix api.token.prefix api.symbol.prefix
        api.header.include api.push-pull parse.trace parse.assert locations lr.type lr.default-reduction""".split()
    ),
}
_IGNORED = ("parse.lac", "parse.lac.es-capacity-initial", "parse.lac.memory-trace", "lr.keep-unreachable-state")


class Parameter(NamedTuple):
    declaration: str
    name: str


class Declarations:
    """`codes` lists the terminals as bison orders them: the end, `error`, then by first mention."""

    def __init__(self, spec: GrammarSpec, log: DiagnosticLog) -> None:
        self.spec, self._log = spec, log
        self.tags: dict[Symbol, str] = {}
        self.characters: dict[str, str] = {}  # the terminals written as character literals, and how
        self._by_alias = {alias: name for name, alias in spec.aliases.items()}
        chosen: dict[str, int | None] = {spec.written.end: 0, "error": ERROR_CODE}
        for directive in spec.named(*_DECLARING):
            self._declare(directive, chosen)
        for name, span in spec.terminals.items():
            chosen.setdefault(name, None)
            self._note_character(name, span, chosen)
        self.codes = self._numbered(chosen)
        self.union = [inside(each.arguments[-1]) for each in spec.named("%union") if each.arguments]
        self.has_members_by_symbol = spec.defines.get("api.value.type") == "union"
        self.is_typed = bool(self.tags or self.union)
        self._check_defines()
        if "error" in spec.terminals and not spec.error_token:
            log.error(
                "in C, the name error is kept for recovery",
                spec.terminals["error"],
                'give the word a token: %token ERR "error"',
            )

    def _symbol(self, span: Span) -> Symbol:
        text = span.text.removeprefix("_(").removesuffix(")") if span.text.startswith("_(") else span.text
        if text[0] not in "'\"":
            return nonterminal(text) if text in self.spec.heads else terminal(text)
        literal = unescape(text[1:-1])
        if text[0] == "'" and f"'{literal}'" in self.spec.terminals:
            return terminal(f"'{literal}'")
        return terminal(self._by_alias.get(literal, literal))

    def _note_character(self, name: str, span: Span, chosen: dict[str, int | None]) -> None:
        text = name[1:-1] if len(name) == 3 and name[0] == name[2] == "'" else name
        is_literal = span.text[:1] == "'" or self.spec.notation == "course"
        if is_literal and len(text) == 1 and ord(text) < ERROR_CODE and name not in self.spec.named_tokens:
            self.characters.setdefault(name, span.text if span.text[:1] == "'" else f"'{text}'")
            chosen[name] = ord(text) if chosen[name] is None else chosen[name]

    def _declare(self, directive: Directive, chosen: dict[str, int | None]) -> None:
        tag = symbol = None
        for span in directive.arguments:
            if span.text.startswith("<"):
                tag = span.text[1:-1].strip()
            elif span.text[0].isdigit():
                if symbol and symbol.is_terminal:
                    chosen[symbol.name] = int(span.text, 16 if "x" in span.text.lower() else 10)
            elif span.text not in ("=", ",") and not span.text.startswith("{"):
                symbol = self._symbol(span)
                is_known = symbol.name in self.spec.named_tokens or span.text[0] in "'\"_"
                if symbol.is_terminal and is_known:
                    chosen.setdefault(symbol.name, None)
                    self._note_character(symbol.name, span, chosen)
                elif symbol.is_terminal:
                    self._log.warning(
                        f"{span.text} has a type, but no rule", span, did_you_mean(span.text, self.spec.heads)
                    )
                    continue
                if tag and self.tags.setdefault(symbol, tag) != tag:
                    self._log.error(f"{span.text} already has the type <{self.tags[symbol]}>", span)

    def _numbered(self, chosen: dict[str, int | None]) -> dict[str, int]:
        owners: dict[int, str] = {}
        for name, code in chosen.items():
            if code is not None and owners.setdefault(code, name) != name and owners[code] != "error":
                self._log.error(f"{owners[code]} and {name} both have the code {code}", self.spec.terminals.get(name))
        if list(chosen.values()).count(ERROR_CODE) > 1:
            chosen["error"] = max(owners) + 1
        self.undefined_code = last = max(code for code in chosen.values() if code is not None) + 1
        return {name: (last := last + 1) if code is None else code for name, code in chosen.items()}

    def _check_defines(self) -> None:
        for directive in self.spec.named("%define"):
            span = directive.arguments[0] if directive.arguments else directive.span
            name = span.text.replace("_", "-")
            if name in _IGNORED:
                if self.spec.defines[name] not in ("none", "false"):
                    self._log.warning(f"%define {name} has no effect here", span)
            elif name not in _DEFINES:
                self._log.error(f"%define {name} is not supported", span, did_you_mean(name, _DEFINES))
            elif (values := _DEFINES[name]) and self.spec.defines[name] not in values:
                self._log.error(f"{name} is one of {', '.join(filter(None, values))}", directive.arguments[-1])

    def c_name(self, token: str) -> str | None:
        """What C code calls a token, if it has a name."""
        is_named = token in self.spec.named_tokens and token != "error" and token.isascii() and token.isidentifier()
        return self.spec.token_prefix + token if is_named and token != "YYEOF" else None

    def member(self, symbol: Symbol) -> str | None:
        """The member of YYSTYPE that holds a symbol's value."""
        if symbol not in self.tags or not self.has_members_by_symbol:
            return self.tags.get(symbol)
        is_plain = symbol.name.isascii() and symbol.name.isidentifier()
        own = self.c_name(symbol.name) if symbol.is_terminal else symbol.name if is_plain else None
        return own or f"yykind_{list(self.tags).index(symbol)}"

    def parameters(self, directive: str) -> list[Parameter]:
        found = []
        for braces in (span for each in self.spec.named("%param", directive) for span in each.arguments):
            declaration = " ".join(blanked(inside(braces).text, "c").split())
            pointer = re.search(r"\(\s*\*\s*(\w+)\s*\)", declaration)
            names = re.findall(r"[A-Za-z_]\w*", re.sub(r"\[.*", "", declaration))
            if names and braces.text.startswith("{"):
                found.append(Parameter(declaration, pointer[1] if pointer else names[-1]))
            else:
                self._log.error("a parameter is a C declaration in braces", braces, "as in %param {int *count}")
        return found

    def handlers(self, directive: str) -> Iterator[tuple[Symbol, Span]]:
        """The %destructor or %printer of each symbol that has one: its own, its type's, or that of <*> or <>."""
        codes: dict[Symbol | str, Span] = {}
        for code, *targets in (each.arguments for each in self.spec.named(directive) if each.arguments):
            for span in (each for each in targets if each.text not in ("=", ",")):
                codes[span.text[1:-1].strip() if span.text.startswith("<") else self._symbol(span)] = code
        own = [name for name in self.codes if name != "error" and (self.codes[name] or self.c_name(name))]
        for symbol in [*map(terminal, own), *map(nonterminal, self.spec.heads)]:
            tag = self.tags.get(symbol, "")
            if found := codes.get(symbol) or codes.get(tag) or (tag and codes.get("*")):
                yield symbol, found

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


def read_declarations(spec: GrammarSpec, log: DiagnosticLog) -> Declarations:
    return Declarations(spec, log)
