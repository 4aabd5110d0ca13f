"""Habits from other notations, which leave a pattern or a rule in bison notation valid."""

import pytest

from toolkit import Document
from toolkit.compile.pipeline import Pipeline
from toolkit.spec.grammar_reader import read_grammar


def told_of_pattern(pattern):
    return "\n".join(map(str, Pipeline(Document(f"D [0-9]\n%%\n{pattern} ;\n", "x.l")).rules.diagnostics))


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (r"[\u4e00-\u9fff]+", r"write [\u{4e00}-\u{9fff}]+"),
        (r'"\U0001F600"', r'write "\u{1F600}"'),
        (r"\x{41}", r"write \u{41}"),
        (r"\bif\b", "word boundary"),
        (r"({D}|[a-z])\b", "word boundary"),
        (r"\Aa", "write ^"),
        (r"[\w.]", "write [:alnum:]_"),
        (r"\".*?\"", r'write [^"\n]*'),
        ("a??b", "lazy"),
        ("a{1,3}?b", "lazy"),
        ("i++", 'write "++"'),
        ("^a|^b", "^(a|b)"),
        (r"(^|[ \t])a", "^(a|b)"),
        ("a$|b$", "(a|b)$"),
        (r"#.*(\n|$)", "(a|b)$"),
        ("'+'", 'write "+"'),
        ("'|'", 'write "|"'),
        ("('+'|'-')?{D}", 'write "-"'),
        ("{D}+'.'{D}+", 'write "."'),
        ("a(ε|b|[cd])", "write (b|[cd])?"),
        ("a(?=b)", "write r/s"),
    ],
)
def test_a_pattern_is_given_the_spelling_meant(pattern, words):
    assert words in told_of_pattern(pattern)


@pytest.mark.parametrize(
    "pattern",
    r""" "'"[^']*"'"  '[^']*'  '.'  '\\n'  ''  '{D}'  \b  [\b]  \\b  .\b.  _\b  "\b"a
    \\u[0-9a-f]{4}  \u{e9}  (?:ab)+  (a+)?  a{2}?
    \+\+?  ^a$  ^  "*"|^  \+=|^=  \\^[A-Z]  ${D}+  $$  ({D}|_|$)+  [a^$]  ε  ε|eps  α|ε  "ε"|a  "\d" """.split(),
)
def test_what_real_scanners_write_is_left_alone(pattern):
    assert told_of_pattern(pattern) == ""


@pytest.mark.parametrize(("flags", "is_told"), [([], False), (["--warn"], True), (["-v"], True)])
def test_the_stand_in_tells_only_on_request(quick, flags, is_told):
    result = quick("lex", *flags, "x.l", files={"x.l": "%%\n\\bif\\b ECHO;\n"})
    assert result.returncode == 0
    assert ("word boundary" in result.stderr) == is_told


@pytest.mark.parametrize(
    ("grammar", "words"),
    [
        ("s : NUM + ID ;", "quote it: '+'"),
        ("s : NUM*ID ;", "quote it: '*'"),
        ("e : e + 'n' | 'n' ;", "quote it: '+'"),
        ("e : NUM | ( e ) ;", "'(' and ')'"),
        ("e : 'n' | ( e ) ;", "'(' and ')'"),
        ("e : ID ( ) | NUM ;", "'(' and ')'"),
        ("e : t { '+' t } ; t : 'n' ;", "( '+' t )*"),
        ("e : t { ('+' | '-') t } ; t : 'n' ;", "( ('+' | '-') t )*"),
        ("e : t { addop t } ; t : 'n' ;", "( addop t )*"),
        ("e : 'a' { t } 'b' ; t : 'n' ;", "( t )*"),
        ("e : 'a' [ t 'b' ] ; t : 'n' ;", "( t 'b' )?"),
        ("e : [t] 'b' ; t : 'n' ;", "( t )?"),
        ("e : 'a'[t] ; t : 'n' ;", "write t?"),
        ("s : 'a' # ;", "quote it: '#'"),
        ("expr : EXPR '+' 'n' | 'n' ;", "write expr"),
        ("E : 'n' e | 'n' ;", "did you mean E"),
    ],
)
@pytest.mark.parametrize("command", ["analyze", "transform"])
def test_a_rule_is_given_the_spelling_meant(quick, command, grammar, words):
    assert words in quick(command, "x.g", files={"x.g": grammar}).stderr


@pytest.mark.parametrize(
    "grammar",
    [
        "s : A+ B? (C | D) (E F)* G+ % H ;",
        "s : 'a' + 'b' ;",
        "s : (A B) { $$ = $1 } ;",
        "s : number ; number : NUMBER | '-' number ;",
        "%token TYPE\n%%\ns : TYPE type ; type : 'int' ;",
        "s : t { t() } | A { pass } | B { YYACCEPT } | C { raise Stop } | D { print('a', t) } ; t : A ;",
        "s : A[t] { $$ = $t } ; t : B ; # the last;",
    ],
)
def test_what_is_meant_is_left_alone(grammar):
    assert read_grammar(Document(grammar, "x.g")).remarks == ()
