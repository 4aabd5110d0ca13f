"""C parsers: the same files through bison and the toolkit, then the commands that write and run them."""

import subprocess
from pathlib import Path

import pytest

from tests.support import ROOT, SPECS
from tests.support.c_programs import SANITIZERS, STRICT, build_pair

INSTALLED = Path("/usr/share/doc/bison/examples/c")
LAB = ROOT / "examples/tp_flex/17_calculator"
ARITHMETIC = ["1+2*3\n(1+2)*3\n", "1++2\n4\n", "1/0\n", "(1\n2\n", "1 2\n\n", "1+#\n3\n", "", "((1)+(2", "7"]


def outcome(program, text, *arguments):
    result = subprocess.run([program, *arguments], input=text, capture_output=True, text=True, timeout=20)
    return result.returncode, result.stdout, result.stderr


@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("calc", ARITHMETIC),
        ("pushcalc", ARITHMETIC),
        ("rpcalc", ["1 2 + 3 *\n2 3 ^ n\n", "1 +\n", ""]),
        ("mfcalc", [*ARITHMETIC, "pi = 3.14\nsin(pi / 2)\na = b = 2\n-a^b\nsin\n"]),
        ("lexcalc", [*ARITHMETIC, "99999999999999\n"]),
        ("reccalc", [*ARITHMETIC, "((1)+(2))*((3+))\n()\n"]),
    ],
)
@pytest.mark.long
def test_the_examples_of_bison(name, inputs, need, tmp_path, cli):
    need("bison", "flex", "cc")
    if not (INSTALLED / name).is_dir():
        need(str(INSTALLED / name))
    (grammar,), scanner = (INSTALLED / name).glob("*.y"), next((INSTALLED / name).glob("*.l"), None)
    options = {
        "flags": ["-o", f"{grammar.stem}.c", *["--header"] * (name != "mfcalc")],
        "lex_flags": ["--header=scan.h"],
    }
    theirs = build_pair(tmp_path / "theirs", grammar, scanner, "bison", "flex", **options)
    ours = build_pair(tmp_path / "ours", grammar, scanner, **options)
    assert [outcome(ours, text) for text in inputs] == [outcome(theirs, text) for text in inputs]
    result = cli("run", grammar, *filter(None, [scanner]), stdin=inputs[1])
    assert (result.returncode, result.stdout, result.stderr) == outcome(theirs, inputs[1])


@pytest.mark.long
def test_bistromathic_answers_and_completes(need, tmp_path):
    grammar = INSTALLED / "bistromathic/parse.y"
    need("bison", "cc")
    for path in (grammar, Path("/usr/include/readline/readline.h")):
        if not path.exists():
            need(str(path))
    options = {"flags": ["-d", "-o", "parse.c"], "cc": ["cc", "-w", "-Wl,--no-as-needed", "-lreadline"]}
    theirs = build_pair(tmp_path / "theirs", grammar, yacc="bison", **options)
    ours = build_pair(tmp_path / "ours", grammar, **options)
    for text in [*ARITHMETIC, "a = 2\n-a^sqrt(4)\n(1++2)*3\n*\n1 ! 2\nexit\n", "(1+\t\t\n", "(1\t\t\n", "at\t(1)\n"]:
        assert outcome(ours, text) == outcome(theirs, text), text


SCAN = '{ const char *text = getenv("TEXT"); static int at; int c = text[at] ? text[at++] : 0; %s return c; }'
FEATURES = {
    "destructors": (
        """%define api.value.type union
        %define parse.error detailed
        %code { int yylex(void); void yyerror(const char *); }
        %token <int> 'a' 'b' ';' '!' '?'
        %type <long> item items
        %destructor { printf("<int %d>", $$); } <int>
        %destructor { printf("<item %ld>", $$); } item
        %destructor { printf("<typed>"); } <*>
        %destructor { printf("<untyped>"); } <>
        %%
        all : items ;
        items : %empty { $$ = 0; } | items item ';' { $$ = 1; } | items error ';' { $$ = 2; } ;
        item : 'a' 'b' { $$ = $1 + $2; } | 'a' '!' { YYABORT; } | 'b' '!' { YYERROR; } | 'b' '?' { YYACCEPT; } ;
        %%
        int yylex(void) SCAN(*(int *) &yylval = c;)
        void yyerror(const char *message) { printf("[%s]", message); }
        int main(void) { int status = yyparse(); printf("%d", yynerrs); return status; }""",
        ["ab;", "ab;aa;ab;", "a!", "b!;ab;", "b?ab", "ab", "zzz;;", "a;b;ab;b"],
    ),
    "mid-rule values": (
        """%define api.value.type union
        %code requires { struct wide { long parts[9]; }; }
        %code { int yylex(void); void yyerror(const char *); static const yysymbol_kind_t top = YYSYMBOL_all; }
        %destructor { printf("<int %d>", $$); } <int>
        %destructor { printf("<wide %ld>", $$.parts[8]); } <*>
        %destructor { printf("<untyped>"); } <>
        %%
        all : .part | all .part | all error ';' ;
        .part : 'a' <int>{ $own = 7; }[own] 'b' <struct wide>{ $$.parts[8] = $own; } 'c' { printf("%ld", $4.parts[8]); }
              | 'x' { $<int>$ = 1; } { printf("no value"); } 'y' ;
        %%
        int yylex(void) SCAN()
        void yyerror(const char *message) { printf("[%s]", message); }
        int main(void) { printf("%s", top == YYSYMBOL_all ? "" : "?"); return yyparse(); }""",
        ["abc", "a", "ab", "abcab;abc", "xy", "xx"],
    ),
    "pure": (
        """%define api.pure full
        %define api.prefix {my}
        %define api.token.prefix {T_}
        %locations
        %param {int *count}
        %parse-param {speaker say}
        %lex-param {int yynerrs}
        %union { int number; char letter; }
        %code requires { typedef void (*speaker)(int); }
        %code provides { int mylex(MYSTYPE *, MYLTYPE *, int *, int); }
        %code { void myerror(MYLTYPE *, int *, void (*)(int), const char *); }
        %initial-action { @$.first_column = @$.last_column = 100; }
        %token <number> N 110 "number"
        %type <number> sum
        %%
        top : none sum[total] { say($total); say(@total.first_column); say(@$.last_column); say(@1.first_column); }
            | none error '.' { say(@2.first_column); say(@2.last_column); } ;
        none : ;
        sum[all] : sum[left] '+' <letter>{ $$ = 'x'; say($left); }[mid] "number" under
                     { $all = $left + $4; say($mid); /* $9 */ puts("$1"); }
                 | N ;
        under : { say($<number>0); say($<letter>-1); } ;
        %%
        int mylex(MYSTYPE *value, MYLTYPE *place, int *count, int errors)
        SCAN(value->number = ++*count + errors; place->first_column = at; place->last_column = at + 1;)
        void myerror(MYLTYPE *at, int *count, void (*say)(int), const char *text) { say(at->first_column); puts(text); }
        static void say(int number) { printf("%d ", number); }
        int main(void) { int count = 0; return myparse(&count, say); }""",
        ["n", "n+n+n", "n+nn+.", "+", ""],
    ),
    "custom errors": (
        """%define parse.error custom
        %code { int yylex(void); void yyerror(const char *); }
        %token WORD 119 "a word" END 0 "the end" X 33
        %%
        s : WORD 'X' | WORD X | '(' s ')' | '\\n' '\\'' ;
        %nterm t;
        t : 'q';
        %%
        int yylex(void) SCAN(if (c == '#') return YYerror;)
        void yyerror(const char *message) { puts(message); }
        static int yyreport_syntax_error(const yypcontext_t *context) {
            yysymbol_kind_t expected[5];
            int count = yypcontext_expected_tokens(context, expected, 5);
            while (count--) puts(yysymbol_name(expected[count]));
            puts(yysymbol_name(yypcontext_token(context)));
            return 0;
        }
        int main(void) { return yyparse(); }""",
        ["wX", "w!", "w", "(", "\n", "z", "#", "(" * 5000 + "w!" + ")" * 5000, "(" * 20000],
    ),
    "lookahead correction": (
        """%define parse.error verbose
        %define parse.lac full
        %define parse.lac.es-capacity-initial {1}
        %define api.push-pull both
        %code { int yylex(void); void yyerror(const char *); }
        %nonassoc '<'
        %left '+'
        %%
        s : e | '(' e ')' | '[' none none none ']' | error ';' s ;
        none : { puts("none"); } ;
        e : e '<' e { puts("<"); } | e '+' e { puts("+"); } | 'n' { puts("n"); } | 'n' '!' ;
        %%
        int yylex(void) SCAN()
        void yyerror(const char *message) { puts(message); }
        int main(void) { int status = yyparse(); printf("%d", yynerrs); return status; }""",
        ["nn", "n<n<n", "(n+n", "n+n)", "[]", "[n", "n);(n+n);n", "n+n!<n", ""],
    ),
    "pushed by hand": (
        """%define api.pure full
        %define api.push-pull both
        %define api.prefix {my}
        %define api.token.raw
        %define parse.error detailed
        %locations
        %parse-param {int *sum}
        %code { int mylex(MYSTYPE *, MYLTYPE *); void myerror(MYLTYPE *, int *, const char *); }
        %token A "it's a" B C
        %destructor { printf("<%d>", $$); } A
        %initial-action { (@$).last_column = 50; }
        %%
        s : %empty { printf("@%d", @$.first_column); } | A s B { *sum += $1 + @3.first_column; } | error C ;
        %%
        int mylex(MYSTYPE *value, MYLTYPE *place) SCAN(c = c ? c - 'a' + A : 0; *value = place->first_column = at;)
        void myerror(MYLTYPE *at, int *sum, const char *text) { printf("%d %s", at->first_column, text); }
        int main(void) {
            int sum = 0, round, status;
            mypstate *parser = mypstate_new(), *left = mypstate_new();
            MYLTYPE place = {1, 1, 1, 1};
            for (round = 0; round < 300; round++) mypush_parse(left, A, &round, &place, &sum);
            mypstate_delete(left);
            do {
                int token = mylex(&round, &place);
                printf("[%d]", yypstate_expected_tokens(parser, 0, 0));
                status = mypush_parse(parser, token, &round, &place, &sum);
            } while (status == YYPUSH_MORE);
            printf("%d %d %d", status, sum, parser->yynerrs);
            printf("%d", mypull_parse(parser, &sum));
            mypstate_delete(parser);
            return myparse(&sum);
        }""",
        ["", "ab", "aabb", "aab", "abb", "aacbb", "b", "a" * 500 + "b" * 500],
    ),
    "several start symbols": (
        """%define api.value.type union
        %define parse.error verbose
        %code { int yylex(void); void yyerror(const char *); }
        %token <int> 'n'
        %type <int> sum
        %destructor { printf("<%d>", $$); } sum
        %start line sum other
        %%
        line : sum ';' { printf("%d", $1); } ;
        sum : 'n' | sum '+' 'n' { $$ = $1 + $3; } ;
        other : 'o' | error 'o' ;
        %%
        int yylex(void) SCAN(*(int *) &yylval = at;)
        void yyerror(const char *message) { puts(strchr(message, ',') + 1); }
        int main(void) {
            char first = *getenv("TEXT");
            if (first != 'n') return yyparse_other().yystatus;
            if (strchr(getenv("TEXT"), ';')) return yyparse();
            yyparse_sum_t result = yyparse_sum();
            printf("%d %d", result.yystatus ? 0 : result.yyvalue, result.yynerrs);
            return result.yystatus;
        }""",
        ["n+n;", "n+n+n", "n+", "n;;", "o", "+o", ""],
    ),
    "rare spellings": (
        """%define lr.default-reductions consistent
        %define parse.error verbose
        %code { int yylex(void); void yyerror(const char *); }
        %initial-action { @$.first_line = 7; }
        %token <link->size> 'a' "letter" 'b' "b"
        %%
        s : "letter" 'a' "b" 'b' { printf("%d", $1 + $<link->size>2); } | YYUNDEF '!' | YYerror ';' ;
        %union { struct box { int size; } *link; };
        %%
        static struct box box = {4};
        int yylex(void) SCAN(yylval.link = &box;)
        void yyerror(const char *message) { printf("%d %s", yylloc.first_line, message); }
        int main(void) { return yyparse(); }""",
        ["aabb", "z!", "zz;", "a;", "aa!", "!"],
    ),
    "names and backing up": (
        r"""%define parse.error verbose
        %token-table
        %code { int yylex(void); void yyerror(const char *); }
        %token W 119 "a word" Q 113 "it's" S 115 "a\\b" T 116 "a\tb"
        %left "-"
        %%
        s : W | Q | S | T | '(' e ')' { printf("%d", $2); } | 'b' { YYBACKUP(W, 1); } | 'c' late | 'x' "-" ;
        late : { YYBACKUP(W, 1); } | 'c' ;
        e : e '-' e { $$ = $1 - $3; } %expect 1 | 'n' ;
        %%
        int yylex(void) SCAN(yylval = at;)
        void yyerror(const char *message) { puts(message); }
        int main(void) {
            printf("%s %s %s ", yytname[0], yytname[YYTRANSLATE(S)], yysymbol_name(YYSYMBOL_YYACCEPT));
            printf("%d %d %d %d ", YYNTOKENS, YYNNTS, YYMAXUTOK, YYERRCODE);
            return yyparse();
        }""",
        ["ww", "wq", "ws", "wt", "b", "c", "(n-n-n)", "x-"],
    ),
}


@pytest.mark.long
@pytest.mark.parametrize("name", FEATURES)
def test_a_feature_behaves_as_in_bison(name, need, tmp_path, monkeypatch):
    need("bison", "cc")
    text, inputs = FEATURES[name]
    before, after = text.split("SCAN(")
    code, after = after.split(")\n", 1)
    grammar = tmp_path / "g.y"
    prologue = "%{\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nint unused; %}\n"
    grammar.write_text(prologue + before + SCAN % code + "\n" + after)
    theirs = build_pair(tmp_path / "theirs", grammar, yacc="bison")
    ours = build_pair(tmp_path / "ours", grammar, flags=["-t"], cc=["cc", *SANITIZERS])
    for each in inputs:
        monkeypatch.setenv("TEXT", each)
        assert outcome(ours, "") == outcome(theirs, ""), each[:20]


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
