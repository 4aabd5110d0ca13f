"""What the C back end does beyond flex, or in its own way."""

import os
import pty
import random
import select
import subprocess

import pytest

from tests.support import SPECS, filtered
from tests.support.c_programs import STRICT, behaviour, build, toolkit_lex


@pytest.fixture
def program(need, tmp_path):
    need("cc")

    def make(spec, *flags, cc=("cc", "-std=c99", *STRICT)):
        (tmp_path / "x.l").write_bytes(spec if isinstance(spec, bytes) else spec.encode())
        return build("toolkit", tmp_path / "x.l", tmp_path, flags, cc)

    return make


def test_a_token_may_be_huge_and_hold_nul_bytes(program):
    scanner = program('%%\n[a\\0]+ printf("%d", yyleng);')
    assert behaviour(scanner, b"a\0" * 5_000_000 + b"!") == (0, b"10000000!")


def test_backing_up_is_linear_and_exact(program):
    """A quadratic scanner would take hours on the long input."""
    rules = "(aa)*b ECHO; ECHO;\na[ac]*d ECHO; ECHO; ECHO;\nc/a*b ;\naaa ;\n"
    scanner = program("%%\n" + rules)
    assert behaviour(scanner, b"a" * 3_000_001) == (0, b"a")
    rng = random.Random(0)
    text = "".join("a" * rng.randrange(90) + rng.choice("bcccdx") for _ in range(500))
    assert behaviour(scanner, text.encode())[1].decode() == filtered("%%\n" + rules, text)


def test_unicode_scanners_match_code_points(program):
    rules = (
        "%%\n\\p{Lu}+ ECHO; ECHO;\n[\\u{7F}-\\u{900}\\u{FFF0}-\\u{10400}]{2} ;\n(?i:é)/. ECHO; ECHO;\n[^a] ECHO; ECHO;"
    )
    rng = random.Random(0)
    edges = [0x41, 0x7F, 0xC9, 0xE9, 0x7FF, 0x900, 0xD7F0, 0xFFF0, 0xFFFF, 0x10400, 0x10FFF0]
    text = "".join(chr(rng.choice(edges) + rng.randint(-2, 2)) for _ in range(3000))
    assert behaviour(program("%option unicode\n" + rules), text.encode())[1].decode() == filtered(rules, text)


def test_a_latin_1_spec_keeps_its_bytes(program):
    assert behaviour(program(b'%%\r\n\xe9 printf("\xe8");'), b"\xe9") == (0, b"\xe8")


def test_input_and_unput_leave_yytext_alone(program):
    scanner = program("%%\nab { unput(input()); unput('x'); unput('y'); printf(\"[%s]\", yytext); }")
    assert behaviour(scanner, b"abc") == (0, b"[ab]yxc")


def test_plain_actions_become_c(program):
    main = '\nint main(void) { int kind; while ((kind = yylex())) printf("%d ", kind); return 0; }'
    spec = '%x S\n%%\n"<="|"+" return yytext\nif { BEGIN S\n return "if" }\n<S>. { BEGIN 0; return \'!\' }\n%%'
    assert behaviour(program(spec + main), b"+<=if?<=") == (0, b"43 258 259 33 258 ")


@pytest.mark.parametrize("flags", [[], ["-R", "-d", "-l", "--stack"], ["--noyywrap", "-s", "-Pada", "--nounistd"]])
@pytest.mark.parametrize("compiler", [["cc", "-std=c99", "-pedantic"], ["c++", "-x", "c++"]])
def test_the_scanner_and_its_header_are_clean(flags, compiler, need, tmp_path, monkeypatch):
    need(compiler[0])
    monkeypatch.chdir(tmp_path)
    toolkit_lex(*flags, "-ox.c", "--header-file=x.h", SPECS / "canada.l")
    (tmp_path / "user.c").write_text('#include "x.h"\n#include "x.h"\nYY_BUFFER_STATE buffer;\n')
    result = subprocess.run([*compiler, "-O2", *STRICT, "-c", "x.c", "user.c"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_debug_traces_the_matches(program):
    result = subprocess.run([program("%%\n\nab ;", "-d")], input=b"abx", capture_output=True)
    assert b'--accepting rule at line 3 ("ab")\n--accepting default rule ("x")\n' in result.stderr


def test_at_a_terminal_each_line_is_answered_as_it_is_typed(program):
    scanner = program('%%\n[a-z]+ printf("<%d>", yyleng);\n\\n { puts("done"); fflush(stdout); }')
    keyboard, terminal = pty.openpty()
    with subprocess.Popen([scanner], stdin=terminal, stdout=subprocess.PIPE) as process:
        try:
            for line in (b"abc\n", b"z\n"):
                os.write(keyboard, line)
                assert select.select([process.stdout], [], [], 20)[0]
                assert process.stdout.readline() == b"<%d>done\n" % (len(line) - 1)
        finally:
            process.kill()
    os.close(keyboard)
    os.close(terminal)


def test_a_bison_parser_may_include_the_scanner(need, tmp_path, monkeypatch):
    need("bison", "cc")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x.l").write_text("%%\n[0-9]+ return buffer;\n")
    (tmp_path / "x.y").write_text(
        '%token buffer end text size\n%%\ns : buffer { puts("ok"); } ;\n%%\n#include "lex.yy.c"\n'
        "int yywrap(void) { return 1; }\nint yyerror(char *s) { return 0; }\nint main(void) { return yyparse(); }\n"
    )
    toolkit_lex("x.l")
    subprocess.run("bison -y x.y && cc -w -include stdio.h y.tab.c", shell=True, check=True)
    assert behaviour("./a.out", b"12") == (0, b"ok\n")


def test_macros_may_be_pointers_structs_and_expressions(program):
    spec = """%top{
#define YY_BUF_SIZE 1 << 2
#define YY_READ_BUF_SIZE 1 ? 3 : 0
#define YYLMAX 4 | 8
#define YYSTYPE char *
#define YY_EXTRA_TYPE struct pair
typedef int YYLTYPE[2];
struct pair { int left, right; };
}
%option reentrant bison-bridge bison-locations array noyywrap
%%
[a-z]+ { *yylval = yytext; (*yylloc)[1] = yyextra.right + yyleng; return 1; }
%%
int main(void) {
    struct pair pair = {1, 20}; char *text, own[] = "x\\0"; YYLTYPE place; yyscan_t scanner;
    yylex_init_extra(pair, &scanner);
    yy_scan_buffer(own, sizeof own, scanner);
    yyrestart(stdin, scanner);
    while (yylex(&text, &place, scanner)) printf("%s%d", text, place[1]);
    return yylex_destroy(scanner);
}"""
    assert behaviour(program(spec), b"abcdefghijk z") == (0, b"abcdefghijk31 z21")


def test_cpp_with_its_own_scanner_type_and_literals(program, need):
    need("c++")
    spec = """%option reentrant noyywrap stack
%top{
#define YY_TYPEDEF_YY_SCANNER_T
typedef struct yyguts_t *yyscan_t;
}
%%
a { printf(R"x(}"%d)")x", 1'000); }
b { yy_push_state(0, yyscanner); printf("%d%d%c", yyg->yy_start, yyg->yy_start_stack_ptr, yyg->yy_hold_char); }
%%
int main() { yyscan_t scanner; yylex_init(&scanner); yylex(scanner); return yylex_destroy(scanner); }"""
    assert behaviour(program(spec, cc=("c++", *STRICT)), b"ab!") == (0, b'}"1000)"11!!')


def test_yyless_gives_back_what_input_took(program):
    rules = "%x B\n%%\na { input(); input(); unput('z'); yyless(0); BEGIN(B); }\n<B>.+ { ECHO; ECHO; }\n"
    assert behaviour(program(rules), b"axyw")[1].decode() == filtered(rules, "axyw") == "axzwaxzw"


@pytest.mark.parametrize(
    ("text", "expected"), [("a\nb", "^b"), ("c\n", "\n"), ("d\n", "^d\n"), (" d\n", " d\n"), ("\nd\n", "^\n^d\n")]
)
def test_in_python_a_line_starts_by_the_text_before_it(text, expected):
    rules = "%s S\n%%\na\\nb yyless(2)\nc\\n yyless(1)\n<INITIAL>d\\n { yyless(0); BEGIN(S) }\n"
    assert filtered(rules + '^[bd\\n] yyout.write("^" + yytext)', text) == expected


def test_a_negated_case_is_left_out_where_case_is_ignored():
    with pytest.warns(UserWarning, match="left out"):
        assert filtered("%%\n(?i:[[:^upper:]a]) ;\n[[:^upper:]]! ;", "A1b?!") == "1b"


def test_posixly_correct_makes_counts_bind_loosely(monkeypatch):
    rules = '%%\nab{2} yyout.write("!")'
    assert filtered(rules, "abab abb") == "abab !"
    monkeypatch.setenv("POSIXLY_CORRECT", "")
    assert filtered(rules, "abab abb") == "! abb"
    assert filtered("%option noposix-compat\n" + rules, "abab abb") == "abab !"
