"""The whole programs in C that `generate` makes of a grammar, by recursive descent or by LR."""

import subprocess
from pathlib import Path

import pytest

from tests.support import SPECS
from tests.support.c_programs import SANITIZERS, STRICT, outcome


def descent(quick, *names, files=None):
    result = quick("generate", *names, "-o", "x.c", files=files)
    assert result.returncode == 0, result.stderr
    subprocess.run(["cc", *STRICT, *SANITIZERS, "x.c", "-o", "x"], check=True)
    return Path("x").resolve()


def test_recursive_descent_of_a_course_grammar(need, quick):
    need("cc")
    program = descent(quick, "e.g", files={"e.g": "E -> T E'\nE' -> + T E' | ε\nT -> nb | ( E )\n"})
    assert "static void parse_E_prime(void)\n{\n    switch (yypeek()) {" in Path("x.c").read_text()
    assert outcome(program, "nb+ (nb + nb)\n") == (0, "", "")
    assert outcome(program, "nb + )") == (1, "", "syntax error, unexpected ')', expecting nb or '('\n")
    assert outcome(program, "(" * 3_000_000) == (1, "", "the input nests too deeply\n")


def test_recursive_descent_runs_actions_as_the_rules_are_written(need, quick):
    need("cc")
    files = {
        "e.l": '%option noyywrap\n%{\n#include "e.tab.h"\n%}\n'
        "%%\n[0-9] { yylval = *yytext - 48; return N; }\n. return *yytext;\n",
        "e.g": """%{\n#include <stdio.h>\n%}\n%token N\n%left '-'\n%left '*'\n%%
            top : e { printf("%d", $1); } ;
            e : e '-' e { $$ = $1 - $3; } | e '*' e { $$ = $1 * $3; } | N | N '!' { $$ = -$1; } ;""",
    }
    assert outcome(descent(quick, "e.l", "e.g", files=files), "9-2*3!-1") == (0, "14", "")


def test_recursive_descent_leaves_python_out(need, quick):
    need("cc")
    program = descent(quick, SPECS / "json.g", files={})
    assert outcome(program, "[NUMBER, {STRING: true}]")[0] == 0
    assert outcome(program, "[NUMBER,]")[0] == 1


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize("own", ["", "%%\n#include <stdio.h>\nint yyerror(const char *text) { return puts(text); }\n"])
def test_generate_makes_a_program(method, own, need, quick):
    need("cc")
    program = descent(quick, "s.g", "--method", method, files={"s.g": f"%%\ns : 'a' s | \"end\" ;\n{own}"})
    assert outcome(program, "a a end") == (0, "", "")
    assert "syntax error" in outcome(program, "a a")[1 if own else 2]


def test_the_supplied_scanner_gets_past_a_stray_character(need, quick):
    need("cc")
    quick("generate", "s.y", "-o", "x.c", files={"s.y": """%%\ns : error ';' { puts("mended"); } | 'a' ';' ;"""})
    subprocess.run(["cc", "-w", "x.c", "-o", "x"], check=True)
    assert subprocess.run(["./x"], input=b"x;", capture_output=True, timeout=10).stdout == b"mended\n"


def test_an_ordinary_word_is_not_taken_for_the_error_token(quick):
    result = quick("generate", "s.g", "-o", "x.c", "--method", "lalr", files={"s.g": "S -> error a | b"})
    assert result.returncode == 1 and "kept for recovery" in result.stderr


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize(
    ("value_type", "value", "shown"),
    [
        ("char *", '"ab"', "$1"),
        pytest.param("struct pair", '(struct pair) {"ab"}', "$1.text", marks=pytest.mark.long),
    ],
)
def test_macros_may_be_types_and_expressions(method, value_type, value, shown, need, quick):
    need("cc")
    text = f"""%{{
        #include <stdio.h>
        struct pair {{ char text[3]; }};
        static int blocks, wide = 1;
        #define YYSTYPE {value_type}
        #define YYINITDEPTH 1 + 1
        #define YYMAXDEPTH wide ? 1 << 8 : 0
        #define YYMALLOC(size) (blocks++, malloc(size))
        #define YYFREE(block) free(block)
        %}}
        %%
        top : list {{ printf("%s %d", {shown}, blocks > 0); }} ;
        list : 'a' list {{ $$ = $1; }} | 'b' ;
        %%
        int yylex(void) {{ int c = getchar(); yylval = {value}; return c; }}"""
    program = descent(quick, "s.y", "--method", method, files={"s.y": text})
    assert outcome(program, "a" * 200 + "b") == (0, "ab 1", "")
    assert outcome(program, "a" * 300 + "b") == (2, "", "memory exhausted\n")
