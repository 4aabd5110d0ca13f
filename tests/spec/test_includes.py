"""%include, in each place where a spec is read, kept or written out."""

import pickle
import runpy
import shutil
import traceback
from pathlib import Path

import pytest

from toolkit import SpecError, load_lexer, load_parser

FILES = {
    "sum.l": '%include "lib/digits.l"\n%%\n{NUMBER} { yylval = number(yytext); return NUM }\n[-+/;] return yytext\n',
    "lib/digits.l": '%include "digit.l"\nNUMBER {DIGIT}+\n%{\ndef number(text):\n    return int(text)\n%}',
    "lib/digit.l": "DIGIT [0-9]\n",
    "sum.g": '%include "lib/expr.g"\n%%\nall : ended(e)+ { $$ = tidy($1) } ;\n%include "lib/lists.g"\n',
    "lib/lists.g": "ended(X) : X ';' ;\nunused : NUM ;",
    "lib/expr.g": """%include "../lib/lists.g"
%start e
%left '+'
%left '/'
%%
e : e op e { $$ = $2($1, $3) } | '-' NUM { $$ = 1 // $2 } | NUM ;
%inline op : '+' { $$ = int.__add__ }
           | '/' { $$ = lambda a, b: a // b } ;
%%
def tidy(values):
    return tuple(values)
""",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    (tmp_path / "lib").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)


def change(name, old, new):
    Path(name).write_text(FILES[name].replace(old, new))


def test_the_cache_follows_each_file_and_a_pickle_holds_them(tmp_path, monkeypatch):
    monkeypatch.chdir("lib")
    saved = pickle.dumps(load_parser("../sum.g", "../sum.l"))
    monkeypatch.chdir(tmp_path)
    assert load_parser("sum.g", "sum.l").run("1+8/2;3;") == (5, 3)
    change("lib/expr.g", "__add__", "__mul__")
    assert load_parser("sum.g", "sum.l").run("1+8/2;3;") == (4, 3)
    change("lib/digit.l", "0-9", "0-9_")
    assert load_parser("sum.g", "sum.l").run("1_0;") == (10,)
    shutil.rmtree("lib")
    assert pickle.loads(saved).run("1+8/2;3;") == (5, 3)


def test_a_standalone_module_holds_them(quick):
    assert quick("generate", "sum.l", "sum.g", "-o", "alone.py").returncode == 0
    shutil.rmtree("lib")
    assert runpy.run_path("alone.py")["run"]("1+8/2;") == (5,)


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize(("text", "line"), [("1/0;", 8), ("-0;", 6)])
def test_a_traceback_names_the_included_file(method, text, line):
    with pytest.raises(ZeroDivisionError) as caught:
        load_parser("sum.g", "sum.l", method).run(text)
    last = traceback.extract_tb(caught.tb)[-1]
    assert (last.filename, last.lineno) == ("lib/expr.g", line) and "//" in last.line


def test_an_included_block_fails_in_its_own_file(quick):
    change("lib/digits.l", "%{\n", "%{\nlimit = 1 // 0\n")
    assert "lib/digits.l:4:9: error: ZeroDivisionError" in quick("run", "sum.l", "sum.g", "-e", "1;").stderr


def test_a_warning_keeps_its_file_in_the_cache():
    change("lib/lists.g", "NUM", "NUM %prec NUM")
    for _ in range(2):
        with pytest.warns(UserWarning, match="lists.g:2:20: warning: NUM has no precedence"):
            load_parser("sum.g", "sum.l")


@pytest.mark.parametrize(
    ("name", "old", "new", "place", "message"),
    [
        ("lib/expr.g", "| NUM", "| nun", "lib/expr.g:6:61", "nun has no rule"),
        ("sum.g", "(e)", "(f)", "sum.g:3:13", "f has no rule"),
        ("lib/digit.l", "9]", "9", "lib/digit.l:1:7", "never closed"),
        ("lib/digit.l", "DIGIT", '%include "digits.l"\nDIGIT', "lib/digit.l:1:10", "includes itself"),
        ("lib/digit.l", "\n", "\n%%\na ;", "lib/digit.l:3:1", "only definitions"),
        ("sum.l", "%%", "DIGIT x\n%%", "sum.l:2:1", "already defined, at lib/digit.l:1:1"),
        ("sum.g", "lists.g", "none.g", "sum.g:4:10", "cannot read lib/none.g"),
        ("sum.g", "/lists.g", "", "sum.g:4:10", "lib is not a file"),
        ("sum.g", '"lib/lists.g"', "lists", "sum.g:4:1", "between quotes"),
    ],
)
def test_faults(name, old, new, place, message):
    change(name, old, new)
    with pytest.raises(SpecError) as caught:
        load_parser("sum.g", "sum.l")
    fault = caught.value.diagnostics[0]
    assert str(fault.span) == place and fault.span.document.name == place.split(":")[0] and message in fault.message


def test_the_word_elsewhere_is_no_directive():
    lexer = load_lexer('/*\n%include "none"\n*/\n%%\n%include  return "DIRECTIVE"\n')
    assert [token.kind for token in lexer.tokens("%include")] == ["DIRECTIVE"]
    assert (
        load_parser("s : 'a' { $$ = text } ;\n%%\ntext = '''\n%include \"none\"'''\n").run("a") == '\n%include "none"'
    )


def test_course_notation():
    Path("terms.g").write_text("%inline op\n%left +\nE -> E op E | x\nop -> +\n")
    assert load_parser('%include "terms.g"\nS -> E ;\n').parse("x + x ;").symbol == "S"


@pytest.mark.parametrize("command", [("report", "plain.l"), ("generate", "plain.l"), ("lex", "plain.l")])
def test_no_output_replaces_an_included_file(quick, command):
    files = {"plain.l": '%include "digit.c"\n%%\n{DIGIT} ;\n', "digit.c": FILES["lib/digit.l"]}
    result = quick(*command, "-o", "digit.c", files=files)
    assert "which is a source file" in result.stderr and Path("digit.c").read_text() == FILES["lib/digit.l"]


def test_c_names_the_included_file(quick):
    files = {"c.y": '%include "lib/c.y"\n%%\ns : t ;\n', "lib/c.y": "%%\n\nt : 'a' { puts(\"a\"); } ;\n"}
    quick("yacc", "-o", "c.c", "c.y", files=files)
    assert '#line 3 "lib/c.y"' in Path("c.c").read_text()


def test_watch_sees_a_missing_file_appear(quick, monkeypatch):
    Path("lib/digit.l").unlink()
    waits = iter([lambda: change("lib/digit.l", "", ""), lambda: None])

    def wait(_):
        if not (step := next(waits, None)):
            raise KeyboardInterrupt
        step()

    monkeypatch.setattr("time.sleep", wait)
    result = quick("check", "sum.l", "sum.g", "--watch")
    assert "cannot read lib/digit.l" in result.stderr and "sum.g: ok" in result.stdout
