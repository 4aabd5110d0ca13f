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
from toolkit.emit.c.build import build, needs_building
from toolkit.emit.c.scanner import CScanner
from toolkit.emit.python.load import check_scanner, load_parser, make_lexer
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.lex_spec import LexSpec
from toolkit.runtime.errors import Diagnostic
from toolkit.runtime.lexer import Source
from toolkit.source.decoding import ByteFeed
from toolkit.source.files import file_error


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
        sys.exit(_run_scanner(files, arguments, stack) if files.grammar is None else _run_parser(files))


def _run_parser(files: Files) -> int:
    assert files.grammar is not None
    with reporting() as report:
        parser = load_parser(files.grammar, files.scanner, report)
    is_streamed = files.input == "-" and files.text is None
    source: Source = ByteFeed(sys.stdin.buffer, "<stdin>", raw=False) if is_streamed else files.document()
    with files.running_code(), _as_stdin(source, is_streamed):
        return parser.main(source)


def _run_scanner(files: Files, arguments: list[str], stack: ExitStack) -> int:
    assert files.scanner is not None
    spec = read_lex(files.scanner)
    if needs_building(spec):
        return _run_program(spec, files, arguments, stack)
    with reporting() as report:
        lexer = make_lexer(check_scanner(spec, report), files.scanner)
    if isinstance(sys.stdout, io.TextIOWrapper):  # bytes pass through as they are
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
    name = "<text>" if files.text is not None else "<stdin>" if files.input == "-" else files.input
    source = ByteFeed(_binary_input(files, stack), name, raw=True)
    with files.running_code(), _as_stdin(source, name == "<stdin>"):
        return lexer.run(source)


def _run_program(spec: LexSpec, files: Files, arguments: list[str], stack: ExitStack) -> int:
    source = _binary_input(files, stack)
    with reporting() as report:
        scanner = CScanner(spec, report)
    program = build(scanner, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    is_text = files.text is not None
    status = subprocess.run(
        [spec.document.name, *arguments],
        executable=program,
        stdin=None if is_text else source,
        input=source.read() if is_text else None,
    ).returncode
    if status < 0 and -status not in (signal.SIGPIPE, signal.SIGINT):
        message = f"the program built from {spec.document.name} was stopped: {signal.strsignal(-status)}"
        help = "if its main() reads argv, put the arguments after --" * (spec.mentions("argv") and not arguments)
        print(Diagnostic(message, help=help), file=sys.stderr)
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
