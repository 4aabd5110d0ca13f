"""toolkit run"""

from __future__ import annotations

import io
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import click

from toolkit.cli.common import Files, files_argument, method_option, reporting, text_option
from toolkit.cli.terminal import tell
from toolkit.emit.c.build import Program, build, needs_building, scanner_program
from toolkit.emit.c.pair import c_parser, flags_for, program_of
from toolkit.emit.c.parser import Flags
from toolkit.emit.c.scanner import CScanner
from toolkit.emit.python.load import load_lexer, load_parser
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.grammar_spec import is_yacc_file
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.pair_checks import Returns
from toolkit.meta.parser_options import method_of
from toolkit.runtime.errors import Diagnostic, SpecError
from toolkit.runtime.lexer import Source
from toolkit.runtime.text import Document
from toolkit.source import cache
from toolkit.source.decoding import ByteFeed
from toolkit.source.files import file_error
from toolkit.source.report import Report


class _PassingOn(click.Command):
    """What follows `--` is for the program."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.obj = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])


@click.command("run", cls=_PassingOn)
@files_argument("X.l [X.g] [INPUT] [-- ARGUMENTS]")
@text_option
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
    with reporting() as report:
        program = None if _has_run_in_python(files) else _c_program(files.grammar, files.scanner, method, report)
        parser = None if program else load_parser(files.grammar, files.scanner, report, method)
    if parser is None:
        assert program
        return _run_program(program, files, arguments, stack)
    _remember_python(files)
    is_streamed = files.input == "-" and files.text is None
    source: Source = ByteFeed(sys.stdin.buffer, "<stdin>", raw=False) if is_streamed else files.document()
    with files.running_code(), _as_stdin(source, is_streamed):
        return parser.main(source)


def _language_key(files: Files) -> object:
    return "language", [each and (each.name, each.text) for each in (files.scanner, files.grammar)]


def _has_run_in_python(files: Files) -> bool:
    """If so, the specs need not be read to tell their language."""
    return cache.fetch(_language_key(files)) is not None


def _remember_python(files: Files) -> None:
    if not _has_run_in_python(files):
        cache.store(_language_key(files), "python")


def _c_program(grammar: Document, scanner: Document | None, method: str | None, report: Report) -> Program | None:
    """None unless the grammar has C code, or is a .y file with no code whose scanner has."""
    try:
        lex_spec = None if scanner is None else read_lex(scanner, default="c")
        spec = read_grammar(grammar, Returns(lex_spec).kinds if lex_spec else ())
    except SpecError:
        if is_yacc_file(grammar):
            raise
        return None  # loading them tells the faults of both
    scanner_is_c = lex_spec and lex_spec.choice.language == "c" and any(lex_spec.code())
    if spec.choice.language != "c" or not (any(spec.code()) or scanner_is_c):
        return None
    method = method_of(spec, method, is_lr=True)
    # Beside a scanner, an LR parser is as bison would write it: the two may declare things in any way.
    flags = Flags() if lex_spec and method != "ll1" else flags_for(lex_spec)
    return program_of(c_parser(spec, method, report, flags), lex_spec, report)


def _run_scanner(files: Files, arguments: list[str], stack: ExitStack) -> int:
    assert files.scanner is not None
    if not _has_run_in_python(files) and needs_building(spec := read_lex(files.scanner)):
        with reporting() as report:
            scanner = CScanner(spec, report)
        return _run_program(scanner_program(scanner), files, arguments, stack)
    with reporting() as report:
        lexer = load_lexer(files.scanner, report)
    _remember_python(files)
    if isinstance(sys.stdout, io.TextIOWrapper):  # bytes pass through as they are
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
    name = "<text>" if files.text is not None else "<stdin>" if files.input == "-" else files.input
    source = ByteFeed(_binary_input(files, stack), name, raw=True)
    with files.running_code(), _as_stdin(source, name == "<stdin>"):
        return lexer.run(source)


def _run_program(program: Program, files: Files, arguments: list[str], stack: ExitStack) -> int:
    source, spec = _binary_input(files, stack), program.specs[0]
    executable = build(program, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    is_text = files.text is not None
    status = subprocess.run(
        [spec.document.name, *arguments],
        executable=executable,
        stdin=None if is_text else source,
        input=source.read() if is_text else None,
    ).returncode
    if status < 0 and -status not in (signal.SIGPIPE, signal.SIGINT):
        message = f"the program built from {spec.document.name} was stopped: {signal.strsignal(-status)}"
        help = "if its main() reads argv, put the arguments after --" * ("argv" in spec.document.text and not arguments)
        tell(Diagnostic(message, help=help))
    return status if status >= 0 else 128 - status


@contextmanager
def _as_stdin(source: Any, is_stdin: bool) -> Iterator[None]:
    """With one buffer for both, a prompt in main() takes its line and leaves the rest to the scanner."""
    before, sys.stdin = sys.stdin, source if is_stdin else sys.stdin
    try:
        yield
    finally:
        sys.stdin = before


def _binary_input(files: Files, stack: ExitStack) -> BinaryIO:
    if files.text is not None:
        return io.BytesIO(os.fsencode(files.text))
    try:
        return sys.stdin.buffer if files.input == "-" else stack.enter_context(Path(files.input).open("rb"))
    except OSError as error:
        raise file_error("read", files.input, error) from None
