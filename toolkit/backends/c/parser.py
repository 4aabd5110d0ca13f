"""What the two kinds of C parser share: names, tokens, types, the user's code, and the header."""

from __future__ import annotations

import re
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

from toolkit.backends.c.parser_actions import CActions, uses_locations
from toolkit.backends.c.source import encoding_of, render, string
from toolkit.grammar.ebnf import Action
from toolkit.grammar.model import Symbol
from toolkit.spec.bison.c_declarations import read_declarations
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked
from toolkit.text.diagnostics import spec_error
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


class CParser:
    template = ""

    def __init__(self, spec: GrammarSpec, log: DiagnosticLog, flags: ParserFlags) -> None:
        self.spec, self.flags = spec, flags
        self.declarations = declarations = read_declarations(spec, log)
        self.actions = CActions(declarations, log)
        self.actions.check_defaults()
        self.encoding = encoding_of(spec.document)
        written = [each.arguments[-1].text.strip('"') for each in spec.named("%name-prefix") if each.arguments]
        self.type_prefix = spec.defines.get("api.prefix", "yy")
        self.prefix = flags.prefix or next(iter(written), self.type_prefix)
        if not (self.prefix.isascii() and self.prefix.isidentifier()):
            raise spec_error(f"the prefix '{self.prefix}' is not a C name", None)
        self.purity = spec.defines.get("api.pure", "true" if spec.named("%pure-parser") else "false")
        self.locates = bool(flags.locations or spec.named("%locations") or "locations" in spec.defines) or (
            spec.choice.language == "c" and any(uses_locations(action.span) for action in spec.actions())
        )
        self.parse_parameters = declarations.parameters("%parse-param")
        self.lex_parameters = declarations.parameters("%lex-param")
        self.is_program = flags.whole and not self.parse_parameters and self.purity == "false"
        blocks = [*spec.prologue, spec.epilogue] if spec.choice.language == "c" else []
        self._outside_actions = list(filter(None, blocks))

    def source(self, file_name: str) -> bytes:
        return self._render(self.template, file_name)

    def header(self, file_name: str) -> bytes:
        return self._render("parser_header.j2", file_name)

    def fallbacks(self) -> bytes:
        """A second C file, with what -ly and -lfl would supply."""
        return self._render("parser_fallbacks.c.j2", "fallbacks.c")

    def translated_actions(self) -> dict[Action, str]:
        placed = self.spec.placed_actions()
        return {action: self.actions.of_rule(head, alternative, action) for head, alternative, _, action in placed}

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

    def display(self, symbol: Symbol, quoted: bool = True) -> str:
        """A symbol as a C parser's messages write it."""
        name, spec = symbol.name, self.spec
        if not symbol.is_terminal or name == "error":
            return name
        if name in self.declarations.characters:
            return self.declarations.characters[name]
        if name == spec.written.end and name not in spec.aliases and not self.declarations.c_name(name):
            return "end of file"
        text = spec.aliases.get(name, name)
        is_string = name in spec.aliases or (spec.notation == "bison" and name not in spec.named_tokens)
        return f'"{text}"' if is_string and quoted and re.search("[',]", text) else text

    def literal(self, text: str) -> str:
        return string(text.encode(self.encoding, "replace"))

    @cached_property
    def token_names(self) -> dict[str, int]:
        """The constants of the header."""
        own, declarations = self.spec.token_prefix + self.type_prefix.upper(), self.declarations
        named = {name: code for token, code in declarations.codes.items() if (name := declarations.c_name(token))}
        predefined = {"EMPTY": -2, "EOF": 0, "error": declarations.codes["error"], "UNDEF": declarations.undefined_code}
        return {own + name: code for name, code in predefined.items()} | named

    def _values(self) -> dict[str, Any]:
        return {}

    def _render(self, template: str, file_name: str) -> bytes:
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
            **(self._values() if template == self.template else {}),
        )
        return text.encode(self.encoding, "surrogateescape")
