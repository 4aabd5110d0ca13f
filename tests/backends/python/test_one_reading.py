"""An action means the same under every method, in the library and in a standalone module."""

import importlib.util
import sys
import threading
import warnings

import pytest

import toolkit
from tests.support import filtered, refusal
from toolkit.cli.main import main

HEADER = "%language python\n%%\n"


@pytest.fixture(params=["ll1", "lalr", "ll1 standalone", "lalr standalone"])
def run(request, tmp_path, monkeypatch):
    method, _, is_standalone = request.param.partition(" ")

    def run(rules, text="ab", prologue=""):
        grammar = tmp_path / "g.g"
        grammar.write_text(f"%{{\n{prologue}\n%}}\n{HEADER}{rules}\n", "utf-8")
        if not is_standalone:
            return toolkit.load_parser(grammar, method=method).run(text)
        with pytest.raises(SystemExit, match="0"):
            main(["generate", str(grammar), "--method", method, "-o", str(tmp_path / "alone.py")])
        spec = importlib.util.spec_from_file_location("alone", tmp_path / "alone.py")
        monkeypatch.setitem(sys.modules, "alone", module := importlib.util.module_from_spec(spec))
        exec(compile((tmp_path / "alone.py").read_text("utf-8"), "alone.py", "exec", dont_inherit=True), vars(module))
        return module.run(text)

    return run


FIELDS = {
    """f"{$2 + ' $1'} {'me@1.org'} $1 _1 {{$1}}\"""": "b $1 me@1.org $1 _1 {$1}",
    """f"{ {'k': $1}['k'] }{$2!r:>{len($1) + 3}}\"""": "a 'b'",
    """f"{f'{$1}@1'}\\N{DIGIT ONE}{@2.column}\"""": "a@112",
    """f'''{$1\n + $2}\n $1'''""": "ab\n $1",
    """f"{$1=} {$2 = :>2} {$1 != $2}\"""": "$1='a' $2 =  b True",
    r"""rf"\{$1}" + "\d" + F"\{$2}" """: "\\a\\d\\b",
    "$1if not$2 else$2": "b",
}
NESTED_QUOTES = {'''f"{$1 + "}$2"}{"{"}"''': "a}$2{", '''f"{"-".join([$1, f"{$2}"])}"''': "a-b"}


@pytest.mark.parametrize("expression", [*FIELDS, *NESTED_QUOTES])
def test_references_are_code_and_strings_are_not(expression, run):
    if expression in NESTED_QUOTES and sys.version_info < (3, 12):
        assert (
            "error in the Python code"
            in refusal(toolkit.load_parser, f"{HEADER}s : 'a' 'b' {{ {expression} }} ;").message
        )
    else:
        rules = f"s : 'x'? ('a' 'b' {{ $$ = {expression} }}) {{ $$ = $2 }} ;"
        assert run(rules) == (FIELDS | NESTED_QUOTES)[expression]


def test_template_strings():
    grammar = f"""{HEADER}s : 'a' 'b' {{ $$ = t"$1{{$2 + "}}"}}" }} ;"""
    if sys.version_info < (3, 14):
        assert "error in the Python code" in refusal(toolkit.load_parser, grammar).message
    else:
        template = toolkit.load_parser(grammar).run("ab")
        assert (template.strings, template.values) == (("$1", ""), ("b}",))


def test_no_name_of_ours_is_one_of_the_users(run):
    names = "_0 _1 _2 _v1 yy yypos yykinds yyvalues yyspan yyat1 yyypos yymismatch yyreducers len globals".split()
    prologue = f"{' = '.join(names)} = 5\nclass P:\n    _1 = 'field'"
    rules = f"s : 'a' ('b' {{ $$ = {{{', '.join(names)}}}, P._1, dict(_1=$1), @1.column }}) {{ $$ = $2 }} ;"
    assert run(rules, prologue=prologue) == ({5}, "field", {"_1": "b"}, 2)


def test_a_scanners_variable_may_have_any_name():
    spec = (
        "%{\nyy = yyrule_1 = globals = 0\n%}\n%%\na { yy += 1; yyrule_1 += 2; yyout.write(f'{yy}{yyrule_1}{NUM}') }\n"
    )
    assert filtered(spec, "aa") == "12NUM24NUM"


@pytest.mark.parametrize(
    "action", ["$1 = 7", "x = 7; $1 = x", "\n $1 = 7\n if $1: return\n $1 = 8\n", "for $1 in 6, 7: pass"]
)
def test_setting_a_value_in_mid_rule_lasts(action, run):
    assert run(f"s : 'a' {{ {action} }} 'b' {{ $$ = $1 }} ;") == 7
    assert run(f"s : s {{ {action} }} 'b' {{ $$ = $1, $3 }} | 'a' ;") == (7, "b")


def test_a_bare_return_keeps_the_result(run):
    assert run("s : 'a' 'b' {\n $$ = 5\n if $1: return\n $$ = 6\n} ;") == 5
    assert run("s : 'a' 'b' { return } ;") == "a"
    assert run("s : 'a' 'b' { return $2 } ;") == "b"


@pytest.mark.parametrize(("future", "annotation"), [("", int), ("from __future__ import annotations", "int")])
def test_annotations_are_as_the_spec_asks(future, annotation, run):
    prologue = f"{future}\nfrom dataclasses import dataclass, fields\n@dataclass\nclass Num:\n    v: int"
    assert run("s : 'a' 'b' { $$ = fields(Num)[0].type } ;", prologue=prologue) == annotation


def test_a_star_import_runs_in_its_place(run):
    prologue = "pi = 3\ntry:\n    from no_such_module import *\nexcept ImportError:\n    from math import *\ne = 2"
    assert run("s : 'a' 'b' { $$ = round(pi, 2), e } ;", prologue=prologue) == (3.14, 2)


@pytest.mark.parametrize("action", ["$$ = $2.$1", "$$ = dict($1=2)"])
def test_a_reference_is_no_attribute_or_keyword(action):
    assert "cannot name an attribute" in refusal(toolkit.load_parser, f"{HEADER}s : 'a' 'b' {{ {action} }} ;").message


def test_setting_a_location_gets_a_warning():
    with pytest.warns(UserWarning, match="setting a location has no effect"):
        toolkit.load_parser(HEADER + "s : 'a' 'b' { @$ = @2 } ;")


def test_loading_never_touches_the_warning_filters():
    """Not even for a moment, in which another thread could see it or keep it for good."""
    touches = []

    def watch(frame, event, argument):
        if event == "call" and frame.f_globals.get("__name__") in ("warnings", "_py_warnings"):
            touches.append(frame.f_code.co_name)

    def load(number):
        sys.setprofile(watch)
        results.append(toolkit.load_parser(f"{HEADER}s : 'a' {{ $$ = '\\d{number}' }} ;").run("a"))

    toolkit.load_parser(HEADER + "s : 'a' { $$ = 'what the compiler imports may set filters of its own' } ;")
    results, threads = [], [threading.Thread(target=load, args=[number]) for number in range(4)]
    before = list(warnings.filters)
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(results) == ["\\d0", "\\d1", "\\d2", "\\d3"]
    assert not touches and warnings.filters == before


@pytest.mark.parametrize("guard", ['if __name__ == "__main__":', 'if (__name__ ==\n "__main__"  # a: b\n):'])
def test_the_main_guard_may_hold_any_statement(guard):
    spec = f"%%\n%%\n{guard}\n    n: int = 3\n    from math import *\n    yyout.write(str(factorial(n)))\n"
    assert filtered(spec, "") == "6"


def test_flexs_names_may_be_annotated_or_be_attributes(run):
    assert filtered("%%\n%%\ndef main():\n    yylval: int = 2\n    yyout.write(str(yylval))\n", "") == "2"
    assert run("s : 'a' 'b' { $$ = K.BEGIN if $1 else 0 } ;", prologue="class K:\n    BEGIN = 4") == 4


def test_a_dataclass_sees_its_class_variables_under_postponed_annotations(run):
    prologue = "from __future__ import annotations\nfrom dataclasses import *\nimport typing\n@dataclass\nclass N:\n"
    prologue += "    v: Later\n    count: typing.ClassVar[Later] = 0"
    assert run("s : 'a' 'b' { $$ = repr(N(1)) } ;", prologue=prologue) == "N(v=1)"
