"""toolkit generate"""

from __future__ import annotations

from pathlib import Path

import click

from toolkit.backends.python.standalone import write_standalone
from toolkit.cli import options
from toolkit.cli.inputs import Files
from toolkit.cli.output import reporting
from toolkit.cli.reading import paths_of
from toolkit.compile.c_code import c_file
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.text.catalogue import say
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
    files = Files.from_names(names, None)
    if files.input != "-":
        raise click.UsageError(say("{input} is not a scanner or a grammar", input=files.input))
    suffix = Path(output).suffix
    if suffix not in (".py", ".c"):
        raise click.UsageError(say("the output must be a .py or a .c file"))
    pipeline = Pipeline(files.scanner, files.grammar, method, wants_c=suffix == ".c", for_python_engine=True)
    with reporting() as log:
        source = c_file(pipeline, output, log) if pipeline.wants_c else _python_module(pipeline, log)
    write(Path(output), source, paths_of(files.scanner, files.grammar))


def _python_module(pipeline: Pipeline, log: DiagnosticLog) -> bytes:
    parser = None
    if pipeline.grammar_file is not None:
        parser = pipeline.parser_tables.use(log), pipeline.parser_source.use(log)
    scanner = pipeline.scanner_tables.use(log), pipeline.scanner_source.use(log)
    return write_standalone(scanner, parser).encode("utf-8", "backslashreplace")
