"""What the fuzzer calls. Each target may raise ToolkitError and nothing else, and none runs a spec's code."""

from contextlib import suppress
from functools import cache

from canada import syntax
from canada.check import check
from canada.to_c import to_c
from canada.to_python import to_python

import toolkit
from tests.support import ROOT, SPECS
from toolkit.compile.c_code import c_file, c_scanner
from toolkit.compile.pipeline import Pipeline
from toolkit.text.decoding import decode
from toolkit.text.log import DiagnosticLog
from toolkit.views.report.grammar import GrammarSection
from toolkit.views.report.tables import sheets
from toolkit.workbench.inspection import inspect


def told(work):
    """A diagnostic must also print, and point inside its file."""
    log = DiagnosticLog()
    try:
        work(log)
    except toolkit.ToolkitError as error:
        log.add(error.diagnostics)
    for each in log.diagnostics:
        assert str(each) and (not each.span or 0 <= each.span.start <= len(each.span.document))


def scanner(data):
    pipeline = Pipeline(decode(data, "s.l"))
    told(pipeline.scanner_checks.use)
    told(pipeline.program.use)
    told(lambda log: c_file(Pipeline(decode(data, "s.l"), wants_c=True), "s.c", log))


def grammar(data):
    name, method = ("s.y" if len(data) % 3 == 0 else "s.g"), ("ll1", "lalr")[len(data) % 2]
    pipeline = Pipeline(None, decode(data, name), method)

    def studied(log):
        if len(data) < 100 and (study := inspect(pipeline, None).study):
            section = GrammarSection(study)
            assert sheets(study) and section.reasons() and list(section.definitions())

    told(pipeline.program.use)
    told(lambda log: c_file(Pipeline(None, decode(data, name), method, wants_c=True), "s.c", log))
    told(studied)


def pattern(data):
    """The first line is the pattern, and the rest an input, which the tokens must spell."""
    first, _, text = data.decode(errors="replace").partition("\n")
    document = toolkit.Document(f"D [a-c]+\nE {{D}}|x\n%%\n{first} return A\n(?s:.) return B\n", "s.l")

    def scan(log):
        pipeline = Pipeline(document)
        lexer, rules = pipeline.lexer.require(log), pipeline.rules.value.rules
        is_plain = not any(pipeline.scanner.value.code()) and pipeline.scanner_actions.value.kinds == {1: "A", 2: "B"}
        if is_plain and rules[0].trailing is None:
            assert "".join(token.text for token in lexer.tokens(text)) == text

    told(scan)
    told(lambda log: c_scanner(Pipeline(document, wants_c=True), log))


@cache
def _parsers():
    pairs = [("json.g", "json.l"), ("canada.g", "canada.l"), ("canada_natural.g", "canada.l")]
    return [toolkit.load_parser(SPECS / g, SPECS / lex, method) for g, lex in pairs for method in ("ll1", "lalr")]


def recovery(data):
    """Both methods accept the same inputs, and a partial tree can be drawn."""
    text = data.decode(errors="replace")
    first = 2 + len(text) % 2 * 2 if "with" in text[:200] else 0
    verdicts = []
    for parser in _parsers()[first : first + 2]:
        try:
            verdicts.append(bool(parser.parse(text)))
        except toolkit.InputError as error:
            verdicts.append(False)
            assert str(error) and (error.tree is None or error.tree.pretty())
    assert verdicts[0] == verdicts[1]


def canada(data):
    errors = []
    with suppress(toolkit.ToolkitError, RecursionError):  # the command turns both into messages
        program, _ = check(syntax.parse(decode(data, "p.adb"), errors), errors)
        if not errors:
            assert compile(to_python(program), "p", "exec") and to_c(program)
    assert all(map(str, errors))


def _files(*patterns, most=700):
    return [path.read_bytes() for each in patterns for path in sorted(ROOT.glob(each)) if path.stat().st_size < most]


PATTERNS = [r"[a-z]+(\.[0-9]{1,3})?", r'^"a b"/{D}$', r"(?i:x|\x41)*[^[:alpha:]]{-}[\n]", r"\p{L}{E}{2,}", "(?x: a b )"]
RARE_WORDS = (
    "\0 \f \xa0 \u200b ε λ ’ ⟶ é ² ٣ 😀 (1) %empty %prec %start %expect %define %union %code %type %option error $0 @1 "
    '$$ REJECT yymore yield global <<EOF>> %top %destructor %nonassoc %drop %collapse %letters 99999999999 \\ """'
)
GRAMMARS = [
    "%left '+'\n%right U\n%drop ','\n%collapse e\n%%\ne[r] : e[a] '+' e { $r = $a + $3 } -> add | '-' e %prec U | l ;\n"
    "l : '[' e* % ',' ']' { $$ = @2 } | ('a' { print(1) } 'b'?)+ | error ;",
    '%union { int n; }\n%token <n> N 300 "num"\n%type <n> s\n%define api.pure full\n%locations\n'
    "%destructor { f($$); } <n>\n%%\ns : s { $<n>$ = 1; } N { $$ = $<n>2 + @1.first_line; } | %empty { $$ = 0; } ;",
    "Titre\n(1) S → aSb | A\n(2) A → ε\n   | <x y> 'c' $",
]
SEEDS = {
    scanner: _files("specs/*.l", "examples/**/*.l", "tests/**/*.l"),
    grammar: [*map(str.encode, GRAMMARS), *_files("specs/**/*.g", "examples/**/*.g", "examples/**/*.y")],
    pattern: [f"{each}\nabc.12 Ax".encode() for each in PATTERNS],
    recovery: [*_files("examples/canada/**/*.adb"), b'{"a": [1, true, {"b": null}], "c": -2.5}'],
    canada: _files("examples/canada/**/*.adb", most=2000),
}
