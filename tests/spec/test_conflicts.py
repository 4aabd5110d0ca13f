import pytest

import toolkit
from tests.support import SPECS, refusal


@pytest.mark.parametrize(
    ("grammar", "words"),
    [
        (
            's : "if" s\n | "if" s "else" s\n | \'x\' ;',
            [
                "FIRST/FOLLOW",
                "if if x • else",
                'ending s → "if" s   (rule 1, line 1)',
                "(rule 2, line 2)",
                "two trees",
                "%expect 1",
            ],
        ),
        ("e : e '+' e\n | e '*' e\n | 'n' ;", ["n + n • +", "n + n + n  has two trees", "%left '+' '*'"]),
        (
            "s : a 'x'\n | b 'y' ;\na : '(' a ')' | 'p' ;\nb : '(' b ')' | 'p' ;",
            ["FIRST/FIRST", "• ( p ) x", "• ( p ) y", "start alike"],
        ),
        ("s : a | b ; a : 'x' ; b : 'x' ;", ["FIRST/FIRST", "a → 'x'", "b → 'x'", "two trees", "--method glr"]),
        ("s : 'a'? 'a' 'b' ;", ["taking 'a'?", "• a a b", "leaving out 'a'?", "• a b", "not enough"]),
        ("s : ('a'?)* ;", ["come back to itself"]),
    ],
)
def test_a_conflict_teaches(grammar, words):
    with pytest.raises(toolkit.SpecError) as caught:
        toolkit.load_parser(grammar)
    text = str(caught.value)
    assert [each for each in words if each not in text] == [], text
    assert ("ambiguous" in text) == ("two trees" in "".join(words) or "?)*" in grammar)
    assert "_" not in text.replace("<grammar", "") and "s'" not in text


def test_expect_allows_no_more_than_it_says():
    with pytest.raises(toolkit.SpecError, match="allows 1 shift/reduce conflicts, but there are 2"):
        toolkit.load_parser("%expect 1\n%%\ne : e '+' e | e '*' e | 'n' ;")
    assert "conflict" in refusal(toolkit.load_parser, "%expect 9\n%%\ns : a | b ; a : 'x' ; b : 'x' ;").message


def test_the_draft_of_canada_has_few_causes(quick):
    result = quick("check", SPECS / "course/canada_draft.g")
    assert result.returncode == 1 and result.stderr.count("error:") == result.stderr.count("to try:") == 3


@pytest.mark.parametrize("grammar", ["canada.g", "canada_natural.g"])
def test_the_shipped_pairs_are_clean(grammar, quick):
    result = quick("check", SPECS / "canada.l", SPECS / grammar)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_pair_is_checked_together_and_all_faults_come_at_once(quick):
    files = {
        "x.l": '%%\n[0-9]+ return NUMBER\n[a-z]+ return ID\n"if" return IF\n[-+] return yytext\n{OOPS} ;\n',
        "x.g": "%token NUMBR ID IF\n%%\ns : IF trem '+' '*' | NUMBR { $$ = $2 } | a | b ;\n"
        "term : ID ; a : ID ; b : ID ;\n",
    }
    result = quick("check", "x.l", "x.g", files=files)
    assert result.returncode == 1
    for words in [
        "{OOPS} is not defined", "needs NUMBR", "did you mean NUMBER?",
        "NUMBER and '-' are returned, but", "needs '*'",
        "needs IF", "can never win", "did you mean term?", "no $2", "conflict",
    ]:  # fmt: skip
        assert words in result.stderr
    assert "needs '+'" not in result.stderr and "needs trem" not in result.stderr


@pytest.mark.parametrize(
    "scanner",
    [
        '%{\nWORDS = {"if": IF}\n%}\n%%\n[a-z]+ return WORDS.get(yytext, "ID")\n. return yytext',
        "%%\nif|id return yytext.upper()\n\\+ return '+'",
        '%%\nif { printf("x"); return IF; }\n[a-z]+ { if (n) return ID; }\n. return yytext[0];',
    ],
)
def test_computed_kinds_raise_no_false_alarm(scanner, quick):
    result = quick("check", "x.l", "x.g", files={"x.l": scanner, "x.g": "%token IF ID\n%%\ns : IF ID '+' ;"})
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize(
    "text",
    [
        "s : 'a' 'a' | 'a' s ;",
        "e : '(' e ')' | '(' 'i' ':' 't' ')' | 'i' ;",
        "s : 'n' ':' s | a ';' ; a : c | u '=' a ; c : u | '(' 't' ')' c ;"
        "u : 'n' | '(' a ')' | 's' u | 's' '(' 't' ')' ;",
        "s : '{' list '}' ; list : 'x' (',' list?)? ;",
    ],
)
def test_a_prefix_that_recursion_hides_is_no_conflict(text, quick):
    assert quick("check", "g.g", files={"g.g": text}).returncode == 0


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_a_rule_that_precedence_cuts_off(method, quick):
    files = {"g.g": "%left ':'\n%right '?'\n%%\ne : e '?' e | e '?' e ':' e | 'n' ;"}
    assert (
        "4:15: warning: the parser never uses this rule"
        in quick("check", "g.g", "--method", method, files=files).stderr
    )


def test_expect_warns_where_it_changes_the_language(quick):
    files = {"g.g": "%expect 1\n%%\ns : '{' l '}' | '{' l ',' '}' ; l : 'x' | l ',' 'x' ;"}
    assert "some inputs of the grammar are refused" in quick("check", "g.g", files=files).stderr


@pytest.mark.parametrize(
    "kind, action, is_reported",
    [
        ("IF if yytext == ';' else 'ID'", "", True),
        ("WORDS.get(yytext, ID)", "", True),
        ("yytext.upper()", "", True),
        ("WORDS.get(yytext, ID)", "{ WORDS['n'] = 'N_1' }", False),
        ("WORDS.pop(yytext)", "", False),
        ("'N_' + str(yyleng)", "", False),
    ],
)
def test_a_choice_among_spelt_kinds_hides_no_missing_one(kind, action, is_reported, quick):
    scanner = f"%language python\n%{{\nWORDS = {{'if': IF}}\n%}}\n%%\n[a-z]+ {{ return {kind} }}\n.|\\n ;\n"
    grammar = f"%token IF ID N_1\n%%\ns : IF ID {action} N_1 ;"
    said = quick("check", "x.l", "x.g", files={"x.l": scanner, "x.g": grammar}).stderr
    assert ("needs N_1" in said, "needs I" in said) == (is_reported, False)
