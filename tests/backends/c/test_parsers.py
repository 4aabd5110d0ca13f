"""C parsers as `yacc` writes them and `run` builds them: their files, their C, and what is refused."""

import subprocess
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.c_programs import STRICT, build_pair, outcome

LAB = ROOT / "examples/tp_flex/17_calculator"


def test_code_may_surround_each_printer(need, tmp_path):
    need("cc")
    grammar = tmp_path / "g.y"
    grammar.write_text(
        """%code { int yylex(void) { return 0; } void yyerror(const char *message) {} }
        %code pre-printer { fputs("<", yyo); }
        %code post-printer { fputs(">", yyo); }
        %printer { fprintf(yyo, "%d", $$); } all
        %%
        all : %empty { $$ = 5; } ;
        %%
        int main(void) { yydebug = 1; return yyparse(); }"""
    )
    assert "nterm all (<5>)" in outcome(build_pair(tmp_path, grammar, flags=["-t"]), "")[2]


def test_a_tag_may_nest_templates(need, tmp_path):
    need("c++")
    grammar = tmp_path / "g.y"
    grammar.write_text(
        """%code requires { template <class T> struct box { T held; }; }
        %code { int yylex() { return 0; } void yyerror(const char *) {} int status; }
        %define api.value.type union
        %type <box<box<box<int>>>> inner
        %%
        all : inner { status = $1.held.held.held; } ;
        inner : %empty { $$.held.held.held = 5; } ;
        %%
        int main() { yyparse(); return status; }"""
    )
    assert outcome(build_pair(tmp_path, grammar, cc=["c++", "-x", "c++"]), "") == (5, "", "")


@pytest.mark.long
@pytest.mark.parametrize(("yacc", "lex"), [("toolkit", "flex"), ("bison", "toolkit")])
def test_it_links_with_the_other_family(yacc, lex, need, tmp_path):
    need("bison", "flex", "cc")
    program = build_pair(tmp_path, LAB / "c.y", LAB / "c.l", yacc, lex)
    assert outcome(program, (LAB / "input.txt").read_text()) == (0, (LAB / "expected.txt").read_text(), "")


@pytest.mark.parametrize("compiler", [["cc", "-std=c99", "-pedantic"], ["c++", "-x", "c++"]], ids=["c", "c++"])
@pytest.mark.parametrize("more", ["", pytest.param("-Dapi.push-pull=both -Dparse.lac=full", marks=pytest.mark.long)])
def test_it_compiles_with_no_warning(compiler, more, need, tmp_path):
    need(compiler[0])
    flags = ["-d", "-t", "--locations", "-Dparse.error=verbose", *more.split()]
    program = build_pair(tmp_path, LAB / "c.y", LAB / "c.l", flags=flags, cc=[*compiler, *STRICT, "-O2"])
    assert outcome(program, "1+1\n") == (0, "2\n", "")


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "-dv",
        "-y -d -v",
        "-d -b p -v",
        "-dv -o out.c",
        "-v -o a.tab.c --defines=b.h",
        "-d -o p.cpp",
        "-g -Wall -t -l",
    ],
)
def test_files_are_named_as_bison_names_them(flags, need, tmp_path, quick, monkeypatch):
    need("bison")
    for folder in ("theirs", "ours"):
        (tmp_path / folder).mkdir()
    subprocess.run(["bison", *flags.split(), LAB / "c.y"], cwd=tmp_path / "theirs", check=True)
    monkeypatch.chdir(tmp_path / "ours")
    assert quick("yacc", *flags.split(), LAB / "c.y").returncode == 0
    assert {each.name for each in Path().iterdir()} == {each.name for each in (tmp_path / "theirs").iterdir()}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%glr-parser\n%%\ns : ;", "GLR parsers are not supported"),
        ("%%\ns : 'a' %dprec 1 ;", "GLR"),
        ("%define api.push-pull both\n%start a b\n%%\na : ; b : ;", "only one start symbol"),
        ('%require "3.10"\n%%\ns : ;', "requires bison 3.10"),
        ('%require "new"\n%%\ns : ;', "takes a version"),
        ("%code require { int n; }\n%%\ns : ;", "did you mean requires"),
        ("%define api.value.type variant\n%%\ns : ;", "C++ actions do work"),
        ("%define api.value.type {long}\n%union { int n; }\n%%\ns : ;", "both give the type"),
        ("%token A 300 A 301\n%%\ns : A ;", "already has the code 300"),
        ("%%\ns : %?{ 1 } 'a' ;", "GLR"),
        ("%%\ns : 'go' ;", "one character"),
        ("%token A\n%left 'go'\n%%\ns : A { f(); } ;", "2:7: error: in C, single quotes"),
        ("%define api.token.raw\n%%\ns : 'a' ;", "cannot be a token"),
        ("%%\ne : e e %expect 2 | 'a' ;", "this rule has 1 shift/reduce conflict, but 2 expected"),
        ("%%\ne : 'a' %expect ;", "takes the number"),
        ('%language "c++"\n%%\ns : ;', "C++ actions do work"),
        ('%skeleton "lalr1.cc"\n%%\ns : ;', "C++ skeleton"),
        ('%language "java"\n%%\ns : ;', "java"),
        ("%define api.valeu.type {int}\n%%\ns : ;", "did you mean api.value.type"),
        ("%union { int n; }\n%%\ns : 'a' { f($1); } ;", "3:13: error: $1 has no type"),
        ("%%\ns : 'a' { f($2); } ;", "there is no $2"),
        ("%expect 1\n%%\ns : 'a' ;", "0 shift/reduce conflicts, but 1 expected"),
        ("%expect 0\n%%\ns : 'a' | 'a' ;", "1 reduce/reduce conflict, but 0 expected"),
        ("%token A 300 B 300\n%%\ns : A B ;", "both have the code 300"),
        ("%%\ns : 'a' { print(f'{$1}') } ;", "Python code cannot go"),
    ],
)
def test_a_refusal_writes_nothing(text, message, quick):
    result = quick("yacc", "g.y", files={"g.y": text + "\n"})
    assert (result.returncode, message in result.stderr, Path("g.tab.c").exists()) == (1, True, False), result.stderr


def test_the_grammar_is_never_written_over(quick):
    assert quick("yacc", "-o", "g.y", "g.y", files={"g.y": "%%\ns : ;\n"}).returncode == 2
    assert Path("g.y").read_text() == "%%\ns : ;\n"


@pytest.mark.parametrize(
    ("in_scanner", "in_parser"),
    [('#include "y.tab.h"', ""), ('#include "sum.tab.h"', ""), ("", '#include "lex.yy.c"'), ('#include "y.tab.c"', "")],
)
@pytest.mark.long
def test_run_builds_a_pair(in_scanner, in_parser, need, cli):
    need("cc")
    files = {
        "sum.l": f"%{{\n{in_scanner}\n%}}\n%%\n[0-9]+ {{ yylval = atoi(yytext); return N; }}\n. return *yytext;\n",
        "sum.y": f"%token N\n%%\nt : s {{ printf(\"%d\", $1); }} ;\ns : N | s '+' N {{ $$ = $1 + $3; }} ;\n"
        f"%%\n{in_parser}\n",
        "y.tab.h": "#error stale\n",
    }
    result = cli("run", "sum.l", "sum.y", "-e", "1+20", files=files)
    assert (result.returncode, result.stdout) == (0, "21"), result.stderr
    result = cli("run", "sum.l", "sum.y", "-e", "1+")
    assert (result.returncode, result.stderr) == (1, "syntax error\n")


def test_a_calculator_answers_before_the_next_line(need, tmp_path):
    need("cc", "stdbuf")
    program = build_pair(tmp_path, LAB / "c.y", LAB / "c.l", lex_flags=["--always-interactive"])
    with subprocess.Popen(["timeout", "20", "stdbuf", "-oL", program], stdin=-1, stdout=-1, text=True) as process:
        process.stdin.write("6 * 7\n")
        process.stdin.flush()
        assert process.stdout.readline() == "42\n"


def test_values_may_be_cpp_objects(need, cli):
    need("c++")
    text = """%{
        #include <iostream>
        #define YYSTYPE std::string
        int yylex();
        void yyerror(const char *) {}
        %}
        %%
        top : list { std::cout << $1.size(); } ;
        list : 'a' | 'a' list { $$ = $1 + $2; } ;
        %%
        int yylex() { static int count; yylval = "ab"; return ++count > 900 ? 0 : 'a'; }"""
    assert cli("run", "s.y", files={"s.y": text}).stdout == "1800"


def test_a_user_may_spell_the_names_in_messages(need, cli):
    need("cc")
    text = """%{
        #include <stdio.h>
        #define yytnamerr(to, name) snprintf(to, (to) != NULL ? 999 : 0, "%-200s", name)
        %}
        %define parse.error verbose
        %token A "a"
        %%
        s : A ;"""
    names = ['"end of file"'.ljust(200), '"a"'.ljust(200)]
    result = cli("run", "s.y", "-e", "", files={"s.y": text})
    assert result.stderr == "syntax error, unexpected {}, expecting {}\n".format(*names)


@pytest.mark.parametrize(
    ("name", "action", "is_apart"), [("g.y", "{ f(); }", True), ("g.y", "{ f(f'{$1}') }", False), ("g.g", "", False)]
)
def test_a_string_is_not_a_character_in_c(name, action, is_apart, quick):
    text = f"%left \"-\"\n%%\ne : e '-' e {action} | 'n' ;\n"
    result = quick("check", name, files={name: text})
    said = result.stdout + result.stderr
    assert ("""the precedence of "-" does not apply to '-'""" in said) == is_apart, said
    assert (result.returncode != 0) == is_apart


def test_yacc_says_that_a_file_with_no_code_has_one_token_for_both_quotes(quick):
    result = quick("yacc", "g.y", files={"g.y": "%left \"-\"\n%%\ne : e '-' e | 'n' ;\n"})
    assert (result.returncode, "one token, where bison has two" in result.stderr) == (0, True)


def test_a_mid_rule_action_has_its_own_conflicts(quick):
    result = quick("yacc", "g.y", files={"g.y": "%expect 1\n%%\ns : %expect 1 { f(); } 'a' %expect 0 | 'a' 'b' ;\n"})
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("method", ["ll1", "lalr", "lr1"])
def test_python_starts_from_the_first_start_symbol(method, quick):
    files = {"g.g": "%start a b\n%%\na : 'x' ;\nb : 'y' a ;\n"}
    result = quick("parse", "g.g", "--method", method, "-e", "x", files=files)
    assert (result.returncode, "starts from a" in result.stderr, "never used" in result.stderr) == (0, False, False)
    result = quick("parse", "g.g", "--method", method, "-e", "y x")
    assert result.returncode == 1 and "'%start" not in result.stdout + result.stderr


@pytest.mark.parametrize(("define", "status"), [("api.push-pull push", 1), ("parse.lac full", 0), ("api.token.raw", 0)])
def test_python_names_what_only_c_can_do(define, status, quick):
    result = quick("parse", "g.g", "-e", "x", files={"g.g": f"%define {define}\n%%\ns : 'x' ;\n"})
    assert result.returncode == status and f"{define.split()[0]} is for parsers in C" in result.stderr
