"""Whatever grammar the toolkit takes, its parser gives the one tree of the rules as written."""

import random

import pytest

import toolkit
from tests.support import refusal, shape
from tests.support.random_grammars import grammar_of, language, random_rules, spec_of, words_up_to
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.forest import build_forest
from toolkit.ll.table import build_ll_table


def with_actions(rules):
    """Each action gives its node, and checks the location that it is told."""

    def alternative(head, body):
        symbols = " ".join(f"{each.lower()}_" if each.isupper() else f"'{each}'" for each in body)
        numbers = range(1, len(body) + 1)
        texts = " + ".join([*(f"@{n}.text" for n in numbers), "''"])
        values = "".join(f"${n}, " for n in numbers)
        return f"{symbols} -> {head} {{ assert {texts} == @$.text; $$ = ('{head}', {values}) }}"

    lines = (
        f"{head.lower()}_ : {' | '.join(alternative(head, body) for body in bodies)} ;"
        for head, bodies in rules.items()
    )
    return "%%\n" + "\n".join(lines) + "\nunused : 'a' 'b' ;"


def flat(node):
    return node if isinstance(node, str) else "".join(map(flat, node[1:]))


@pytest.mark.long
@pytest.mark.filterwarnings("ignore:.*(is never used|derives no word)")
def test_random_grammars():
    rewritten = 0
    for seed in range(120):
        rules = random_rules(seed)
        grammar = grammar_of(rules)
        try:
            parser = toolkit.load_parser(with_actions(rules))
        except toolkit.SpecError as error:
            assert "conflict" in str(error) or "derives no word" in str(error), rules
            continue
        rewritten += bool(build_ll_table(grammar).conflicts())
        for word in words_up_to(5):
            forest = build_forest(grammar, word)
            assert forest.count in (0, 1), (rules, word)
            if forest.accepts:
                expected = tree_of(next(forest.derivations()), (toolkit.Token(each, each) for each in word))
                assert shape(parser.parse(word)) == parser.run(word) == shape(expected), (rules, word)
                continue
            with pytest.raises(toolkit.InputError) as caught:
                parser.parse(word)
            assert set(caught.value.diagnostics[0].expected) == forest.expected | ({"$"} if forest.could_end else set())
            assert flat(shape(caught.value.tree)) == word, (rules, word)
    assert rewritten > 15


@pytest.mark.long
@pytest.mark.filterwarnings("ignore:.*(is never used|derives no word)")
def test_random_common_prefixes_behind_operators_and_nonterminals():
    """The language is finite or nearly so, and the alternatives start alike in many ways."""
    parts = ["'a'", "'b'", "'a'?", "'a'+", "'b'*", "x", "y", "x?", "('a' 'b')", "('a' | y)", "'a'+ % 'b'"]
    loaded = 0
    for seed in range(120):
        rng = random.Random(seed)
        bodies = [" ".join(rng.choices(parts, k=rng.randint(1, 2))) + f" '{end}'" for end in "cde"]
        text = f"s : {' | '.join(bodies)} ; x : 'a' | 'a' 'b' y ; y : 'b' | 'f' ;"
        try:
            parser = toolkit.load_parser(text)
        except toolkit.SpecError:
            continue
        loaded += 1
        expansion = spec_of(text).lowered
        for word in language(expansion.grammar, 5):
            derivation = next(build_forest(expansion.grammar, word).derivations())
            assert parser.parse("".join(word)) == tree_of(
                derivation, (toolkit.Token(each, each) for each in word), expansion.helpers
            ), text
    assert loaded > 20


NUMBERS = "%%\n[0-9]+ { yylval = int(yytext); return NUM }\n[a-z]{2,} return yytext\n[ \\n] ;\n. return yytext"


@pytest.mark.parametrize(
    ("grammar", "text", "value"),
    [
        ("e : e '-' NUM { $$ = $1 - $3 } | NUM ;", "1 - 2 - 3", -4),
        (
            "%left '-'\n%left '*'\n%%\ne : e ('-' | '*') e { $$ = $1 * $3 if $2 == '*' else $1 - $3 } | NUM ;",
            "9 - 2 * 3 - 1",
            2,
        ),
        ("e[sum] : e[left] '-' NUM { $sum = $left - $NUM } | NUM ;", "5 - 2", 3),
        ("l : l NUM { $$ = $1 + [$2] } | { $$ = [] } ;", "1 2", [1, 2]),
        ("s : '+'? NUM '!' { $$ = $1, $2 } | NUM '?' { $$ = -$1 } ;", "7 !", (None, 7)),
        ("s : NUM+ % ',' ':' { $$ = $1 } | NUM '=' NUM { $$ = $3 } ;", "1, 2:", [1, 2]),
        ("s : NUM { $$ = $1 * 2 }[double] NUM { $$ = $double + $3 } ;", "4 1", 9),
        ("s : '(' NUM* ')' { $$ = @2.text, @3.first_line, @$.column, f'{@1.line}' } ;", " (1 2\n)", ("1 2", 2, 2, "1")),
        ("s : s NUM { $$ = $1 + 1 } | { $$ = 0 } ;", "1 " * 100_000, 100_000),
    ],
    ids=lambda each: str(each)[:20],
)
def test_values(grammar, text, value):
    assert toolkit.load_parser(grammar, lexer=NUMBERS).run(text) == value


@pytest.mark.parametrize(
    "grammar",
    [
        '%expect 1\n%%\ns : "if" s | "if" s "else" s | NUM ;',
        '%expect 1\n%%\ns : "if" s ("else" s)? | NUM ;',
        '%nonassoc "if"\n%nonassoc "else"\n%%\ns : "if" s | "if" s "else" s | NUM ;',
        '%precedence THEN\n%precedence "else"\n%%\ns : "if" s ("else" s)? %prec THEN | NUM ;',
    ],
)
def test_an_else_goes_to_the_nearest_if(grammar):
    tree = toolkit.load_parser(grammar, lexer=NUMBERS).parse("if if 1 else 2")
    assert shape(tree) == ("s", "if", ("s", "if", ("s", "1"), "else", ("s", "2")))


def test_nonassoc_is_an_error_that_names_the_users_tokens_only():
    parser = toolkit.load_parser("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | NUM ;", lexer=NUMBERS)
    assert refusal(parser.parse, "1 < 2 < 3").message == "unexpected '<'; expected '+' or end of input"


def test_an_abstract_tree_with_no_action(quick, as_json):
    grammar = "%left '+'\n%drop\n%drop '+'\n%collapse\n%%\n"
    grammar += "s : e ';' ; e : e '+' e -> add | '(' e ')' | '-' 'n' -> minus | 'n' ;"
    assert shape(toolkit.load_parser(grammar).parse("(n + ((-n))) + n;")) == (
        "add",
        ("add", "n", ("minus", "-", "n")),
        "n",
    )
    for text in (grammar, "%drop\n%collapse\n%%\ns : '(' t ')' ';' -> top ; t : 'n' ;"):
        traced = as_json("parse", "x.g", "-e", "(n);", "--trace", files={"x.g": text})
        assert traced["tree"] == as_json("parse", "x.g", "-e", "(n);")


def test_analyze_shows_what_really_runs(as_json):
    found = as_json("analyze", "expr_g0.g", "--rewritten")
    assert found["ll1"] and ["+", "M", "E'"] in [rule["body"] for rule in found["rules"]]
    assert as_json("analyze", "x.g", "--rewritten", files={"x.g": "%left '+'\n%%\ne : e '+' e | 'n' ;"})["ll1"]


@pytest.mark.parametrize(
    ("grammar", "words"),
    [
        ("e : '(' e '+' e { $$ = $e } | 'n' ;", "$$ or $2 or $4"),
        ("e : 'a'[left] { $$ = $lefft } ;", "did you mean left"),
        ("e : 'a' { $$ = @2 } ;", "no @2"),
        ("%drop ';'\n%%\ne : 'a' ;", "no token"),
        ("%left 'a'\n%right 'a'\n%%\ne : 'a' ;", "already has a precedence"),
    ],
)
def test_mistakes(grammar, words):
    error = refusal(toolkit.load_parser, grammar)
    assert words in error.message + error.help
