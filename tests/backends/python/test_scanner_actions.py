import io
import traceback

import pytest

import toolkit
from tests.support import Dribble, filtered, refusal, scan


def test_names_are_assignable_without_global_and_fresh_for_each_run():
    lexer = toolkit.load_lexer(
        "%{\ncount: int = 0\nseen = []\n%}\n%%\n. { count += 1; seen.append(1); yylval = count, len(seen); return C }"
    )
    first, second = lexer.tokens("ab"), lexer.tokens("c")
    assert [next(first).value, next(second).value, next(first).value] == [(1, 1), (1, 1), (2, 2)]


def test_a_value_is_yylval_if_it_is_set_and_else_the_text():
    lexer = toolkit.load_lexer(
        "%%\n[0-9]+ { yylval = int(yytext); return NUM }\nn { yylval = None; return NONE }\n. return yytext"
    )
    assert [token.value for token in lexer.tokens("1+22n+3+1" * 3 + "+")] == [
        1,
        "+",
        22,
        None,
        "+",
        3,
        "+",
        11,
        "+",
        22,
        None,
        "+",
        3,
        "+",
        11,
        "+",
        22,
        None,
        "+",
        3,
        "+",
        1,
        "+",
    ]


@pytest.mark.parametrize(
    "action",
    [
        "{ if yyleng:\n      ECHO\n    ECHO }",
        "{\n\tif yyleng:\n\t\tECHO\n\tECHO\n}",
        "{ ECHO\n        ECHO }",
        "{ for _ in 1, 2:\n ECHO\n}",
        "{ yyout.write(''.join([yytext,\nyytext])) }",
        "ECHO; yyout.write(yytext)  # twice",
    ],
)
def test_a_multi_line_action_is_dedented(action):
    assert filtered(f"%language python\n%%\na {action}", "a") == "aa"


def test_kinds_need_no_declaration():
    spec = """%{
KEYWORDS = {"if": IF}
NUMBER = 258
%}
%%
[a-z]+ return KEYWORDS.get(yytext, ID)
[0-9]  return NUMBER
[A-Z]  { x = 1; return id if yytext == "I" else Other }
" "    ;
"""
    assert [kind for kind, _ in scan(spec, "if x 1 I J")] == ["IF", "ID", "NUMBER", "id", "Other"]


def test_blocks_behave_as_a_module():
    spec = """%{
from __future__ import annotations
from math import *
from dataclasses import dataclass
total = 0
@dataclass
class Box:
    value: float
def add(n):
    global total
    total += n
%}
%%
[0-9] add(Box(sqrt(int(yytext))).value)
%%
if __name__ == "__main__":
    yylex()
    yyout.write(str(total))
"""
    assert filtered(spec, "49") == "5.0"


def test_a_traceback_points_into_the_spec(tmp_path):
    path = tmp_path / "spec.l"
    path.write_text(
        "%{\ndef check(n):\n    return 1 // n\n%}\n%%\n[0-9] {\n    x = 1\n    yylval = check(int(yytext))\n}\n"
    )
    with pytest.raises(ZeroDivisionError) as caught:
        list(toolkit.load_lexer(path).tokens("10"))
    frames = traceback.extract_tb(caught.tb)[-2:]
    assert [(frame.filename, frame.lineno, frame.colno) for frame in frames] == [(str(path), 8, 13), (str(path), 3, 11)]


def test_a_failing_value_comes_after_the_tokens_before_it():
    tokens = toolkit.load_lexer('%%\n[0-9a]+ { yylval = int(yytext); return N }\n" " ;').tokens("1 2 3 4 a 5 6")
    assert [next(tokens).value for _ in range(4)] == [1, 2, 3, 4]
    with pytest.raises(ValueError, match="'a'"):
        next(tokens)


@pytest.mark.parametrize("stream", [str, Dribble])
@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        ("a |\nab |\nabc ECHO; REJECT\n.|\\n ;", "abc", "abcaba"),
        ("ab ECHO; REJECT", "ab", "abab"),
        ("x- ECHO; yymore()\ny ECHO", "x-y", "x-x-y"),
        ('x yymore()\n" " ;\ny ECHO', "x y", "y"),
        ("abcd ECHO; yyless(2)\n[a-z]+ ECHO", "abcd", "abcdcd"),
        ("a { unput('c'); unput('b') }\nbc yyout.write('!')", "xay", "x!y"),
        ('"#" {\n  while input() not in ("\\n", ""):\n    pass\n}', "a#b\nc#d", "ac"),
        ("a yyterminate()", "xay", "x"),
        ("a/\\nb yyout.write(str(yylineno))\nb yyout.write(str(yylineno))", "\n\na\nb", "\n\n3\n4"),
        ("a\\n\\n { yyless(1); yyout.write(str(yylineno)) }", "a\n\na\n\n", "1\n\n3\n\n"),
        ("\\( yy_push_state(S)\n\\) yy_pop_state()\n<S>a ECHO; ECHO", "a((a)a)a", "aaaaaa"),
        ("a BEGIN S\nb yyout.write(YY_START)", "bab", "INITIALS"),
        (
            "a yypush_buffer_state(yy_create_buffer(io.StringIO('b')))\n"
            "<<EOF>> {\n  yypop_buffer_state()\n  if not YY_CURRENT_BUFFER: yyterminate()\n}",
            "1a2",
            "1b2",
        ),
        ("<<EOF>> yyout.write('end')", "a", "aend"),
        ("  yyout.write('>')\na return A", "aba", ">>b>"),
    ],
)
def test_the_powers_of_flex(rules, text, expected, stream):
    assert filtered(f"%language python\n%s S\n%{{\nimport io\n%}}\n%%\n{rules}\n", stream(text)) == expected


def test_yywrap_goes_on_with_another_file():
    spec = """%{
import io
more = ["b", "c"]
%}
%%
[a-z]+ yyout.write(yytext + ",")
%%
def yywrap():
    if not more:
        return True
    yyin = io.StringIO(more.pop(0))
    return False
"""
    assert filtered(spec, "a") == "a,b,c,"


def test_an_end_rule_may_return_once_or_several_times():
    assert scan("%%\n<<EOF>> return EOF", "") == [("EOF", "")]
    spec = "%{\nn = 2\n%}\n%%\n<<EOF>> {\n  n -= 1\n  if n >= 0: return DEDENT\n}"
    assert scan(spec, "") == [("DEDENT", "")] * 2


def test_yyerror_is_a_located_error():
    error = refusal(scan, "%%\n\\n|a ;\nb yyerror('no b')", "a\nab")
    assert (error.message, error.line, error.column) == ("no b", 2, 2)


def test_nodefault_makes_a_filter_stop_at_the_right_line():
    error = refusal(filtered, "%option nodefault\n%%\n[a\\n] ;", io.StringIO("aaa\n" * 10_000 + "ab"))
    assert (error.line, error.column) == (10_001, 2)
