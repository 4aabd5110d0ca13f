"""In Python, each directive and option works, has nothing to do, or is named in a warning."""

import warnings

import pytest

import toolkit
from toolkit.spec.bison.c_declarations import _DEFINES
from toolkit.spec.bison.directives import KNOWN_DIRECTIVES
from toolkit.spec.lex.options import _SWITCHES, OPTIONS_WITH_VALUE

WORKING = """%token %left %right %nonassoc %precedence %drop %collapse %start %language %code %expect %expect-rr %param
    %parse-param %lex-param %initial-action %require %default-prec %no-default-prec %define %union %skeleton %glr-parser
    %method %longest %inline %include lr.type lr.default-reduction api.push-pull""".split()
HARMLESS = """%type %nterm %locations %defines %header %output %file-prefix %pure-parser %error-verbose %no-lines %yacc
    api.pure api.value.type api.value.union.name api.header.include locations parse.assert""".split()
NAMED_OPTIONS = """debug prefix reentrant bison-bridge bison-locations extra-type backup backup-file perf-report verbose
    trace""".split()


def told(load, *specs):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        load(*specs)
    return [str(each.message).partition("\n")[0] for each in caught]


def test_every_directive():
    lines = {name: name for name in KNOWN_DIRECTIVES} | {name: f"%define {name} custom" for name in _DEFINES}
    lines |= {"parse.lac": "%define parse.lac full", "%printer": "%printer { pass } s"}
    lines = {name: line for name, line in lines.items() if name not in WORKING}
    grammar = "\n".join(["%language python", *lines.values(), "%%", "s : 'a' { $$ = 1 } ;"])
    named = {
        line.split("warning: ")[1].removeprefix("%define ").split()[0] for line in told(toolkit.load_parser, grammar)
    }
    assert named == lines.keys() - set(HARMLESS)


def test_every_option():
    switches = [name for name in _SWITCHES if name not in ("indent", "contextual")]
    options = " ".join([*switches, *(f'{name}="x"' for name in OPTIONS_WITH_VALUE)])
    found = told(toolkit.load_lexer, f"%option {options}\n%{{\nimport sys\n%}}\n%%\na  print(1, file=sys.stderr)\n")
    assert {line.split("%option ")[1].split()[0] for line in found} == set(NAMED_OPTIONS)


def test_initial_action():
    rules = "%{\nn = 0\n%}\n%param {k}\n%%\ns : 'a' { $$ = n } ;"
    assert toolkit.load_parser("%initial-action { n = k + 1 }\n" + rules).run("a", k=1) == 2
    (warning,) = told(toolkit.load_parser, "%language python\n%initial-action { @$.first_line = 1; }\n" + rules)
    assert "%initial-action is left out" in warning


@pytest.mark.parametrize("method", ["ll1", "lalr", "glr"])
def test_the_list_of_any_start_symbol_is_filled(method):
    parser = toolkit.load_parser("%start a b\n%%\na : 'x' { $$ = 1 } ; b : 'y'* ;", method=method)
    assert parser.run("y y y", start="b") == ["y", "y", "y"]
