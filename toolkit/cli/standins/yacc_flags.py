"""bison's command line."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from toolkit.cli.standins.flags import Flag, FlagSyntax, check_language, completions, flag_error, read_flags
from toolkit.cli.standins.warning_choice import WarningChoice
from toolkit.spec.grammar_spec import Directive
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.version import BISON_VERSION, VERSION

# Builds know the first line by heart.
VERSION_TEXT = (
    f"bison (GNU Bison) {BISON_VERSION}\nThis is not GNU Bison, but toolkit {VERSION}, which stands in for it."
)

HELP = to_say("""\
Usage: toolkit yacc [FLAGS] X.y    or    toolkit-bison [FLAGS] X.y

Stand in for bison: write an LALR(1) parser in C, to X.tab.c.

  -o, --output=FILE                write to FILE
  -b, --file-prefix=PREFIX         write to PREFIX.tab.c
  -y, --yacc                       write to y.tab.c, with a #define for each token
  -d, -H, --header[=FILE]          write X.tab.h too
  -v, --verbose                    write X.output too
  -r, --report=THINGS              the same: states, itemsets, lookaheads, solved, cex, all, none
      --report-file=FILE           instead of X.output
  -g, --graph[=FILE]               write X.gv too
  -M, --file-prefix-map=OLD=NEW    in #line, write NEW where a path starts with OLD
  -l, --no-lines                   no #line
  -p, --name-prefix=PREFIX         instead of yy
  -t, --debug                      as %debug; --locations and -k (--token-table) are directives too
  -D, --define=NAME[=VALUE]        as %define
  -F, --force-define=NAME[=VALUE]  the same, and it overrules the file
  -W, --warnings[=CATEGORY]        conflicts-sr, conflicts-rr, other, deprecated, empty-rule, precedence,
                                   midrule-values, or all these; counterexamples, dangling-alias, yacc;
                                   none, no-CATEGORY, error, error=CATEGORY, no-error=CATEGORY
  -f, --feature[=FEATURE]          syntax-only writes no file; no-caret quotes no line
      --color[=WHEN]               always, never or auto
      --method=METHOD              lr0, slr, lalr or lr1
      --encoding=NAME              of a grammar that is not UTF-8
      --lang=en|fr                 the language of messages
  -V, --version                    the version of bison that this stands in for, and ours

A flag may be abbreviated. --html and --xml only give a warning. -u, --style, --print-datadir,
--print-localedir, and any language or skeleton but C's are refused.

Example:
  toolkit yacc -d calc.y && toolkit lex calc.l && cc calc.tab.c lex.yy.c""")

_LETTERS = {
    "o": "output", "b": "file-prefix", "p": "name-prefix", "D": "define", "F": "force-define", "r": "report",
    "S": "skeleton", "L": "language", "M": "file-prefix-map", "d": "header", "H": "header", "v": "verbose",
    "y": "yacc", "t": "debug", "l": "no-lines", "k": "token-table", "g": "graph", "x": "xml", "W": "warnings",
    "f": "feature", "u": "update", "h": "help", "V": "version",
}  # fmt: skip
# An abbreviation is first looked for among the common flags. They take a value, as the rare ones do.
_COMMON = "output file-prefix name-prefix define force-define report report-file skeleton language method".split()
_RARE = ["file-prefix-map", "style", "encoding", "lang"]
_VALUE_OPTIONAL = "header defines graph html xml warnings feature color".split()
_BARE = """
    verbose yacc debug no-lines token-table locations update help version print-datadir print-localedir
    fixed-output-files
""".split()
_SYNTAX = FlagSyntax(
    _LETTERS,
    names=[_COMMON, [*_RARE, *_VALUE_OPTIONAL, *_BARE]],
    need_value=[*_COMMON, *_RARE],
    may_have_value=_VALUE_OPTIONAL,
    bare_letters="d",
)
_REFUSED = {
    "update": to_say("a grammar is never rewritten"),
    "style": to_say("the colours of messages are fixed"),
    "print-datadir": to_say("there is no folder of skeletons"),
    "print-localedir": to_say("there is no folder of bison's translations"),
}
_REPORT_PARTS = ["states", "itemsets", "lookaheads", "solved", "counterexamples"]
_FEATURES = {
    **{name: name for name in ("caret", "fixit", "syntax-only", "all", "none")},
    "diagnostics-show-caret": "caret",
    "diagnostics-parseable-fixits": "fixit",
}
_COLOURS = {"always": True, "yes": True, "never": False, "no": False, "auto": None, "tty": None}


@dataclass
class YaccCall:
    """What a command line asks for."""

    files: list[str]
    options: dict[str, str] = field(default_factory=dict)  # the flags that are only set, by their long names
    directives: list[Directive] = field(default_factory=list)
    unforced: list[Directive] = field(default_factory=list)  # those of -D
    warnings: WarningChoice = field(default_factory=WarningChoice)
    report: set[str] = field(default_factory=set)
    features: set[str] = field(default_factory={"caret"}.copy)
    colour: bool | None = None
    prefix_map: list[tuple[str, str]] = field(default_factory=list)
    answer: str | None = None  # to print, instead of doing anything
    remarks: list[Diagnostic] = field(default_factory=list)  # about flags that are not obeyed; no -W hides them

    def remark(self, message: str, help: str = "") -> None:
        self.remarks.append(Diagnostic(message, None, help, "warning"))


def read_yacc_call(words: Iterable[str]) -> YaccCall:
    flags, files = read_flags(words, _SYNTAX)
    call = YaccCall(files)
    for flag in flags:
        _obey(flag, call)
        if call.answer:
            return call
    if len(files) != 1:
        raise flag_error(say("give one grammar, as in: toolkit yacc -d calc.y"))
    return call


def _obey(flag: Flag, call: YaccCall) -> None:
    value = flag.value or ""
    match flag.name:
        case "help":
            call.answer = translated(HELP)
        case "version":
            call.answer = VERSION_TEXT
        case name if name in _REFUSED:
            raise flag_error(
                say("{flag} is not supported: {reason}", flag=flag.written, reason=translated(_REFUSED[name]))
            )
        case "lang" if value.lower() not in ("c", "c++", "d", "java"):  # with these, it is short for --language
            check_language(value)
        case "lang" | "language" if value.lower() != "c":
            message = say("{written} {value}: the {value} skeleton is not supported", written=flag.written, value=value)
            raise flag_error(message, say("C++ actions do work: leave the flag out, and compile the parser as C++"))
        case "html" | "xml":
            help = say(
                "`toolkit report` writes a page, and `toolkit analyze --format json` gives the automaton as data"
            )
            call.remark(say("{written} is ignored", written=flag.written), help)
        case "define" | "force-define":
            call.directives.append(_directive("%define", flag))
            if flag.name == "define":
                call.unforced.append(call.directives[-1])
        case "skeleton" | "token-table":
            call.directives.append(_directive(f"%{flag.name}", flag))
        case "file-prefix-map":
            old, equals, new = value.partition("=")
            if not equals:
                raise flag_error(say("{written} takes OLD=NEW", written=flag.written))
            call.prefix_map.append((old, new))
        case "warnings":
            for word in filter(None, (value or "all").split(",")):
                if not call.warnings.obey(word):
                    call.remark(
                        say("-W{word} is ignored: there is no such category", word=word), say("--help lists them")
                    )
        case "verbose":
            call.report.add("states")
        case "report":
            _choose_report(flag, call)
        case "feature":
            _choose_features(flag, call)
        case "color":
            for when, _ in _choices(flag._replace(value=value or "always"), _COLOURS, call):
                call.colour = _COLOURS[when]
        case "header" | "defines":
            call.options["header"] = value or call.options.get("header", "")
        case "fixed-output-files":
            call.options["output"] = "y.tab.c"
        case name:
            call.options[name] = value


def _directive(name: str, flag: Flag) -> Directive:
    text = f"{flag.written} {flag.value or ''}".rstrip()
    whole = Span(Document(text, "<command line>"), 0, len(text))
    start = len(flag.written) + 1
    cut = start + len((flag.value or "").partition("=")[0])
    arguments = whole.part(start, cut), whole.part(cut + 1, len(text))
    return Directive(name, tuple(each for each in arguments if each.start < each.end), whole)


def _choices(flag: Flag, names: Collection[str], call: YaccCall) -> Iterator[tuple[str, bool]]:
    """Each word of a list, in full, and whether it is on: `no-caret` turns one off, and `none` is `no-all`."""
    for word in filter(None, (flag.value or "all").split(",")):
        found = completions(word.removeprefix("no-"), names)
        is_on = not word.startswith("no-")
        if found == ["none"]:
            yield "all", not is_on
        elif len(found) == 1:
            yield found[0], is_on
        else:
            call.remark(
                say("{written} {word} is ignored", written=flag.written, word=word),
                say("the choices are {names}", names=", ".join(names)),
            )


def _choose_report(flag: Flag, call: YaccCall) -> None:
    for thing, is_on in _choices(flag, [*_REPORT_PARTS, "cex", "all", "none"], call):
        things = {"all": _REPORT_PARTS, "cex": ["counterexamples"]}.get(thing, [thing])
        if is_on:
            call.report |= {"states", *things}
        else:
            call.report.difference_update(things)


def _choose_features(flag: Flag, call: YaccCall) -> None:
    for name, is_on in _choices(flag, _FEATURES, call):
        features = {"caret", "fixit", "syntax-only"} if name == "all" else {_FEATURES[name]}
        if not is_on:
            call.features -= features
            continue
        call.features |= features
        if "fixit" in features:
            call.remark(say("-ffixit is ignored: no fix is given in a form for programs"))
