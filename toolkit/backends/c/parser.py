"""What the two kinds of C parser share: names, tokens, types, the user's code, and the header."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import PurePath
from typing import Any, NamedTuple

from toolkit.backends.c.parser_actions import CActions, uses_locations
from toolkit.backends.c.source import check_prefix, render, string
from toolkit.grammar.model import Symbol, nonterminal
from toolkit.spec.bison.c_declarations import UNDEFINED, CDeclarations, Parameter, read_declarations
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked
from toolkit.text.decoding import encoding_of
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog


class ParserFlags(NamedTuple):
    """What the command line adds to the file's own directives."""

    yacc: bool = False
    debug: bool = False
    lines: bool = True
    locations: bool = False
    prefix: str | None = None
    whole: bool = False  # supply the yyerror() and main() that the specs lack
    scans: bool = False  # and a yylex() that cuts the input into the grammar's terminals
    scanner_code: str = ""
    records: bool = False  # it tells recorder.py's unit what it does


class StartFunction(NamedTuple):
    """The function that parses one start symbol. Its result has that `member` of the symbol's value."""

    name: str  # less its prefix
    value_type: str | None
    member: str


class ParserFile(NamedTuple):
    """A parser of one of the two kinds: a template, and what it needs besides the common part."""

    common: CParser
    template: str
    values: dict[str, Any]

    def source(self, file_name: str) -> bytes:
        return self.common.render(self.template, file_name, **self.values)


def prepare_c_parser(spec: GrammarSpec, log: DiagnosticLog) -> CParser:
    declarations = read_declarations(spec, log)
    actions = CActions(declarations, log)
    actions.check_defaults()
    if spec.choice.language == "c":
        actions.of_all_rules()  # for their faults
    parser = CParser(spec, declarations, declarations.parameters("%parse-param"), declarations.parameters("%lex-param"))
    check_prefix(parser.prefix)
    return parser


@dataclass(frozen=True)
class CParser:
    """What the templates of every C parser need."""

    spec: GrammarSpec
    declarations: CDeclarations
    parse_parameters: list[Parameter]
    lex_parameters: list[Parameter]
    flags: ParserFlags = field(default=ParserFlags())

    @property
    def type_prefix(self) -> str:
        return self.spec.defines.get("api.prefix", "yy")

    @property
    def prefix(self) -> str:
        written = (each.arguments[-1].text.strip('"') for each in self.spec.named("%name-prefix") if each.arguments)
        return self.flags.prefix or next(written, self.type_prefix)

    @property
    def purity(self) -> str:
        return self.spec.defines.get("api.pure", "true" if self.spec.named("%pure-parser") else "false")

    @property
    def pushes(self) -> bool:
        return bool(self.spec.switched_on("api.push-pull"))

    @property
    def pulls(self) -> bool:
        """Whether there is a yyparse()."""
        return self.spec.defines.get("api.push-pull") != "push"

    @property
    def start_functions(self) -> list[StartFunction]:
        """One for each start symbol, if there are several."""
        if not self.spec.written.other_starts:
            return []
        declarations, found = self.declarations, []
        for name in self.spec.written.starts:
            value_type, member = declarations.tags.get(nonterminal(name)), ""
            if value_type and declarations.has_members_by_symbol:
                member = f".{declarations.member(nonterminal(name))}"
            elif value_type or not declarations.is_typed:
                value_type = f"{self.type_prefix.upper()}STYPE"
            found.append(StartFunction("parse_" + re.sub(r"\W", "_", name, flags=re.ASCII), value_type, member))
        return found

    @cached_property
    def locates(self) -> bool:
        spec = self.spec
        if self.flags.locations or spec.named("%locations") or "locations" in spec.defines:
            return True
        handlers = (each.arguments[:1] for each in spec.named("%initial-action", "%destructor", "%printer"))
        codes = chain((action.span for action in spec.actions()), *handlers)
        return spec.choice.language == "c" and any(map(uses_locations, codes))

    @property
    def is_program(self) -> bool:
        return self.flags.whole and self.pulls and not self.parse_parameters and self.purity == "false"

    @property
    def _outside_actions(self) -> list[Span]:
        spec = self.spec
        return list(filter(None, [*spec.prologue, spec.epilogue])) if spec.choice.language == "c" else []

    def header(self, file_name: str) -> bytes:
        return self.render("parser_header.j2", file_name)

    def fallbacks(self) -> bytes:
        """A second C file, with what -ly and -lfl would supply."""
        return self.render("parser_fallbacks.c.j2", "fallbacks.c")

    def _definition(self, name: str) -> str | None:
        """The header of a function that the last section or the scanner defines."""
        last = self.spec.epilogue.text if self.spec.epilogue and self._outside_actions else ""
        code = blanked(f"{last}\n{self.flags.scanner_code}", "c")
        found = re.search(rf"(?m)^[ \t]*(?:\w+\s+)*{name}\s*\([^()]*\)(?=\s*\{{)", code)
        return found[0].strip() if found else None

    def lacks(self, name: str) -> bool:
        code = blanked("\n".join(each.text for each in self._outside_actions), "c", strings=True)
        return not self._definition(name) and not re.search(rf"\b{name}\b", code)

    def prototypes(self) -> str:
        """Of yylex() and yyerror(), unless the first section declares them."""
        usual = {"yylex": "int yylex(void)", "yyerror": "void yyerror(const char *message)"}
        return "\n".join(
            f"{self._definition(name) or header};"
            for name, header in usual.items()
            if self.lacks(name)
            or (self._definition(name) and not any(name in each.text for each in self.spec.prologue))
        )

    def words(self) -> list[tuple[str, int]]:
        """Each way to spell a terminal, longest first, with its code."""
        spec, codes = self.spec, self.declarations.codes
        found = {kind: codes[name] for name in spec.terminals if name != spec.error_token for kind in spec.kinds(name)}
        return [(self.literal(word), found[word]) for word in sorted(found, key=len, reverse=True)]

    def display(self, symbol: Symbol) -> str:
        """A symbol as a C parser's messages write it."""
        name, spec = symbol.name, self.spec
        if not symbol.is_terminal or name == "error":
            return name
        if name == UNDEFINED:
            return "invalid token"
        if name in self.declarations.characters and name not in spec.aliases:
            return self.declarations.characters[name]
        if name == spec.written.end and name not in spec.aliases and not self.declarations.c_name(name):
            return "end of file"
        return name[1:-1] if name in spec.strings_apart else spec.aliases.get(name, name)

    def literal(self, text: str) -> str:
        return string(text.encode(encoding_of(self.spec.document), "replace"))

    @cached_property
    def token_names(self) -> dict[str, int]:
        """The constants of the header."""
        own, declarations = self.spec.token_prefix + self.type_prefix.upper(), self.declarations
        named = {name: code for token, code in declarations.codes.items() if (name := declarations.c_name(token))}
        predefined = {"EMPTY": -2, "EOF": 0, "error": declarations.codes["error"], "UNDEF": declarations.undefined_code}
        return {own + name: code for name, code in predefined.items()} | named

    def render(self, template: str, file_name: str, **values: Any) -> bytes:
        check_prefix(self.prefix)
        spec, declarations = self.spec, self.declarations
        stem = re.sub(r"\W", "_", PurePath(spec.document.name).stem, flags=re.ASCII)
        unions = [each.arguments[0].text for each in spec.named("%union") if len(each.arguments) > 1]
        value_type = spec.defines.get("api.value.type", "")
        text = render(
            template,
            file_name,
            self.flags.lines and not spec.named("%no-lines"),
            parser=self,
            spec=spec,
            declarations=declarations,
            has_code=spec.choice.language == "c",
            p=self.prefix,
            t=self.type_prefix,
            T=self.type_prefix.upper(),
            guard=f"YY_{self.prefix}_{stem}_INCLUDED".upper(),
            union_name=next(iter(unions), spec.defines.get("api.value.union.name", f"{self.type_prefix.upper()}STYPE")),
            # With <tags> but no %union, YYSTYPE is the user's to define.
            value_type=value_type or ("" if declarations.tags else "int"),
            as_yacc=self.flags.yacc or bool(spec.named("%yacc")),
            debugs=self.flags.debug
            or bool(spec.named("%debug"))
            or spec.defines.get("parse.trace", "false") != "false",
            pure=self.purity != "false",
            locates=self.locates,
            parameters=", ".join(each.declaration for each in self.parse_parameters) or "void",
            AND_TAKES="".join(f", {each.declaration}" for each in self.parse_parameters),
            **values,
        )
        return text.encode(encoding_of(self.spec.document), "surrogateescape")
