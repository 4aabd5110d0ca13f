"""toolkit run"""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

import click

from toolkit.cli.inputs import Files, binary_input, decoded_input
from toolkit.cli.options import (
    LinkingCommand,
    chosen,
    files_argument,
    input_options,
    method_option,
    param_option,
    start_option,
    with_option,
)
from toolkit.cli.output import reporting
from toolkit.compile.loading import Loader
from toolkit.runtime.arguments import typed_parameters
from toolkit.runtime.lexer import Source
from toolkit.text.catalogue import say


class _PassingOn(LinkingCommand):
    """What follows `--` is for the program."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.obj = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])


@click.command("run", cls=_PassingOn)
@files_argument("[X.l] [X.g] [INPUT] [-- ARGUMENTS]")
@input_options
@method_option
@start_option
@param_option
@with_option
@click.pass_obj
def command(arguments: list[str], names: tuple[str, ...], text: str | None, method: str | None) -> None:
    """Run the actions, as the compiled program would.

    A scanner alone is a filter: what no rule matches is copied to the output. C actions are built with cc.

    \b
    Example:
      toolkit run specs/calc.l specs/calc.g -e "2 * (3 + 4)"
    """
    files = Files.from_names(names, text)
    sys.argv = [names[0], *arguments]
    loader = files.loader(method)
    language = loader.language()
    params = chosen("param")
    runs_c = language == "c" or chosen("linked") or (language == "c if possible" and not params and _has_compiler())
    if params and (runs_c or files.grammar is None):
        raise click.UsageError(say("--param needs a grammar whose actions are Python"))
    with ExitStack() as stack:
        if runs_c:
            status = _run_c(files, loader, arguments, stack)
        elif files.grammar is None:
            status = _run_scanner(files, loader, stack)
        else:
            status = _run_parser(files, loader)
    sys.exit(status)


def _has_compiler() -> bool:
    from toolkit.host import cc

    return bool(cc.find_compiler(cc.C))


def _run_c(files: Files, loader: Loader, arguments: list[str], stack: ExitStack) -> int:
    # Imported here, since a cached program in Python needs none of the compiler.
    from toolkit.cli.launch import run_program
    from toolkit.compile.c_code import c_program

    with reporting() as log:
        linked = chosen("linked")
        pipeline = replace(loader.pipeline, wants_c=True) if linked else loader.pipeline
        program = c_program(pipeline, log)._replace(linked=linked)
    return run_program(program, files, arguments, stack)


def _run_parser(files: Files, loader: Loader) -> int:
    with reporting() as log:
        parser = loader.parser(log)
    params = typed_parameters(chosen("param"), parser._tables.parameters)
    is_streamed = files.input == "-" and files.text is None
    source: Source = decoded_input(files, sys.stdin.buffer) if is_streamed else files.document()
    if chosen("raw"):
        _pass_bytes_through()
    with files.running_code(), _as_stdin(source, is_streamed):
        return parser._main(source, None, params)


def _run_scanner(files: Files, loader: Loader, stack: ExitStack) -> int:
    with reporting() as log:
        lexer = loader.lexer(log)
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
    before = sys.stdin
    if is_stdin:
        sys.stdin = source
    try:
        yield
    finally:
        sys.stdin = before
