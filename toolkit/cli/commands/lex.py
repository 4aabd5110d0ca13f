"""toolkit lex"""

from __future__ import annotations

import getopt
import sys
from dataclasses import replace
from pathlib import Path

import click

import toolkit
from toolkit.checks.scanner import check_rules
from toolkit.cli.inputs import read_spec
from toolkit.cli.options import encoding_option
from toolkit.cli.output import show
from toolkit.cli.terminal import tell
from toolkit.compile.c_code import c_scanner
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.spec.lex.options import read_option
from toolkit.text.diagnostics import SpecError
from toolkit.text.log import DiagnosticLog

# Each of flex's letters, as the %option that means the same. Those that map to nothing are accepted and ignored.
_LETTERS = {
    "o:": "outfile", "P:": "prefix", "t": "stdout", "i": "case-insensitive", "d": "debug", "s": "nodefault",
    "v": "verbose", "w": "nowarn", "l": "lex-compat", "X": "posix-compat", "L": "noline", "R": "reentrant",
    "+": "c++", "S:": "skel", "D:": "", **dict.fromkeys("78BIFfbpTcnV", ""),
}  # fmt: skip
_WITH_VALUE = ("--outfile", "--prefix", "--header-file", "--header", "--yyclass")


@click.command("lex", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("words", nargs=-1, type=click.UNPROCESSED, metavar="[X.l]")
@encoding_option
@click.pass_context
def command(context: click.Context, words: tuple[str, ...]) -> None:
    """Stand in for flex: write a scanner in C, to lex.yy.c.

    \b
    -o FILE             write to FILE             -t   write to standard output
    --header-file=FILE  write a header too        -i   ignore case
    -P PREFIX           instead of yy             -d   trace the matches
    -s                  no default rule           -v   print a summary
    -l, -X              read as AT&T, POSIX lex   -w   no warnings
    -R                  reentrant                 -L   no #line
    -D NAME[=VALUE]     define a macro            -C...  accepted, and ignored

    Every %option is also a flag, such as --yylineno.

    \b
    Example:
      toolkit lex count.l && cc lex.yy.c -o count
    """
    if {"-h", "-?", "-V", "--version"} & set(words):
        show([f"toolkit lex {toolkit.__version__}" if {"-V", "--version"} & set(words) else context.get_help()])
        return
    flags, macros, name = _read_flags(list(words))
    log = DiagnosticLog()
    scanner = replace(c_scanner(Pipeline(read_spec(name), wants_c=True, lex_flags=flags), log), macros=macros)
    spec, options = scanner.spec, scanner.spec.options
    check_rules(spec, scanner.automata, log)
    if options.get("warn") is not False:
        tell(*log.in_order())
    target = str(options.get("outfile", "<stdout>" if options.get("stdout") else f"lex.{scanner.prefix}.c"))
    sources = [Path(name)]
    if header := options.get("header-file"):
        write(Path(str(header)), scanner.header(str(header)), sources)
    if options.get("stdout"):
        sys.stdout.buffer.write(scanner.source(target))
    else:
        write(Path(target), scanner.source(target), sources)
    if options.get("verbose"):
        automata = scanner.automata
        counts = {
            "rules": len(spec.rules),
            "start conditions": len(spec.conditions),
            "NFA states": len(automata.nfa.empty_moves),
            "DFA states": len(automata.dfa.moves),
            "minimal DFA states": len(automata.minimal.moves),
            "character classes": len(automata.minimal.alphabet),
        }
        show(
            [f"toolkit lex {toolkit.__version__}", *(f"  {what}: {count}" for what, count in counts.items())],
            sys.stderr,
        )


def _read_flags(words: list[str]) -> tuple[dict[str, str | bool], tuple[str, ...], str]:
    """The options that the flags stand for, the macros of -D, and the file."""
    written, others = [], []
    while words:
        word = words.pop(0)
        if word.startswith("--"):
            written.append(word[2:] + (f"={words.pop(0)}" if word in _WITH_VALUE and words else ""))
        elif not word.startswith("-C"):
            others.append(word)
    try:
        letters, names = getopt.gnu_getopt(others, "".join(_LETTERS))
        for letter, value in letters:
            if letter == "-S":
                raise click.UsageError("-S: other skeletons are not supported")
            if option := _LETTERS.get(letter[1]) or _LETTERS.get(letter[1] + ":"):
                written.append(f"{option}={value}" if value else option)
        flags = dict(read_option(each, None) for each in written if each)
    except getopt.GetoptError as error:
        raise click.UsageError(error.msg) from None
    except SpecError as error:
        raise click.UsageError(error.diagnostics[0].message.replace("%option ", "--")) from None
    if len(names) > 1:
        raise click.UsageError("give one .l file; to join several, pipe them in with cat")
    return flags, tuple(value for letter, value in letters if letter == "-D"), names[0] if names else "-"
