"""Compiled specs, and the `Lexer` or `Parser` that runs them. Nothing here needs the compiler."""

from __future__ import annotations

from types import CodeType
from typing import Any, Literal, NamedTuple

from toolkit.compile.neighbours import builtins_for
from toolkit.runtime.engine import engine
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.parsing.tables import ParserTables, PredictiveTables, ShiftReduceTables
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.text.documents import Document
from toolkit.text.joined import files_of

# What `toolkit run` makes of the specs. The last is for plain actions that only C would run as flex does.
ProgramLanguage = Literal["python", "c", "c if possible"]


class Program(NamedTuple):
    language: ProgramLanguage
    scanner: tuple[ScannerTables, CodeType]
    parser: tuple[ParserTables, CodeType] | None


def pack(program: Program) -> tuple[Any, ...]:
    """For `marshal`, which takes tuples but not named ones."""
    language, (scanner_tables, scanner_code), parser = program
    packed = language, tuple(scanner_tables), scanner_code
    if parser is None:
        return packed
    (moves, *others), parser_code = parser
    return *packed, isinstance(moves, PredictiveTables), tuple(moves), others, parser_code


def unpack(packed: tuple[Any, ...]) -> Program:
    language, scanner_tables, scanner_code, *parser = packed
    scanner = ScannerTables(*scanner_tables), scanner_code
    if not parser:
        return Program(language, scanner, None)
    is_predictive, fields, others, parser_code = parser
    moves = PredictiveTables(*fields) if is_predictive else ShiftReduceTables(*fields)
    return Program(language, scanner, (ParserTables(moves, *others), parser_code))


def make_lexer(tables: ScannerTables, code: CodeType, spec: Document, grammar: Document | None = None) -> Lexer:
    """It makes the globals of each run, which the `grammar` shares, so it settles where both find their imports."""
    functions = _define_functions(code, spec)
    functions["__builtins__"] = builtins_for(files_of(spec, grammar))
    if engine() == "python":
        return Lexer(tables, functions)
    from toolkit.native.twins import NativeScanner

    return Lexer(tables, functions, NativeScanner)


def make_parser(lexer: Lexer, tables: ParserTables, code: CodeType, spec: Document) -> Parser:
    if engine() == "python":
        return Parser(lexer, tables, _define_functions(code, spec))
    from toolkit.native.twins import NativeDriver

    return Parser(lexer, tables, _define_functions(code, spec), NativeDriver)


def _define_functions(code: CodeType, spec: Document) -> dict[str, Any]:
    """None of the spec's own code runs yet."""
    if code.co_filename == spec.name:  # it holds some, which tracebacks will show
        import linecache

        # With no date, linecache keeps these lines: the file may be in UTF-16, or not be a file at all.
        for file in files_of(spec):
            lines = [line + "\n" for line in file.text.split("\n")]
            linecache.cache[file.name] = len(file), None, lines, file.name
    # Classes look their module up by name, so the spec's code borrows one that exists.
    module: dict[str, Any] = {"__name__": "toolkit.runtime", "__file__": spec.name}
    exec(code, module)
    return module
