"""toolkit generate"""

from __future__ import annotations

from pathlib import Path

import click

from toolkit.cli import common
from toolkit.emit.c.pair import c_parser, flags_for, one_file
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.lex_reader import read_lex
from toolkit.meta.pair_checks import Returns
from toolkit.meta.parser_options import method_of
from toolkit.source.files import write


@click.command("generate")
@common.files_argument("[X.l] X.g")
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False), metavar="X.c")
@common.method_option
def command(names: tuple[str, ...], output: str, method: str | None) -> None:
    """Write a parser as one C file.

    An LL(1) grammar becomes recursive descent: one function for each nonterminal.

    \b
    Example:
      toolkit generate specs/course/expr_ll1.g -o expr.c && cc expr.c -o expr
    """
    files = common.Files.sorted(names, None)
    if files.input != "-":
        raise click.UsageError(f"{files.input} is not a scanner or a grammar")
    if Path(output).suffix != ".c":
        raise click.UsageError("the output must be a .c file")
    lex_spec = None if files.scanner is None else read_lex(files.scanner, default="c")
    with common.reporting() as report:
        spec = read_grammar(files.required_grammar(), Returns(lex_spec).kinds if lex_spec else (), prefers_c=True)
        parser = c_parser(spec, method_of(spec, method), report, flags_for(lex_spec))
        source = one_file(parser, lex_spec, report, output) if lex_spec else parser.source(output)
    write(Path(output), source, map(Path, names))
