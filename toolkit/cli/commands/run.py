"""toolkit run"""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from toolkit.backends.c.build import CProgram, scanner_program
from toolkit.backends.c.pair import c_parser, flags_for, program_of
from toolkit.backends.c.parser import ParserFlags
from toolkit.backends.c.scanner import CScanner
from toolkit.cli.inputs import Files
from toolkit.cli.launch import binary_input, decoded_input, run_program
from toolkit.cli.options import chosen, files_argument, input_options, method_option
from toolkit.cli.output import reporting
from toolkit.compile.loading import load_lexer, load_parser
from toolkit.compile.reading import needs_building, read_lex
from toolkit.host import cache
from toolkit.runtime.lexer import Source
from toolkit.spec.extensions import is_yacc
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.lex.returns import Returns
from toolkit.spec.parser_options import method_of
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog


class _PassingOn(click.Command):
    """What follows `--` is for the program."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.obj = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])


@click.command("run", cls=_PassingOn)
@files_argument("[X.l] [X.g] [INPUT] [-- ARGUMENTS]")
@input_options
@method_option
@click.pass_obj
def command(arguments: list[str], names: tuple[str, ...], text: str | None, method: str | None) -> None:
    """Run the actions, as the compiled program would.

    A scanner alone is a filter: what no rule matches is copied to the output. C actions are built with cc.

    \b
    Example:
      toolkit run specs/calc.l specs/calc.g -e "2 * (3 + 4)"
    """
    files = Files.sorted(names, text)
    sys.argv = [names[0], *arguments]
    with ExitStack() as stack:
        sys.exit(
            _run_scanner(files, arguments, stack)
            if files.grammar is None
            else _run_parser(files, method, arguments, stack)
        )


def _run_parser(files: Files, method: str | None, arguments: list[str], stack: ExitStack) -> int:
    assert files.grammar is not None
    is_python = cache.fetch(_language_key(files))
    with reporting() as log:
        program = None if is_python else _c_program(files.grammar, files.scanner, method, log)
        parser = None if program else load_parser(files.grammar, files.scanner, log, method)
    if parser is None:
        assert program
        return run_program(program, files, arguments, stack)
    if not is_python:
        cache.store(_language_key(files), "python")
    is_streamed = files.input == "-" and files.text is None
    source: Source = decoded_input(files, sys.stdin.buffer) if is_streamed else files.document()
    if chosen("raw"):
        _pass_bytes_through()
    with files.running_code(), _as_stdin(source, is_streamed):
        return parser.main(source)


def _language_key(files: Files) -> object:
    """Specs that have run in Python leave a mark in the cache, and need not be read again to tell their language."""
    return "language", [each and (each.name, each.text) for each in (files.scanner, files.grammar)]


def _c_program(grammar: Document, scanner: Document | None, method: str | None, log: DiagnosticLog) -> CProgram | None:
    """None unless the grammar has C code, or is a .y file with no code whose scanner has."""
    try:
        lex_spec = None if scanner is None else read_lex(scanner, default="c")
        spec = read_grammar(grammar, Returns(lex_spec).kinds if lex_spec else ())
    except SpecError:
        if is_yacc(grammar.name):
            raise
        return None  # loading them tells the faults of both
    scanner_is_c = lex_spec and lex_spec.choice.language == "c" and any(lex_spec.code())
    if spec.choice.language != "c" or not (any(spec.code()) or scanner_is_c):
        return None
    method = method_of(spec, method, is_lr=True)
    # Beside a scanner, an LR parser is as bison would write it: the two may declare things in any way.
    flags = ParserFlags() if lex_spec and method != "ll1" else flags_for(lex_spec)
    return program_of(c_parser(spec, method, log, flags), lex_spec, log)


def _run_scanner(files: Files, arguments: list[str], stack: ExitStack) -> int:
    assert files.scanner is not None
    is_python = cache.fetch(_language_key(files))
    if not is_python and needs_building(spec := read_lex(files.scanner)):
        with reporting() as log:
            scanner = CScanner(spec, log)
        return run_program(scanner_program(scanner), files, arguments, stack)
    with reporting() as log:
        lexer = load_lexer(files.scanner, log)
    if not is_python:
        cache.store(_language_key(files), "python")
    _pass_bytes_through()
    source = decoded_input(files, binary_input(files, stack))
    with files.running_code(), _as_stdin(source, source.name == "<stdin>"):
        return lexer.run(source)


def _pass_bytes_through() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")


@contextmanager
def _as_stdin(source: Any, is_stdin: bool) -> Iterator[None]:
    """With one buffer for both, a prompt in main() takes its line and leaves the rest to the scanner."""
    before, sys.stdin = sys.stdin, source if is_stdin else sys.stdin
    try:
        yield
    finally:
        sys.stdin = before
