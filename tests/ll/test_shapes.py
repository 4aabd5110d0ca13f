"""Lists that may end with their separator, positional items before named ones, and hidden left recursion."""

import random

import pytest

import toolkit
from tests.support import refusal, shape
from tests.support.random_grammars import language, spec_of
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.forest import build_forest

ITEMS = ["'n'", "'n' | '(' s ')'", "x '+' 'n' | 'n'", "'n' '!'?", "'n' | '-' x"]
LISTS = [
    "x (',' x)* ','?",
    "x+ % ',' ','?",
    "x* % ',' ','?",
    "(x+ % ',' ','?)?",
    "x (',' x)* (',' k)*",
    "x (',' x)* (',' k)* ','?",
    "x+ % ',' (',' k+ % ',')? ','? | k+ % ',' ','?",
    "(x (',' x)*)? ','?",
    "(x (',' x)* (',' k (',' k)*)?) ','?",
    "xs | xs ','",
    "xs comma",
    "xs | xs ',' ks | ks",
    "(x ',')* x?",
    "(x ',')* k",
    "flat ','?",
]
NOT_LR1 = ["xs comma", "flat ','?"]
PARTS = {
    "k": "'n' '=' x",
    "xs": "xs ',' x | x",
    "ks": "ks ',' k | k",
    "comma": "',' | %empty",
    "flat": "x+ % ','",
}
pytestmark = pytest.mark.filterwarnings("ignore:.*is never used")


def with_actions(rules):
    """Each action notes its node and its place, in the order that they run."""

    def alternative(head, body):
        size = len(spec_of(f"s : {body} ; " + "".join(f"{name} : 'n' ;" for name in rules)).written.rules[0][1].items)
        values = "".join(f"${n}, " for n in range(1, size + 1))
        return f"{body} {{ $$ = ('{head}', {values}); order.append(($$, @$.text)) }}"

    lines = [
        f"{head} : {' | '.join(alternative(head, body) for body in bodies.split(' | '))} ;"
        for head, bodies in rules.items()
    ]
    return "%{\norder = []\n%}\n%%\ntop : s { $$ = order[:]; order.clear() } ;\n" + "\n".join(lines)


def assert_parses_as_written(text, longest):
    parser, lowered = toolkit.load_parser(text), spec_of(text).lowered
    words = sorted(language(lowered.grammar, longest))
    for word in random.Random(0).sample(words, min(len(words), 25)):
        (derivation,) = build_forest(lowered.grammar, word).derivations()
        expected = tree_of(derivation, (toolkit.Token(each, each) for each in word), lowered.helpers)
        assert parser.parse("".join(word)) == expected, (text, word)
        for index in range(len(word)):
            cut = (*word[:index], *word[index + 1 :])
            if cut not in words:
                with pytest.raises(toolkit.InputError):
                    parser.parse("".join(cut))
    return parser, ["".join(word) for word in words]


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(n, marks=pytest.mark.long) for n in range(3, 30))])
def test_random_lists(seed):
    rng = random.Random(seed)
    rules = {"s": rng.choice(["'[' l ']'", "l"]), "l": LISTS[seed % len(LISTS)]}
    text = with_actions(rules | {"x": rng.choice(ITEMS)} | PARTS)
    parser, words = assert_parses_as_written(text, 8)
    if rules["l"] not in NOT_LR1:
        peer = toolkit.load_parser(text, method="lalr")
        for word in words[:60]:
            assert parser.run(word) == peer.run(word), (text, word)


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize("repeat", ["+", "*"])
def test_the_value_is_one_flat_list(method, repeat):
    parser = toolkit.load_parser(f"l : '[' 'x'{repeat} % ',' ','? ']' {{ $$ = $2, $3 }} ;", method=method)
    assert parser.run("[x,x]") == (["x", "x"], None)
    assert parser.run("[" + "x," * 5000 + "]") == (["x"] * 5000, ",")


def test_analyze_tells_of_the_grammar_as_written(as_json):
    files = {"x.g": "l : '[' ('x'+ % ',' ','?)? ']' ;"}
    assert not as_json("analyze", "x.g", files=files)["ll1"]
    assert as_json("analyze", "x.g", "--rewritten")["ll1"]


def test_only_the_real_conflict_is_told(quick):
    rules = "s : 'i' s | 'i' s 'e' s | '[' 'x'+ % ',' ','? ']' ;"
    assert quick("check", "x.g", files={"x.g": rules}).stderr.count("error:") == 1
    assert shape(toolkit.load_parser(f"%expect 1\n%%\n{rules}").parse("i[x,]")) == ("s", "i", ("s", *"[x,]"))


def test_a_group_that_is_written_out_keeps_its_value_and_its_place():
    rules = "s : '[' ('x' (',' 'x')*)? ','? ']' { $$ = $2, @2.text, $3, $4 } ;"
    for method in ("ll1", "lalr"):
        parser = toolkit.load_parser(rules, method=method)
        assert parser.run("[x,x,]") == (("x", [(",", "x")]), "x,x", ",", "]")
        assert parser.run("[x]") == (("x", []), "x", None, "]")


def test_writing_a_group_out_hides_no_ambiguity(quick):
    assert "conflict" in quick("check", "x.g", "--method", "lalr", files={"x.g": "s : ('a' 'b'?) 'b'? ;"}).stderr


def test_an_ambiguous_list_is_still_a_conflict():
    assert "ambiguous" in refusal(toolkit.load_parser, "s : 'x' (',' 'x')* (',' 'x')* ;").help


HIDDEN = [
    "s : n s 'x' | 'y' ;",
    "s : n s 'x' | %empty ;",
    "s : m n s 'x' | n s 'x' 'z' 'z' | '(' s ')' | 'y' ;",
    "s : n t 'x' | 'y' ; t : m s 'z' | 'w' ;",
    "s : n (m s 'x') 'z' | n 'y' ;",
    "top : s ','? ; s : m s ',' 'y' | 'y' ;",
]


@pytest.mark.parametrize("rules", HIDDEN)
def test_hidden_left_recursion(rules):
    assert_parses_as_written(f"{rules} n : %empty ; m : n n ;", 7)


def test_hidden_left_recursion_keeps_its_values_and_its_trees_at_any_depth():
    rules = "s : n s 'x' { $$ = $1, $2, @2.text } | '(' s ')' { $$ = $2 } | 'y' ; n : { $$ = [] } ;"
    parser = toolkit.load_parser(rules)
    assert parser.run("yxx") == ([], ([], "y", "y"), "yx")
    tree = parser.parse("(" * 150 + "yxx" + ")" * 150)
    for _ in range(150):
        tree = tree.children[1]
    assert shape(tree) == ("s", ("n",), ("s", ("n",), ("s", "y"), "x"), "x")


@pytest.mark.parametrize("empty", ["{ print('too late') }", "'a' | %empty"])
def test_what_cannot_be_made_late_is_a_conflict(empty):
    assert "conflict" in refusal(toolkit.load_parser, f"s : n s 'x' | 'y' ; n : {empty} ;").message
