import sys

import pytest

import toolkit
from tests.support import SPECS, filtered, refusal, scan


@pytest.mark.parametrize(
    ("pattern", "text", "expected"),
    [
        (r'"a\"b"', 'a"b', '<a"b>'),
        (r"\101\x42\u{43}\t", "ABC\t", "<ABC\t>"),
        (r"[]a-]+", "]-ab", "<]-a>b"),
        (r"[^]a]", "]ab", "]a<b>"),
        (r"[a-c-e]+", "b-ed", "<b-e>d"),
        (r"[ ]+", "a  b", "a<  >b"),
        (r"[[:upper:][:digit:]]+", "aB1É", "a<B1>É"),
        (r"[a-z]{-}[aeiou]{+}[0]", "ab0", "a<b><0>"),
        (r"ab{2,3}", "ab abbbb", "ab <abbb>b"),
        (r"a{2}{2}", "aaaaa", "<aaaa>a"),
        (r"a(?i:b(?-i:c))", "aBc aBC", "<aBc> aBC"),
        (r"(?i:[^a])", "aAb", "aA<b>"),
        (r"(?i:éσ)", "ÉΣ éς", "<ÉΣ> <éς>"),
        (r"(?i:k)", "K\u212a", "<K>\u212a"),
        ("(?x: a + /* c */\n  \\  [ ] b )", "aa  b", "<aa  b>"),
        (r"a(?# note )b", "ab", "<ab>"),
        (r"a.b|(?s:c.d)", "a\nb c\nd", "a\nb <c\nd>"),
        (r"^a", "aa\na", "<a>a\n<a>"),
        (r"a$", "aa\na", "a<a>\na"),
        (r"a^b$c", "a^b$c", "<a^b$c>"),
        (r"zx*/xy*", "zxxy", "<zx>xy"),
        (r"\p{Lu}\p{Ll}+", "Été ÇA", "<Été> ÇA"),
        (r"[\p{Greek}_]+\P{L}", "α_β1", "<α_β1>"),
        (r"\u{1F600}+", "😀😀!", "<😀😀>!"),
        (r"a{300}", "a" * 301, "<" + "a" * 300 + ">a"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*matches the character")
def test_a_pattern_matches(pattern, text, expected):
    assert filtered(f'%language python\n%%\n{pattern} yyout.write(f"<{{yytext}}>")', text) == expected


def test_a_definition_is_expanded_as_if_in_parentheses():
    assert scan("AB a|b\n%%\nx{AB}+ return T", "xabba") == [("T", "xabba")]


def test_a_definition_may_hold_an_anchor():
    assert filtered("FIRST ^a\nLAST b$\n%%\n{FIRST} ;\n{LAST} ;", "aabb\n") == "ab\n"


@pytest.mark.parametrize(
    ("rules", "text"), [('"+"|"long_word" return A\n"="|"+=" return B', "+="), ("ab* return A\nac* return B", "ac")]
)
def test_the_longest_match_wins_over_the_first_alternative(rules, text):
    assert scan("%%\n" + rules, text) == [("B", text)]


def test_an_unmatched_character_is_a_located_error_and_so_are_the_next():
    with pytest.raises(toolkit.InputError) as caught:
        scan("%%\n[a-zé\\n]+ return W", "ab\né?c!")
    assert [(each.line, each.column) for each in caught.value.diagnostics] == [(2, 2), (2, 4)]


def test_a_rule_that_consumes_nothing_is_stopped():
    assert "stuck" in refusal(scan, "%%\na*/b ;", "b").message


@pytest.mark.parametrize("pattern", ["(a|b)*a(a|b){30}", "((a{999}){999}){999}"])
@pytest.mark.long
def test_a_huge_automaton_is_refused_at_its_rule(pattern):
    assert refusal(toolkit.load_lexer, f"%%\n[a-z]+ ;\n{pattern} ;\nx ;").line == 3


def python_steps(call):
    steps = 0

    def count(frame, event, argument):
        nonlocal steps
        steps += 1
        return count

    previous = sys.gettrace()
    sys.settrace(count)
    try:
        call()
    finally:
        sys.settrace(previous)
    return steps


def test_long_tokens_take_no_python_step_for_each_character():
    lexer = toolkit.load_lexer(SPECS / "canada.l")
    text = ("x" * 500 + " " * 500 + "-- " + "y" * 500 + "\n" + "1" * 500 + ";") * 50
    list(lexer.tokens(text))
    assert python_steps(lambda: list(lexer.tokens(text))) < len(text) / 20


def test_backing_up_stays_linear():
    lexer = toolkit.load_lexer("%%\n(aa)*b return B\na return A")
    small, large = (python_steps(lambda size=size: list(lexer.tokens("a" * size))) for size in (300, 3000))
    assert large < 12 * small
