"""`tokens`, `parse`, `report` and `check` on flex and bison files as labs write them."""

import json

import pytest

from tests.support import ROOT

WORDS = '%{\n#include "y.tab.h"\n%}\n%%\n[a-z]+ return W;\n[ \\n] ;\n"!" return *yytext;\n'
CATCH_ALL = ". return BAD;\n"


def listed(result, *keys):
    assert result.returncode == 0, result.stderr
    return [tuple(each[key] for key in keys) for each in json.loads(result.stdout)]


@pytest.fixture
def tokens(quick, need):
    need("cc")
    return lambda spec, text, *more: quick("tokens", "x.l", "-e", text, "--format", "json", *more, files={"x.l": spec})


@pytest.fixture
def parse(quick, need):
    need("cc")

    def run(rules, text, *more, scanner=WORDS):
        files = {"x.l": scanner, "x.y": "%{\n#include <stdlib.h>\n%}\n%token W BAD\n%%\n" + rules}
        return quick("parse", "x.l", "x.y", "-e", text, *more, files=files)

    return run


@pytest.mark.parametrize("action", ['printf("N");', 'print("N")', '{ if (yyleng > 9) BEGIN 0; puts("N"); }'])
def test_a_filter_lists_each_match_with_its_rule(tokens, action):
    found = listed(tokens(f"%%\n[0-9]+ {action}", "a 12"), "text", "rule", "column")
    assert found == [("a", None, 1), (" ", None, 2), ("12", 1, 3)]


def test_the_report_of_a_filter_names_the_rules(quick, tmp_path):
    assert quick("report", "x.l", "-e", "a12", files={"x.l": "%%\n[0-9]+ ECHO;"}).returncode == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "default rule" in page and "rule 1  [0-9]+" in page


@pytest.mark.long
@pytest.mark.parametrize(
    ("spec", "text", "expected"),
    [
        ('%%\n[a-z]+ { if (yyleng < 3) return W; }\n" " ;', "ab long c", [("W", "ab", 1), ("W", "c", 9)]),
        (
            '%{\n#include "calc.tab.h"\n%}\n%%\n"#" { while (input() > 10); }\n'
            "[0-9]+ { yylval.n = atoi(yytext); return NUM; }\n[a-z]+ { strcpy(yylval.s, yytext); return ID; }\n"
            ". { if (*yytext == '?') yyerror(\"no\"); else return *yytext; }",
            "#x 1\nx+1",
            [("ID", "x", 1), ("+", "+", 2), ("NUM", "1", 3)],
        ),
        (
            '%{\nenum { ID = 1, IF };\n#define MAX 7\nint kind(char *s) { return strcmp(s, "if") ? ID : IF; }\n%}\n'
            '%%\n[a-z]+ return kind(yytext);\né return 7;\n" " ;\n%%\n'
            'int main(void) { yyin = fopen("absent.txt", "r"); if (!yyin) return 1; while (yylex()); }',
            "if é x",
            [("IF", "if", 1), ("7", "é", 4), ("ID", "x", 6)],
        ),
        (
            "%%\n[a-z]+ { if (yyleng > 2) yyless(2); return W; }\n%%\n"
            'int main(int n, char **argv) { yyin = fopen(argv[1], "r"); for (;;) yylex(); }',
            "abc",
            [("W", "ab", 1), ("W", "c", 3)],
        ),
    ],
)
def test_a_scanner_that_cannot_be_read_is_run(tokens, spec, text, expected):
    assert listed(tokens(spec, text), "kind", "text", "column") == expected


@pytest.mark.long
def test_the_input_is_not_taken_for_the_name_of_a_file(tokens):
    main = 'int main(void) { char name[99]; scanf("%s", name); yyin = fopen(name, "r"); while (yylex()); }'
    spec = '%%\n[a-z]+ { if (yyleng) return W; }\n" " ;\n%%\n' + main
    assert listed(tokens(spec, "a b"), "text") == [("a",), ("b",)]


@pytest.mark.long
def test_a_build_that_fails_shows_what_the_compiler_says(tokens):
    result = tokens("%{\n#include <absent.h>\n%}\n%%\na { if (yyleng) return 1; }", "a")
    assert result.returncode == 1 and "absent.h" in result.stderr


def test_a_scan_that_an_action_ends_says_so(tokens):
    assert "<text>:1:2: note: the action of this match ends" in tokens("%%\n; return 0;\n. ECHO;", "a;b").stderr
    assert "ends the scan" not in tokens("%%\n; return 0;\n. ECHO;", "a;").stderr


@pytest.mark.long
def test_a_program_that_does_not_end_is_stopped_and_overwrites_nothing(tokens, monkeypatch, tmp_path):
    monkeypatch.setenv("TOOLKIT_MAX_TRACE_SECONDS", "1")
    result = tokens('%%\n"{" { fopen("x.l", "w"); while (input() != \'}\'); }', "a{")
    assert result.returncode == 1 and "<text>:1:2: error: the program got this far" in result.stderr
    assert "fopen" in (tmp_path / "x.l").read_text()


@pytest.mark.long
@pytest.mark.parametrize(
    ("rules", "text", "status", "words"),
    [
        ("s : W { YYACCEPT; } ;", "a b", 0, ["W 'a'", "the rest of the input is never read"]),
        ("s : W W { exit(0); } '!' ;", "a b c", 0, ["W 'b'", "this action ends the parse"]),
        ("s : W W { YYABORT; } ;", "a b", 1, ["<text>:1:3: error: the program gives up here, in the action on line 6"]),
        ("s : W { YYERROR; } ;", "a", 1, ["refuses this, with YYERROR"]),
        ("s : W '!' { return 0; } ;", "a b", 1, ["<text>:1:3: error: unexpected W 'b'; expected '!'"]),
        ("s : W { return 0; } ;\n%%\nint main(void) { yyparse(); return 8; }", "a", 0, ["ends the parse"]),
        ("s : W { return 1; } ;\n%%\nint main(void) { yyparse(); return 0; }", "a", 1, ["with status 1"]),
        ('s : W { yyerror("no"); exit(0); } ;', "a", 1, ["error: the action on line 6 calls yyerror()"]),
        ('s : W { yyerror("hm"); } ;', "a", 0, ["warning: the action on line 6 calls yyerror()"]),
        ("s : W { abort(); YYACCEPT; } ;", "a", 1, ["error: the program got this far, and was stopped"]),
        ("s : W { die(); } ;\n%%\nint die() { exit(3); }", "a", 1, ["with status 3"]),
        ("s : W ;\n%%\nint main(void) { getchar(); return yyparse(); }", "!a", 0, ["W 'a'"]),
        ("s : W W ;", "a ? b", 0, ["W 'b'", "no rule matches '?'"]),
        ("s : W { helper(); YYACCEPT; } ;", "a", 0, ["W 'a'", "warning: this YYACCEPT", "only read"]),
    ],
)
def test_a_parse_gives_the_verdict_of_the_program(parse, rules, text, status, words):
    result = parse(rules, text)
    assert result.returncode == status
    assert [each for each in words if each not in result.stdout + result.stderr] == []


@pytest.mark.long
def test_a_trace_does_not_blame_the_table_for_an_action(parse):
    last = parse("s : W { YYERROR; } ;", "a", "--trace").stdout
    assert "own code stops here" in " ".join(last.split()) and "is empty" not in last


@pytest.mark.long
@pytest.mark.parametrize(("rule", "text", "column"), [("<<EOF>> exit(1);", "a b", 4), ('"?" exit(0);', "a ? b", 3)])
def test_a_scanner_that_exits_stops_the_parse_there(parse, rule, text, column):
    result = parse("s : W W { YYACCEPT; } '!' | W W W ;", text, scanner=WORDS + rule)
    assert result.returncode == 1 and f"<text>:1:{column}: error: the program gives up" in result.stderr


def test_an_end_of_input_that_is_refused_is_refused_once(tokens):
    assert tokens(WORDS + "<<EOF>> exit(1);", "a").stderr.count("rejects the end of input") == 1


@pytest.mark.long
def test_running_and_reading_give_the_same_steps_and_tree(parse, quick):
    rules = "s : e '!' ; e : %empty | e W { if (0) YYABORT; } ;"
    run, read = (parse(each, "a b !", "--trace", "--format", "json") for each in (rules, rules.replace("YYABORT", "")))
    assert "built and run" in run.stderr and "built and run" not in read.stderr
    assert json.loads(run.stdout) == json.loads(read.stdout)


@pytest.mark.long
def test_a_yylex_of_the_grammar_is_run(quick, need):
    need("cc")
    grammar = "%token N\n%%\ns : N '+' N ;\n%%\nint yylex(void) {\n int c;\n while ((c = getchar()) == ' ');\n"
    grammar += ' if (c < 48) return c;\n ungetc(c, stdin);\n scanf("%d", &yylval);\n return N;\n}'
    assert quick("parse", "x.y", "-e", "12 + 3", files={"x.y": grammar}).stdout.split("\n")[1].endswith("N '12'")


def test_without_a_compiler_only_what_must_be_run_is_refused(tokens, parse, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "no C compiler was found" in tokens("%%\na { if (yyleng) return A; }", "a").stderr
    result = parse("s : W { YYACCEPT; } ;", "a b")
    assert result.returncode == 1 and "warning: this YYACCEPT" in result.stderr


@pytest.mark.long
@pytest.mark.parametrize("folder", sorted((ROOT / "examples/tp_flex").glob("[0-9]*"))[::3], ids=lambda each: each.name)
def test_the_lab_exercises_are_explained(quick, need, folder):
    need("cc")
    result = quick("tokens", folder / "c.l", "-e", "ab 12\n")
    assert result.returncode == 0 and result.stdout.startswith("1:"), result.stderr


@pytest.mark.parametrize(
    ("files", "warnings"),
    [
        ({"x.l": '%%\n[0-9]+ printf("N");'}, []),
        ({"x.l": WORDS + CATCH_ALL, "x.y": "%token W BAD\n%%\ns : W '!' ;"}, []),
        ({"x.l": WORDS + "1 return ONE;\n2 return TWO;\n3 return LEX_ERROR;", "x.y": "s : W '!' ;"}, ["ONE and TWO"]),
    ],
)
def test_check_makes_no_noise(quick, files, warnings):
    lines = [line for line in quick("check", *files, files=files).stderr.splitlines() if "warning:" in line]
    assert len(lines) == len(warnings) and all(map(str.__contains__, lines, warnings))
