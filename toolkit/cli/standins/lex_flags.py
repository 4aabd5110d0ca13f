"""flex's command line. Nearly every flag is an %option."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from toolkit.cli.standins.flags import Flag, FlagError, FlagSyntax, check_language, flag_error, read_flags
from toolkit.spec.lex.options import OPTION_NAMES, OPTIONS_WITH_VALUE, read_option
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.version import FLEX_VERSION, VERSION

# Builds take the second word, the last one, or the one after the name that they called.
VERSION_TEXT = f"flex {FLEX_VERSION} from toolkit {VERSION}, as toolkit-flex {FLEX_VERSION}"

HELP = to_say("""\
Usage: toolkit lex [FLAGS] [X.l]...    or    toolkit-flex [FLAGS] [X.l]...

Stand in for flex: write a scanner in C, to lex.yy.c.

  -o, --outfile=FILE      write to FILE
  -t, --stdout            write to standard output
      --header-file=FILE  write a header too
  -P, --prefix=PREFIX     instead of yy
  -D NAME[=VALUE]         define a macro
  -i, --case-insensitive  ignore case
  -s, --nodefault         no default rule
  -l, --lex-compat        read patterns as AT&T lex does
  -X, --posix-compat      read patterns as POSIX lex does
  -R, --reentrant         no global variable
  -L, --noline            no #line
  -d, --debug             the scanner traces its matches
  -Cr, --read             it reads with read(), not stdio
  -b, --backup            list where it backs up, in lex.backup
      --backup-file=FILE  the same, in FILE
  -p, --perf-report       tell what slows it down
  -T, --trace             print its automaton
  -v, --verbose           print a summary
  -w, --nowarn            no warnings
      --encoding=NAME     of a spec that is not UTF-8
      --lang=en|fr        the language of messages
  -V, --version           the version of flex that this stands in for, and ours

Every %option is also a flag, such as --yylineno, and a flag may be abbreviated.
-C[aefFm], -f, -F, -8, -B, -I, -c and -n change nothing. -+, -S and --tables-file are refused.

Example:
  toolkit lex count.l && cc lex.yy.c -o count""")

_LETTERS = {
    "o": "outfile", "P": "prefix", "t": "stdout", "i": "case-insensitive", "d": "debug", "s": "nodefault",
    "v": "verbose", "w": "nowarn", "l": "lex-compat", "X": "posix-compat", "L": "noline", "R": "reentrant",
    "+": "c++", "S": "skel", "7": "7bit", "8": "8bit", "B": "batch", "I": "interactive", "F": "fast", "f": "full",
    "b": "backup", "p": "perf-report", "T": "trace", "V": "version", "h": "help", "?": "help",
    "C": "-C", "D": "-D", "c": "-c", "n": "-n",  # these have no long name
}  # fmt: skip
_REFUSED = ["c++", "yyclass", "tables-file", "tables-verify"]
_OPTIONS = [*OPTION_NAMES, *_REFUSED]
# An abbreviation means what it does in flex, which has no flag for these options, and can turn only those others off.
_NOT_IN_FLEX = """
    caseless caseful case-sensitive contextual extra-type header indent input line posix unistd unput
""".split()
_OFF_IN_FLEX = "align debug default ecs line main meta-ecs reentrant reject stdinit unistd warn".split()
_SYNTAX = FlagSyntax(
    _LETTERS,
    names=[
        [*(name for name in _OPTIONS if name not in _NOT_IN_FLEX), "skel", "help", "version"],
        [f"no{name}" for name in _OFF_IN_FLEX],
        [*_NOT_IN_FLEX, *(f"no{name}" for name in _OPTIONS), "encoding", "lang"],
    ],
    need_value=[*OPTIONS_WITH_VALUE, "header", "yyclass", "skel", "encoding", "lang", "-D"],
    may_have_value=["tables-file", "-C"],
)


@dataclass
class LexCall:
    """What a command line asks for."""

    files: list[str]
    options: dict[str, str | bool] = field(default_factory=dict)
    macros: list[str] = field(default_factory=list)
    encoding: str | None = None
    answer: str | None = None  # to print, instead of doing anything
    remarks: list[Diagnostic] = field(default_factory=list)


def read_lex_call(words: Iterable[str]) -> LexCall:
    flags, files = read_flags(words, _SYNTAX)
    call = LexCall(files or ["-"])
    for flag in flags:
        _obey(flag, call)
        if call.answer:
            break
    return call


def _obey(flag: Flag, call: LexCall) -> None:
    value = flag.value or ""
    match flag.name:
        case "help":
            call.answer = translated(HELP)
        case "version":
            call.answer = VERSION_TEXT
        case "encoding":
            call.encoding = value
        case "lang":
            check_language(value)
        case "skel":
            raise flag_error(say("{written}: other skeletons are not supported", written=flag.written))
        case "-D":
            call.macros.append(value)
        case "-C":  # there is one layout of tables
            if "r" in value:
                call.options["read"] = True
            if value.strip("aefFmr"):
                message = say("-C{value}: letters other than a, e, f, F, m and r are ignored", value=value)
                call.remarks.append(Diagnostic(message, severity="warning"))
        case "-c" | "-n":
            pass  # in POSIX too
        case _:
            lead = "--" if flag.written.startswith("--") else f"{flag.written}, --"
            try:
                option, setting = read_option(f"{flag.name}={value}" if value else flag.name, None, lead)
            except SpecError as error:
                raise FlagError(*error.diagnostics) from None
            call.options[option] = setting
