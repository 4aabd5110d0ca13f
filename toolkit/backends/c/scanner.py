"""A .l file as `lex.yy.c`, and its header."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toolkit.backends.c.plain_actions import read_plain_actions
from toolkit.backends.c.source import check_prefix, render
from toolkit.backends.c.tables import lay_out_tables
from toolkit.host.files import read_bytes
from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import multiline_rules
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked, is_blank
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.version import FLEX_VERSION

if TYPE_CHECKING:
    from toolkit.spec.grammar_spec import GrammarSpec

_RENAMED = """
    _create_buffer _delete_buffer _flush_buffer _switch_to_buffer _scan_buffer _scan_bytes _scan_string
    push_buffer_state pop_buffer_state lex lex_init lex_init_extra lex_destroy restart wrap alloc realloc free
    get_in set_in get_out set_out get_text get_leng get_lineno set_lineno get_column set_column get_debug set_debug
    get_extra set_extra get_lval set_lval get_lloc set_lloc
""".split()
_USUAL_HEADER = re.compile(r"(?:std\w+|strings?|ctype|math|limits|float|assert|errno|time|unistd|malloc|sys/\w+)\.h")
_VARIABLES = "in out text leng lineno _flex_debug".split()
# Name, type, variable, and whether it can be set.
_ACCESSORS = [
    ("in", "FILE *", "yyin", True),
    ("out", "FILE *", "yyout", True),
    ("text", "char *", "yytext", False),
    ("leng", "int", "yyleng", False),
    ("lineno", "int", "yylineno", True),
    ("debug", "int", "yy_flex_debug", True),
]
_REENTRANT_ACCESSORS = [
    ("column", "int", "yycolumn", True),
    ("extra", "YY_EXTRA_TYPE", "yyextra", True),
    ("lval", "YYSTYPE *", "yylval", True),
    ("lloc", "YYLTYPE *", "yylloc", True),
]
# The variables of flex's own that scanners lean on. Ours keep their state in the same ones.
_INTERNALS = [
    ("int", "yy_init", "whether yylex() has been called"),
    ("int", "yy_start", "1 + 2 * the start condition, or 0 before the first"),
    ("int", "yy_n_chars", "of the current buffer"),
    ("int", "yy_more_flag", "set by yymore()"),
    ("int", "yy_did_buffer_switch_on_eof", "whether yywrap() has chosen the next buffer itself"),
    ("int *", "yy_start_stack", "the start conditions that were pushed"),
    ("int", "yy_start_stack_ptr", "how many there are"),
    ("int", "yy_start_stack_depth", "how many there is room for"),
    ("YY_BUFFER_STATE *", "yy_buffer_stack", "the buffers that were pushed"),
    ("size_t", "yy_buffer_stack_top", "the index of the current one"),
    ("size_t", "yy_buffer_stack_max", "how many there is room for"),
]
# How a function takes and passes on the scanner: alone, or after other arguments.
_PASSING_THE_SCANNER = {
    "TAKES": "yyscan_t yyscanner",
    "AND_TAKES": ", yyscan_t yyscanner",
    "PASS": "yyscanner",
    "AND_PASS": ", yyscanner",
}
_PASSING_NOTHING = {"TAKES": "void", "AND_TAKES": "", "PASS": "", "AND_PASS": ""}


@dataclass(frozen=True)
class Case:
    """A branch of the switch in yylex(). `action` is None for `|`, and `text` is set where it was rewritten."""

    number: int
    at_end_of_file: bool
    action: Span | None
    text: str | None
    followed_by: list[Span]


def check_c_scanner(spec: LexSpec) -> None:
    if spec.options.get("indent"):
        message = say("%option indent works only in Python, not in a C scanner")
        raise spec_error(message, spec.option_span("indent"))
    spec.choice.refuse_python(spec.code(), "scanner")
    if spec.options.get("contextual"):
        raise spec_error(
            say(
                "{option} works only in Python: a C scanner cannot ask its parser what may come next",
                option="%option contextual",
            ),
            spec.option_span("contextual"),
            say("use start conditions, which the grammar's actions may switch"),
        )
    check_prefix(str(spec.options.get("prefix", "yy")))


def included_files(spec: LexSpec | GrammarSpec) -> dict[str, bytes | None]:
    """What its `#include "..."` lines bring in, directly or not. None for a file that is not there."""
    found: dict[str, bytes | None] = {}
    pending = [(Path(spec.document.name).parent, block.text) for block in spec.code()]
    for folder, text in pending:
        for name in re.findall(r'(?m)^[ \t]*#[ \t]*include[ \t]*"([^"\0\n]+)"', text):
            path = next((each for each in (folder / name, Path(name)) if each.is_file()), None)
            key = str(path.resolve()) if path else name
            if key not in found:
                found[key] = data = read_bytes(path) if path else None
                if path and data:
                    pending.append((path.parent, data.decode("latin-1")))
    return found


@dataclass(frozen=True)
class CScanner:
    """Writes a scanner's C file and its header."""

    spec: LexSpec
    automata: Automata  # over bytes
    macros: tuple[str, ...] = ()  # NAME or NAME=VALUE, from the command line
    codes: dict[str, int] | None = None  # a parser's, for the kinds that the scanner returns as strings
    recorded_names: tuple[str, ...] | None = None  # if it tells recorder.py's unit what it does: those of its kinds

    @property
    def prefix(self) -> str:
        return str(self.spec.options.get("prefix", "yy"))

    def source(self, file_name: str) -> bytes:
        return self._render("scanner.c.j2", file_name, **self._matching(), **self._defaults())

    def header(self, file_name: str) -> bytes:
        return self._render("header.h.j2", file_name)

    def fallbacks(self) -> bytes:
        """A second C file, with the main() and yywrap() that a program takes unless it has its own."""
        return self._render("fallbacks.c.j2", "fallbacks.c", redeclared=self.spec.mentions("YY_DECL"))

    def _render(self, template: str, file_name: str, **values: Any) -> bytes:
        spec, options = self.spec, self.spec.options
        reentrant, as_lex = bool(options.get("reentrant")), bool(options.get("lex-compat"))
        locations = bool(options.get("bison-locations"))
        bridge = locations or bool(options.get("bison-bridge"))
        parameters = {
            "YYSTYPE *yylval_param": bridge,
            "YYLTYPE *yylloc_param": locations,
            "yyscan_t yyscanner": reentrant,
        }
        has = {"lval": bridge, "lloc": locations}
        text = render(
            template,
            file_name,
            options.get("line") is not False,
            spec=spec,
            options=options,
            wants=lambda name: options.get(name) is not False,
            macros=[macro.partition("=") for macro in self.macros],
            flex_version=FLEX_VERSION.split("."),
            p=self.prefix,
            renamed=_RENAMED + ([] if reentrant else _VARIABLES),
            reentrant=reentrant,
            internals=_INTERNALS,
            accessors=_ACCESSORS + [each for each in _REENTRANT_ACCESSORS if reentrant and has.get(each[0], True)],
            bridge=bridge,
            locations=locations,
            array=options.get("array", as_lex),
            counts_lines=options.get("yylineno", as_lex),
            wraps=options.get("yywrap", not options.get("main")) or _undefines(spec, f"{self.prefix}wrap"),
            lex_parameters=", ".join(each for each, is_taken in parameters.items() if is_taken) or "void",
            lex_arguments=", ".join(re.split("[ *]", each)[-1] for each, is_taken in parameters.items() if is_taken),
            records=self.recorded_names is not None,
            recorded_names=self.recorded_names,
            **(_PASSING_THE_SCANNER if reentrant else _PASSING_NOTHING),
            **values,
        )
        return text.encode(spec.byte_encoding, "surrogateescape")

    def rule_numbers(self) -> dict[int, int]:
        """What C code calls each rule. As in flex, the default one, 0, comes before those for <<EOF>>."""
        ordinary = [rule.number for rule in self.automata.rule_set.rules]
        at_end = [rule.number for rule in self.spec.rules if rule.at_end_of_file]
        return {rule: number for number, rule in enumerate([*ordinary, 0, *at_end], 1)}

    def _matching(self) -> dict[str, Any]:
        spec, automata = self.spec, self.automata
        ordinary, numbers = [rule.number for rule in automata.rule_set.rules], self.rule_numbers()
        plain = read_plain_actions(spec, automata, self.codes or {})
        after: dict[int, list[Span]] = {}
        for number, code in spec.between_rules:
            if not is_blank(code):
                after.setdefault(number, []).append(code)
        cases = [
            Case(
                numbers[rule.number],
                rule.at_end_of_file,
                None if rule.shares_action else _unwrapped(rule.action),
                plain.rewritten(rule),
                after.get(rule.number, []),
            )
            for rule in spec.rules
        ]
        multiline = multiline_rules(automata)  # as in flex, the default rule counts no line
        end_rules = automata.rule_set.end_rules
        return {
            "tables": lay_out_tables(automata, numbers),
            "cases": cases,
            "plain": plain,
            "default_rule": numbers[0],
            "end_rules": [numbers[end_rules[name]] if name in end_rules else 0 for name in spec.conditions],
            "multiline": [0, *(int(rule in multiline) for rule in [*ordinary, 0])],
            "rule_lines": [0, *(spec.rules[rule - 1].pattern.line for rule in ordinary)],
            "rejects": spec.rejects,
            "anchored": spec.mentions("YY_AT_BOL") or any(rule.at_line_start for rule in automata.rule_set.rules),
            "uses_more": spec.options.get("yymore", spec.mentions("yymore")),
            "has_stack": spec.options.get("stack", spec.mentions("yy_push_state")),
        }

    def _defaults(self) -> dict[str, bool]:
        """Whether to supply what -lfl would. A scanner that returns tokens has a caller, which may be in -ly."""
        spec, files = self.spec, included_files(self.spec)
        may_hide_code = any(data is None and not name.endswith(".h") for name, data in files.items())

        def is_missing(name: str) -> bool:
            included = any(re.search(rb"\b%b\b" % name.encode(), data) for data in files.values() if data)
            return not (spec.mentions(name) or included or may_hide_code)

        actions = (blanked(rule.action.text, "c", strings=True) for rule in spec.rules)
        returns = any(re.search(r"\breturn\b(?![\s(]*0)", text) for text in actions)
        has_own_header = any(data is not None or not _USUAL_HEADER.fullmatch(name) for name, data in files.items())
        is_special = has_own_header or spec.mentions("YY_DECL") or self.prefix != "yy"
        return {
            "supplies_wrap": is_missing("yywrap") and is_missing(f"{self.prefix}wrap"),
            "supplies_main": is_missing("main") and not returns and not is_special and self.codes is None,
        }


def _undefines(spec: LexSpec, name: str) -> bool:
    """flex's noyywrap is a macro, which a scanner may take back."""
    return any(re.search(rf"(?m)^[ \t]*#[ \t]*undef[ \t]+{name}\b", code.text) for code in spec.prologue)


def _unwrapped(action: Span) -> Span:
    return action.part(2, action.text.rindex("%}")) if action.text.startswith("%{") else action
