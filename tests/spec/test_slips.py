"""Slips that leave a spec valid, and so would pass in silence."""

import pytest

import toolkit
from tests.support import filtered, refusal, scan


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("%%\n\\d+ ;", "write [0-9]"),
        ("%%\na.*?b ;", "lazy"),
        ("%%\na { ID }", "no effect"),
        ("%%\n# numbers\na ;", "indent it"),
        ("%{\nMAX_LEN = 3\n%}\n%%\na print(yyleng == MAXLEN)", "did you mean MAX_LEN"),
        ('%%\na printf("a");', "was not run"),
    ],
)
def test_a_scanner_gets_a_warning(spec, words):
    with pytest.warns(UserWarning) as caught:
        toolkit.load_lexer(spec)
    assert words in str(caught[0].message)


@pytest.mark.parametrize(
    ("grammar", "words"),
    [
        ("S -> A B\nA -> a", "give it a rule"),
        ("S -> a S # again\n | b", "comment"),
        ("S -> a T ;\nT -> c ;", "semicolon"),
        ("S -> a ; T -> c", "own line"),
        ("s -> NUM { print($1) }", "bison notation"),
        ("s : 'a' 'b' { $1 + $2 } ;", "no effect"),
    ],
)
def test_a_grammar_gets_a_warning(grammar, words):
    with pytest.warns(UserWarning) as caught:
        toolkit.load_parser(grammar)
    assert any(words in str(each.message) for each in caught)


@pytest.mark.parametrize("empty", ["λ", "ɛ", "𝜀", "\\epsilon", "''", "EPS"])
def test_other_spellings_of_the_empty_word(empty):
    assert toolkit.load_parser(f"S → a S ∣ {empty}").parse("").children == []


def test_brackets_do_not_make_an_option():
    assert refusal(toolkit.load_parser, "s : NUM [ID] ;").help == "write ID?"


@pytest.mark.parametrize(
    "action", ["{ n++; yylval = int(yytext) }", "{ if n && yyleng: print(n) }", "{ print(n) # c }"]
)
def test_one_slip_does_not_turn_python_into_c(action):
    assert refusal(toolkit.load_lexer, f"%{{\nn = 0\n%}}\n%%\na {action}").line == 5


@pytest.mark.parametrize(
    "action",
    [
        "{ if yyleng > 1:\n        ECHO\n    ECHO\n}",
        "{ n = 1; ECHO } // it's a comment",
        "n = (4\\\n // 2); ECHO; // a comment",
    ],
)
def test_layouts_and_comments(action):
    assert filtered(f"%language python\n%%\na {action}", "a") == "a"


@pytest.mark.parametrize("action", ["yyless(0)", "unput('a'); unput('a')"])
@pytest.mark.long
def test_a_scanner_that_goes_round_is_stopped(action):
    assert "stuck" in refusal(scan, f"%%\na {action}", "a").message


def test_a_mistyped_collection_is_no_kind():
    with pytest.raises(NameError):
        scan("%%\na return A if yytext in WORDS else B", "a")


def test_yylex_ends_with_eof():
    assert filtered("%%\na return A\n%%\ndef main():\n    while yylex() != EOF:\n        ECHO", "aa") == "aa"


def test_lines_counted_by_hand_are_not_counted_twice():
    assert filtered("%%\n\\n yylineno += 1\na yyout.write(str(yylineno))", "\n\na") == "3"


@pytest.mark.parametrize("action", ['{ puts("bad"); exit(1); }', 'yyerror("bad");'])
@pytest.mark.filterwarnings("ignore:.*code is C")
def test_a_c_rule_that_rejects_still_does(action):
    assert refusal(scan, f"%language c\n%%\na return A;\n. {action}", "a?").column == 2


def test_an_indented_string_is_a_spec():
    spec = """
        DIGIT [0-9]
        %%
        {DIGIT} return D
    """
    assert list(toolkit.load_lexer(spec).tokens("1")) == [toolkit.Token("D", "1")]
