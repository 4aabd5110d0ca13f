import json

import pytest

REST = "\n<*>.|\\n ;"


@pytest.mark.parametrize(
    ("spec", "line", "words"),
    [
        ("%%\n[a-z]+ ;\nif|do ;" + REST, 3, ["if|do can never win", "[a-z]+ (line 2)", "'do' goes to"]),
        ("%%\na ;\nb ;\n[ab] ;" + REST, 4, ["a (line 2) and b (line 3) match"]),
        ("%%\n[a]{-}[a] ;" + REST, 2, ["matches no character"]),
        ("DIGIT [0-9]\n%%\nDIGIT+ ;" + REST, 1, ["DIGIT is never used", "write {DIGIT}"]),
        ("%x S\n%%\n<S>a BEGIN 0;" + REST, 1, ["S is never entered"]),
        ("%x S\n%%\na BEGIN S;\nb BEGIN INITIAL;" + REST, 1, ["S is never left"]),
        ("%%\n. return ANY", 2, ["in INITIAL, no rule matches \\n"]),
        ("%%\n[:alpha:]+ ;" + REST, 2, ["write [[:alpha:]]"]),
        ('%%\nend if { printf("x"); }' + REST, 2, ["ends at the first blank"]),
        ('%%\nab\n{\n  printf("x");\n}\nc n++;' + REST, 3, ["belongs to no rule"]),
        ("%%\na ;\n  b ;" + REST, 3, ["indented line is read as a rule"]),
        ('%%\nelse if printf("x");' + REST, 2, ["ends at the first blank"]),
        ('abc printf("x");\n%%' + REST, 1, ["looks like a rule"]),
        ("%%\nint main() { yylex(); }" + REST, 2, ["a line with %% before it"]),
        ('%%\nab | cd { printf("x"); }\nef printf("y");' + REST, 2, ["a|b with no blanks"]),
    ],
)
def test_check_warns(cli, spec, line, words):
    result = cli("check", "x.l", files={"x.l": spec})
    assert result.returncode == 0 and result.stderr.count("warning:") == 1
    assert result.stderr.startswith(f"x.l:{line}:") and all(each in result.stderr for each in words)


@pytest.mark.parametrize(
    "spec",
    [
        "%%\n[a-z]+ REJECT\nif ;",
        "%%\n. n++;\né n++;\n<*>\\n\\n ;",
        "%x S\n%%\n^ab BEGIN S;\nab ;\n<S>ab { if (n++) BEGIN(0); }",
        "%x S\n%{\n#define LEAVE BEGIN(INITIAL)\n%}\n%%\na yy_push_state(S);\n<S>a LEAVE;",
    ],
)
def test_check_is_silent_on_a_sound_spec(cli, spec):
    result = cli("check", "x.l", files={"x.l": spec + REST})
    assert (result.returncode, result.stderr) == (0, "")


def test_the_trace_tells_why_each_rule_won(cli):
    spec = "%x S\n%%\nif return IF\n[a-z]+ return ID\n[a-z]+/\\( return CALL\n"
    spec += '" " ;\n\\( REJECT\n. BEGIN S\n<S><<EOF>> return OPEN'
    result = cli("tokens", "x.l", "--trace", "--format", "json", "-e", "if ifs f(", files={"x.l": spec})
    steps = json.loads(result.stdout)
    assert [(step["text"], step["state"], step["rule"], step["kind"]) for step in steps] == [
        ("if", "INITIAL", 1, "IF"),
        (" ", "INITIAL", 4, None),
        ("ifs", "INITIAL", 2, "ID"),
        (" ", "INITIAL", 4, None),
        ("f", "INITIAL", 3, "CALL"),
        ("(", "INITIAL", 5, None),
        ("(", "INITIAL", 6, None),
        ("", "S", 7, "OPEN"),
    ]
    assert [(each["rule"], each["length"]) for each in steps[2]["matches"]] == [(1, 2), (2, 3), (6, 1)]
    for index, words in {0: "first of the rules", 2: "longest", 4: "trailing context", 6: "REJECT"}.items():
        assert words in steps[index]["reason"]
