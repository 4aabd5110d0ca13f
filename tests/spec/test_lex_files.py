import pytest

import toolkit
from tests.support import filtered, refusal, scan
from toolkit.compile.pipeline import Pipeline


@pytest.mark.parametrize(
    ("spec", "place", "words"),
    [
        ("D [0-9]\n", (2, 1), "%% line is missing"),
        ("[0-9]+ return N\n", (1, 1), "no %% line"),
        ("{%\nx = 1\n%}\n%%\n", (1, 1), "'%{', not '{%'"),
        ("%{\nx = 1\n%%\n", (1, 1), "never closed"),
        ("%{\nx = 1\n}%\n%%\n", (3, 1), "not '}%'"),
        ("/* note\n%%\n", (1, 1), "never closed"),
        ("D\n%%\n", (1, 1), "no pattern"),
        ("D a\nD b\n%%\n", (2, 1), "already defined"),
        ("D = a\n%%\n{D} ;", (1, 4), "no '='"),
        ("D a | b\n%%\n{D} ;", (1, 4), "blank ends"),
        ("D a{E}\nE {D}\n%%\n{D} ;", (2, 3), "D uses E uses D"),
        ("%option noyywarp\n%%\n", (1, 9), "did you mean noyywrap"),
        ("%option c++\n%%\n", (1, 9), "C++ scanner classes"),
        ("%optoin x\n%%\n", (1, 1), "did you mean %option"),
        ("%language ruby\n%%\n", (1, 11), "ruby"),
        ("#include <stdio.h>\n%%\n", (1, 2), "between %{ and %}"),
        ("DIGIT [0-9]\n%%\n{DIGT}+ ;", (3, 1), "did you mean DIGIT"),
        ("%x COMMENT\n%%\n<COMENT>a ;", (3, 2), "did you mean COMMENT"),
        ("%%\na BEGIN STR;", (2, 9), "%x STR"),
        ("%%\na { x = 1; BEGIN(STR) }", (2, 18), "%x STR"),
        ("%x A\n%%\n<A>{\na ;\n", (3, 1), "never closed"),
        ("%x A\n%%\n<A> a ;\n", (3, 1), "no blank"),
        ("%%\n<= return LE", (2, 1), '"<="'),
        ("%%\n  [0-9]+ return N", (2, 3), "indented"),
        ("%%\na { return A\nb ;", (2, 3), "never closed"),
        ("%%\na |", (2, 3), "no rule follows"),
        ("%%\n[a-z ;", (2, 1), "'[' is never closed"),
        ('%%\n"ab ;', (2, 1), "string is never closed"),
        ("%%\n(a ;", (2, 1), "'(' is never closed"),
        ("%%\na) ;", (2, 2), "closes nothing"),
        ("%%\n* ;", (2, 1), "nothing to repeat"),
        ("%%\na| ;", (2, 2), "is empty"),
        ("%%\na{3,1} ;", (2, 2), "{1,3}"),
        ("%%\n[z-a] ;", (2, 2), "goes down"),
        ("%%\n[[:alfa:]] ;", (2, 2), "no class"),
        ("%%\n\\p{Klingon} ;", (2, 1), "no class"),
        ("%%\n\\u{110000} ;", (2, 1), "no character"),
        ("%%\n(?q:a) ;", (2, 1), "no flag 'q'"),
        ("%%\n(?=a) ;", (2, 1), "r/s"),
        ("%%\n(a/b) ;", (2, 3), "inside parentheses"),
        ("%%\na/b/c ;", (2, 4), "at most one"),
        ("%%\na/b$ ;", (2, 4), "both"),
        ("%%\n" + "(" * 500 + "a" + ")" * 500 + " ;", (2, 101), "nests"),
        ("%%\na {\n    x = 1\n    y = = 2\n}", (4, 9), "read as Python"),
        ("%%\na break", (2, 3), "outside loop"),
        ("%%\na ;\n%%\nyylex()", (4, 1), "def main"),
    ],
)
def test_a_mistake_is_located_and_explained(spec, place, words):
    error = refusal(toolkit.load_lexer, spec)
    assert (error.line, error.column) == place
    assert words in error.message + error.help


def test_all_faulty_rules_are_reported_at_once():
    with pytest.raises(toolkit.SpecError) as caught:
        toolkit.load_lexer("%%\n{A} ;\n(b ;\n<C>c ;\nd x = = 1")
    assert [each.line for each in caught.value.diagnostics] == [2, 3, 4, 5]


@pytest.mark.parametrize(
    ("spec", "language"),
    [
        ("%{\n#include <stdio.h>\n%}\n%%\na ;", "c"),
        ("  int n = 0;\n%%\na n = n + 1;", "c"),
        ('%%\na printf("x");', "c"),
        ("%%\na n++;", "c"),
        ("%%\na { yytext[0] ^= 32; ECHO; }", "c"),
        ("%%\na { yyleng = 1; ECHO; }", "c"),
        ("%%\na ;\n%%\nyywrap() { return 1; }", "c"),
        ("  int lambda;\n%%\na n = lambda ? 1 : 0;", "c"),
        ("%%\na { yyless(1); unput('b'); REJECT; }", "python"),
        ("%%\na { ++n; }", "c"),
        ("%%\na ;\n%%\nmain() { yylex(); }", "c"),
        ("%%\na { if (n) n = 0; }", "c"),
        ('%%\n"++"|"#include" print("n++")', "python"),
        ("%{\n# define the counter, like n++ in C\nn = 0\n%}\n%%\na n += 1", "python"),
        ("%%\na { yylval = int(yytext) // 2; return N }", "python"),
        ("%%\na {  # it's a }\n  n = 1\n}", "python"),
        ("%language c\n%%\na n = 1;", "c"),
    ],
)
def test_the_code_decides_the_language(spec, language):
    assert Pipeline(toolkit.Document(spec)).scanner.value.choice.language == language


def test_braces_in_strings_and_comments_do_not_end_an_action():
    spec = '''%%
a {
    # }
    yyout.write("}" + '{' + """
  }""")
  }
b { /* } */ ECHO; }
'''
    assert filtered(spec, "ab") == "}{\n  }b"


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ("return NUM", "NUM"),
        ("{ return(NUM); } // a number", "NUM"),
        ("return NUM; /* a number */", "NUM"),
        ("return NUM  # a number", "NUM"),
        ("return if", "if"),
        ("return '\\n';", "\n"),
        ('{ BEGIN 0; return "a b"; }', "a b"),
        ("return yytext", "xy"),
        ("return yytext[0];", "x"),
        ("return *yytext;", "x"),
        ("%{ return NUM; %}", "NUM"),
        ("|\nz return Z", "Z"),
    ],
)
def test_plain_actions(action, kind):
    assert scan(f"%%\nxy {action}\n", "xy") == [(kind, "xy")]


def test_scopes_nest_and_add_their_conditions():
    spec = "%x A B\n%%\n< BEGIN A\n<A>{\n  /* note */\n  b BEGIN B\n  <B>{\n    x return X\n  }\n}\n".replace(
        "< ", "a "
    )
    assert scan(spec, "axbx") == [("X", "x"), ("X", "x")]


C_SPEC = """%{
#include "y.tab.h"
#define KEYWORD(k) return k
%}
%x S
%%
[0-9]+  { yylval.n = atoi(yytext); if (debug) { puts("return"); } return NUM; }
\\"      { for (;;) { break; } BEGIN(S); }
<S>\\"   { BEGIN(INITIAL); return STRING; }
<S>.    count++;
"""


@pytest.mark.filterwarnings("ignore:.*code is C")
def test_a_c_spec_keeps_its_unconditional_begin_and_return():
    assert scan(C_SPEC, '12"x"') == [("NUM", "12"), ("STRING", '"')]


@pytest.mark.parametrize(
    "action",
    ["if (x) return A;", "{ if (x) f(); else BEGIN(S); }", "return lookup(yytext);", "KEYWORD(IF);", "REJECT;",
     "{ int t = f(); return t; }", "{ if (x) break; return A; }"],
)  # fmt: skip
def test_a_c_action_that_only_c_can_follow_is_refused_by_name(action):
    assert "the rule xyz" in refusal(toolkit.load_lexer, f"{C_SPEC}xyz {action}\n").message
