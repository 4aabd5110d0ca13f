"""toolkit yacc"""

from __future__ import annotations

import getopt
from collections.abc import Iterable
from functools import partial
from pathlib import Path, PurePath

import click

import toolkit
from toolkit.backends.c.parser import ParserFile, ParserFlags
from toolkit.cli.inputs import read_spec
from toolkit.cli.options import encoding_option
from toolkit.cli.output import show
from toolkit.cli.terminal import tell
from toolkit.compile.c_code import c_parser
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.lr.table import METHOD_NAMES, LrTable
from toolkit.spec.grammar_spec import Directive
from toolkit.spec.parser_options import refuse_other_parsers
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.views.formats.dot import render_dot
from toolkit.views.lr import LrView
from toolkit.views.lr_listing import lr_listing
from toolkit.views.wording import Phrases

_WITH_VALUE = {
    "-o": "output", "-b": "file-prefix", "-p": "name-prefix", "-D": "define", "-F": "force-define", "-r": "report",
    "-S": "skeleton", "-L": "language", "--report-file": "report-file", "--method": "method",
}  # fmt: skip
_BARE = {
    "-d": "header",
    "-v": "verbose",
    "-y": "yacc",
    "-t": "debug",
    "-l": "no-lines",
    "-k": "token-table",
    "-g": "graph",
}
_OTHERS = ["defines", "locations", "warnings", "feature", "color", "html", "xml"]


@click.command("yacc", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("words", nargs=-1, type=click.UNPROCESSED, metavar="X.y")
@encoding_option
@click.pass_context
def command(context: click.Context, words: tuple[str, ...]) -> None:
    """Stand in for bison: write an LALR(1) parser in C, to X.tab.c.

    \b
    -d, --header[=FILE]  write X.tab.h too        -o FILE    write to FILE
    -v                   write X.output too       -y         use y.tab.c and y.tab.h
    -g, --graph[=FILE]   write X.gv too           -b PREFIX  use PREFIX.tab.c
    -t                   compile yydebug in       -p PREFIX  instead of yy
    -D NAME[=VALUE]      as %define               -l         no #line
    -Wnone, -Werror      warnings                 --method   slr, lr1...

    \b
    Example:
      toolkit yacc -d calc.y && toolkit lex calc.l && cc calc.tab.c lex.yy.c
    """
    if {"-h", "-V", "--version"} & set(words):
        show([context.get_help() if "-h" in words else f"toolkit yacc {toolkit.__version__}"])
        return
    pairs, name = _read_flags(list(words))
    options, log = dict(pairs), DiagnosticLog()
    pipeline = Pipeline(None, read_spec(name), options.get("method"), wants_c=True, yacc_flags=_as_directives(pairs))
    flags = ParserFlags(
        yacc="yacc" in options,
        debug="debug" in options,
        lines="no-lines" not in options,
        locations="locations" in options,
        prefix=options.get("name-prefix"),
    )
    parser = c_parser(pipeline, flags, is_lr=True, log=log)
    for each in {"html", "xml"} & options.keys():
        log.warning(f"--{each} is ignored", None, "`toolkit analyze --format json` gives the automaton as data")
    warnings = {each for option, value in pairs if option == "warnings" for each in value.split(",")}
    if "error" in warnings:
        log.diagnostics = [each._replace(severity="error") for each in log.diagnostics]
        log.stop_on_errors()
    if "none" not in warnings:
        tell(*log.in_order())
    for target, data in _outputs(parser, pipeline.lr_table.use(log), options).items():
        write(Path(target), data, [Path(name)])


def _outputs(parser: ParserFile, table: LrTable, options: dict[str, str]) -> dict[str, bytes]:
    """Named as bison names them: in the current folder, unless -o or -b says otherwise."""
    spec = parser.common.spec
    path = PurePath(spec.document.name)
    directives = spec.named("%output", "%file-prefix", "%defines", "%header", "%verbose", "%yacc")
    options = {
        each.name[1:]: each.arguments[-1].text.strip('"') if each.arguments else "" for each in directives
    } | options
    extension = (
        path.suffix.replace("y", "c") if path.suffix in (".yy", ".ypp", ".yxx") and "yacc" not in options else ".c"
    )
    stem = options.get("file-prefix") or ("y" if "yacc" in options else path.stem)
    source = options.get("output") or f"{stem}.tab{extension}"
    extension = PurePath(source).suffix
    base = source.removesuffix(extension)
    stem = base.removesuffix(".tab").removesuffix("_tab")
    outputs = {source: parser.source(source)}
    if options.keys() & {"header", "defines"}:
        default = base + (extension.replace("c", "h") if "c" in extension else ".h")
        header = options.get("header") or options.get("defines") or default
        outputs[header] = parser.common.header(header)
    page = partial(LrView(spec, table, Phrases("en")).page, None, with_steps=False)
    if options.keys() & {"verbose", "report"}:
        outputs[options.get("report-file", stem + ".output")] = _as_file(lr_listing(spec, table))
    if "graph" in options:
        outputs[options["graph"] or stem + ".gv"] = _as_file(render_dot(page()))
    return outputs


def _as_file(lines: Iterable[str]) -> bytes:
    return "".join(line + "\n" for line in lines).encode()


def _as_directives(pairs: list[tuple[str, str]]) -> tuple[Directive, ...]:
    def span(text: str) -> Span:
        return Span(Document(text, "<command line>"), 0, len(text))

    added = []
    for option, value in pairs:
        if option == "language" and value.lower() != "c":
            raise click.UsageError(f"the {value} skeleton is not supported")
        if option in ("define", "force-define", "skeleton"):
            name = "%" + option.removeprefix("force-")
            added.append(
                Directive(name, tuple(map(span, filter(None, value.split("=", 1)))), span(f"--{option}={value}"))
            )
    refuse_other_parsers(added)
    return tuple(added)


def _read_flags(words: list[str]) -> tuple[list[tuple[str, str]], str]:
    """Each flag by its long name, with its value; and the file."""
    pairs, others = [], []
    for word in words:  # getopt has no optional values
        name, _, value = word[2:].partition("=")
        if word.startswith("--") and name in [*_BARE.values(), *_OTHERS]:
            pairs.append((name, value))
        elif word[:2] in ("-W", "-f", "-H"):
            pairs.append(({"W": "warnings", "f": "feature", "H": "header"}[word[1]], word[2:]))
        else:
            others.append(word)
    letters = "".join([*(f"{each[1]}:" for each in _WITH_VALUE if each[1] != "-"), *(each[1] for each in _BARE)])
    try:
        found, names = getopt.gnu_getopt(others, letters, [f"{each}=" for each in _WITH_VALUE.values()])
    except getopt.GetoptError as error:
        raise click.UsageError(error.msg) from None
    pairs += (({**_WITH_VALUE, **_BARE}.get(flag, flag[2:]), value) for flag, value in found)
    if len(names) != 1:
        raise click.UsageError("give one grammar, as in: toolkit yacc -d calc.y")
    if dict(pairs).get("method", "lalr") not in METHOD_NAMES:
        raise click.UsageError(f"--method is one of {', '.join(METHOD_NAMES)}")
    return pairs, names[0]
