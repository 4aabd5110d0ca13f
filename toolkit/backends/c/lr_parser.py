"""A grammar as `y.tab.c`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from toolkit.backends.c.lr_tables import packed_tables
from toolkit.backends.c.parser import CParser, ParserFile
from toolkit.backends.c.parser_actions import CActions
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.lr.table import LrTable
from toolkit.runtime.parsing.tables import ShiftReduceTables
from toolkit.spec.actions.midrule_values import midrule_values
from toolkit.spec.bison.c_declarations import UNDEFINED
from toolkit.spec.bison.literals import check_codeless
from toolkit.spec.extensions import is_yacc
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.version import BISON_VERSION

_UNDEFINED = terminal(UNDEFINED)
_LAST_SMALL_CODE = 9999  # of a token; the others are not worth an array


def write_lr_parser(parser: CParser, table: LrTable, moves: ShiftReduceTables, log: DiagnosticLog) -> ParserFile:
    """`moves` is the plain form of `table`. Symbols are numbered as bison does: the terminals, then the others."""
    end, error, *others = (terminal(name) for name in parser.declarations.codes if name != UNDEFINED)
    symbols = [end, error, _UNDEFINED, *others, *map(nonterminal, table.grammar.nonterminals)]
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    code = _code(parser, table, numbers, log)
    _check_for_c(parser, log)
    log.stop_on_errors()
    values = code | packed_tables(table, moves, numbers) | _vocabulary(parser, symbols, numbers) | _arguments(parser)
    return ParserFile(parser, "lr_parser.c.j2", values)


def _check_for_c(parser: CParser, log: DiagnosticLog) -> None:
    spec = parser.spec
    if parser.pushes and parser.start_functions:
        log.error(say("a push parser has only one start symbol"), spec.named("%start")[-1].span)
    if is_yacc(spec.document.name) and not spec.has_c_code and not parser.flags.scans:
        check_codeless(spec, log)


def _code(parser: CParser, table: LrTable, numbers: Mapping[Symbol, int], log: DiagnosticLog) -> dict[str, Any]:
    """The user's C, with `$1` and the like spelt out."""
    actions = CActions(parser.declarations, log)
    cases = []
    for number, rule in enumerate(table.grammar.rules):
        role = table.productions.roles[rule]
        if role.action:
            cases.append((number, role.action.span, actions.of_rule(role.action, role.absent)))

    def handlers(directive: str) -> list[tuple[int, Span, str]]:
        if not parser.spec.named(directive):
            return []
        tags = _midrule_tags(parser, table)
        places = "(*yyvaluep)", "(*yylocationp)"
        return [
            (numbers[symbol], code, actions.of_symbol(code, symbol, *places, tags.get(symbol, "")))
            for symbol, code in parser.declarations.handlers(directive, tags)
            if symbol in numbers
        ]

    initial = (span for each in parser.spec.named("%initial-action") for span in each.arguments)
    return {
        "cases": cases,
        "destructors": handlers("%destructor"),
        "printers": handlers("%printer"),
        "initial_actions": [(span, actions.of_symbol(span, None, "yylval", "yylloc")) for span in initial],
    }


def _midrule_tags(parser: CParser, table: LrTable) -> dict[Symbol, str]:
    """The type, which may be empty, of each mid-rule action whose value is set or used."""
    valued = {each.action for each in midrule_values(parser.spec) if each.is_set or each.is_used}
    return {
        nonterminal(rule.head): role.action.tag or ""
        for rule, role in table.productions.roles.items()
        if role.action and role.action in valued
    }


def _vocabulary(parser: CParser, symbols: list[Symbol], numbers: Mapping[Symbol, int]) -> dict[str, Any]:
    spec = parser.spec
    by_code = {code: numbers[terminal(name)] for name, code in parser.declarations.codes.items()}
    small_codes = range(min(max(by_code), _LAST_SMALL_CODE) + 1)
    style = spec.defines.get("parse.error", "verbose" if spec.named("%error-verbose") else "simple")
    prefix, kinds = spec.defines.get("api.symbol.prefix", "YYSYMBOL_"), {}
    for symbol, number in numbers.items():
        name = {0: "YYEOF", 1: "YYerror", 2: UNDEFINED}.get(number, symbol.name.replace("$accept", "YYACCEPT"))
        if name.isascii() and name.isidentifier() and symbol.name not in parser.declarations.characters:
            kinds[prefix + name] = number
    strings = parser.declarations.strings
    translated = [numbers[terminal(name)] for name, written in strings.items() if written.startswith("_")]
    return {
        "token_count": len([symbol for symbol in symbols if symbol.is_terminal]),
        "by_small_code": [by_code.get(code, numbers[_UNDEFINED]) for code in small_codes],
        "by_large_code": {code: number for code, number in by_code.items() if code > _LAST_SMALL_CODE},
        "names": [parser.literal(parser.display(symbol)) for symbol in symbols],
        "written_names": [parser.literal(_as_written(parser, symbol)) for symbol in symbols],
        "translated": [0, 1, 2, *translated] if translated else [],
        "kind_prefix": prefix,
        "largest_code": max(*by_code, parser.declarations.undefined_code),
        "has_lac": bool(spec.switched_on("parse.lac")),
        "bison_version": BISON_VERSION,
        "kinds": kinds,
        "style": style,
    }


def _as_written(parser: CParser, symbol: Symbol) -> str:
    """As in yytname, where a string keeps its quotes."""
    if symbol.is_terminal and (written := parser.declarations.strings.get(symbol.name)):
        return written.removeprefix("_(").removesuffix(")")
    shown = parser.display(symbol)
    return f'"{shown}"' if shown in ("end of file", "invalid token") else shown


def _arguments(parser: CParser) -> dict[str, Any]:
    """Of yylex(), yyerror() and the parser's own helpers."""
    passed = [each.name for each in parser.parse_parameters]
    to_scanner, to_error = [], []
    if parser.purity != "false":
        to_scanner = ["&yylval", "&yylloc"] if parser.locates else ["&yylval"]
        if parser.locates and (parser.purity == "full" or passed):
            to_error = ["&yylloc"]
    return {
        "lex_arguments": ", ".join([*to_scanner, *(each.name for each in parser.lex_parameters)]),
        "ERROR_PASS": "".join(f"{each}, " for each in [*to_error, *passed]),
        "AND_PASS": "".join(f", {name}" for name in passed),
        "passed": passed,
    }
