import json
import subprocess
import sys

import pytest

from tests.support import SPECS

CALC = [SPECS / "calc.l", SPECS / "calc.g"]
STRIPPER = """%x COMMENTAIRE
%%
"/*" {BEGIN COMMENTAIRE;}
<COMMENTAIRE>"*/" {BEGIN INITIAL;}
<COMMENTAIRE>.|\\n ;
"""


def test_the_comment_stripper_runs_with_no_compiler(cli):
    result = cli("run", "strip.l", files={"strip.l": STRIPPER}, stdin=b"a/* b\n**/\xe9\r\n/*/", env={"PATH": ""})
    assert (result.returncode, result.stdout) == (0, b"a\xe9\r\n")


def test_tokens_as_json_stay_clean_when_actions_print(cli):
    result = cli(
        "tokens", "x.l", "--format", "json", files={"x.l": "%%\n. { print('hi'); return C }\n\\n ;"}, stdin="\néb"
    )
    assert json.loads(result.stdout)[1] == {"kind": "C", "text": "b", "line": 2, "column": 2}


def test_parse_as_json(cli):
    result = cli("parse", "x.g", "-e", "ab", "--format", "json", files={"x.g": "S -> aSb | ε"})
    a, b = ({"kind": text, "text": text, "line": 1, "column": column} for column, text in enumerate("ab", 1))
    assert json.loads(result.stdout) == {"symbol": "S", "children": [a, {"symbol": "S", "children": []}, b]}
    assert "note: glued symbols" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (
            ["parse", *CALC, "-e", "1 +"],
            1,
            "<text>:1:4: error: missing NUM after '+': unexpected end of input; expected '-', NUM or '('",
        ),
        (["run", *CALC, "-e", "1 / 0"], 1, "<text>:1:5: error: division by zero"),
        (["tokens", CALC[0], "-e", "1 ?"], 1, "<text>:1:3: error: no rule matches '?'"),
        (["check", SPECS / "course/xyz.g"], 1, "cell (Z, c)"),
        (["analyze", SPECS / "course/xyz.g"], 0, ""),
        (["check", *CALC], 0, ""),
        (["parse", *CALC, "missing.txt"], 2, "cannot read missing.txt"),
        (["run", CALC[0], "."], 2, "cannot read ."),
        (["parse", CALC[0]], 2, "a grammar"),
        (["tokens", "notes.txt"], 2, "not a scanner"),
        (["parse", *CALC, "a", "-e", "1"], 2, "only one input"),
    ],
)
def test_exit_statuses(cli, arguments, status, words):
    result = cli(*arguments)
    assert result.returncode == status and words in result.stderr


def test_a_failing_action_is_shown_in_the_spec(cli):
    result = cli("run", "x.l", "-e", "a", files={"x.l": "%%\n\na   print(1 / 0)"})
    assert result.returncode == 1
    assert (
        result.stderr.startswith("x.l:3:") and "ZeroDivisionError" in result.stderr and "toolkit" not in result.stderr
    )


def test_main_gets_the_arguments_and_gives_the_status(cli):
    grammar = """%%
s : 'a' ;
%%
def yyerror(message):
    print("oops")
def main(argv):
    print(argv[1:])
    return 6 + yyparse()
"""
    result = cli("run", "x.g", "-e", "aa", "--", "-x", files={"x.g": grammar})
    assert (result.returncode, result.stdout) == (7, "['-x']\noops\n")


def test_check_and_analyze_run_no_code(cli, tmp_path):
    code = "%{\nopen('ran', 'w')\n%}\n%%\n"
    files = {"x.l": code + "a return A", "x.g": code + "s : A ;"}
    for arguments in (["check", "x.l", "x.g"], ["analyze", "x.l"], ["analyze", "x.g"]):
        assert cli(*arguments, files=files).returncode == 0
    assert not (tmp_path / "ran").exists()


def test_canadas_analysis_fits_in_80_columns(cli):
    lines = cli("analyze", SPECS / "canada.g").stdout.splitlines()
    assert "The grammar is LL(1)." in lines and max(map(len, lines)) <= 80


def test_the_calculator_answers_each_line_before_the_next():
    command = [sys.executable, "-m", "toolkit", "run", *CALC]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for question, answer in [("1 - 2 - 3\n", "-4\n"), ("2 ^ 3 ^ 2\n", "512\n")]:
            process.stdin.write(question)
            process.stdin.flush()
            assert process.stdout.readline() == answer


def test_an_example_is_copied_but_never_over_a_changed_file(cli, tmp_path):
    assert "calc" in cli("examples").stdout
    assert cli("examples", "calc", "mine").returncode == 0
    assert cli("run", "mine/calc.l", "mine/calc.g", "-e", "6*7").stdout == "42\n"
    assert cli("examples", "calc", "mine", files={"mine/calc.g": "changed"}).returncode == 2
    assert (tmp_path / "mine/calc.g").read_text() == "changed"


def test_a_spec_imports_what_is_beside_it(cli, tmp_path):
    (tmp_path / "lab").mkdir()
    files = {"lab/x.l": "%{\nimport helper\n%}\n%%\na print(helper.WORD)", "lab/helper.py": "WORD = 'hi'"}
    assert cli("run", "lab/x.l", "-e", "a", files=files).stdout == "hi\n"


def test_a_prompt_leaves_the_rest_of_the_input_to_the_scanner(cli):
    files = {"x.l": "%%\nb print(name)\n%%\ndef main():\n    global name\n    name = input('who? ')\n    yylex()"}
    assert cli("run", "x.l", files=files, stdin="bob\nb").stdout == "who? bob\n"


def test_check_and_report_see_the_kinds_that_parse_sees(quick):
    files = {"s.l": '%%\n[a-z]+ { return "kw" if yytext == "if" else "ident" }\n.|\\n ;', "s.g": "s : kw ident ;"}
    assert [quick(command, *files, files=files).returncode for command in ("check", "report")] == [0, 0]


def test_a_trace_shows_the_prints_of_the_scanner_once(cli):
    files = {"s.l": '%%\na { print("seen"); return A }', "s.y": "%%\ns : A ;"}
    assert cli("parse", *files, "--trace", "-e", "a", files=files).stderr.count("seen") == 1


def test_a_misspelt_lr_type_is_refused(quick):
    assert "is one of lalr" in quick("check", "s.g", files={"s.g": "%define lr.type larl\n%%\ns : 'a' ;"}).stderr


def test_a_faulty_action_fails_a_report_with_no_input(quick):
    result = quick("report", "s.g", files={"s.g": "%language python\n%%\ns : 'a' { $$ = 1 + } ;"})
    assert result.returncode == 1 and "error: error in the Python code" in result.stderr
