"""toolkit generate"""

from __future__ import annotations

from pathlib import Path

import click

from toolkit.backends.c.pair import c_parser, flags_for, one_file
from toolkit.backends.c.scanner import CScanner
from toolkit.backends.python.standalone import standalone
from toolkit.cli import options
from toolkit.cli.inputs import Files
from toolkit.cli.output import reporting
from toolkit.compile.compiler import pair_sources, read_scanner, scanner_and_grammar, scanner_source
from toolkit.compile.reading import read_lex
from toolkit.host.files import write
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.lex.returns import Returns
from toolkit.spec.parser_options import method_of
from toolkit.text.log import DiagnosticLog


@click.command("generate")
@options.files_argument("[X.l] [X.g]")
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False), metavar="X.py|X.c")
@options.method_option
@options.encoding_option
def command(names: tuple[str, ...], output: str, method: str | None) -> None:
    """Write a scanner or a parser as one file that stands alone.

    A Python module needs only the standard library.
    In C, an LL(1) grammar becomes recursive descent: one function for each nonterminal.

    \b
    Example:
      toolkit generate specs/json.l specs/json.g -o my_json.py
      toolkit generate specs/course/expr_ll1.g -o expr.c && cc expr.c -o expr
    """
    files = Files.sorted(names, None)
    if files.input != "-":
        raise click.UsageError(f"{files.input} is not a scanner or a grammar")
    writers = {".py": _in_python, ".c": _in_c}
    if Path(output).suffix not in writers:
        raise click.UsageError("the output must be a .py or a .c file")
    with reporting() as log:
        source = writers[Path(output).suffix](files, method, output, log)
    write(Path(output), source, map(Path, names))


def _in_python(files: Files, method: str | None, output: str, log: DiagnosticLog) -> bytes:
    if files.grammar is None:
        assert files.scanner is not None
        text = standalone(scanner_source(read_scanner(files.scanner, log), files.scanner), None)
    else:
        scanner, spec = scanner_and_grammar(files.grammar, files.scanner, log)
        first, second = pair_sources(scanner, spec, log, method)
        text = standalone(first, second, is_lr=method_of(spec, method) != "ll1")
    return text.encode("utf-8", "backslashreplace")


def _in_c(files: Files, method: str | None, output: str, log: DiagnosticLog) -> bytes:
    lex_spec = None if files.scanner is None else read_lex(files.scanner, default="c")
    if lex_spec and files.grammar is None:
        return CScanner(lex_spec, log).source(output)
    spec = read_grammar(files.required_grammar(), Returns(lex_spec).kinds if lex_spec else (), prefers_c=True)
    parser = c_parser(spec, method_of(spec, method), log, flags_for(lex_spec))
    return one_file(parser, lex_spec, log, output) if lex_spec else parser.source(output)
