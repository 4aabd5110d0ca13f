"""The constructions of a course, against the textbook's figures and against brute force."""

import random
from itertools import combinations, product

import pytest

from toolkit import Document
from toolkit.spec.patterns.expression import read_expression
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.regular.equivalence import distinguish
from toolkit.workbench.regular.notation import expression_text
from toolkit.workbench.regular.scanner_steps import construct
from toolkit.workbench.regular.thompson import thompson

LONGEST = 5
WORDS = ["".join(word) for length in range(LONGEST + 1) for word in product("ab", repeat=length)]
DRAGON = "(a|b)*abb"


def joined(left, right):
    return {one + other for one in left for other in right if len(one + other) <= LONGEST}


def random_expression(chance, size):
    """In a course's syntax, with its short words."""
    if size == 0:
        return chance.choice([("a", {"a"}), ("b", {"b"})] * 4 + [("ε", {""}), ("∅", set())])
    left, words = random_expression(chance, chance.randrange(size))
    right, others = random_expression(chance, size - 1)
    star = {""}
    for _ in range(LONGEST):
        star |= joined(star, others)
    product_text = left + chance.choice(["", ".", " "]) + right
    return chance.choice(
        [(f"({left} + {right})", words | others), (f"({product_text})", joined(words, others))] * 3
        + [(f"{right}*", star), (f"{right}^+", joined(others, star))]
        + [(f"{right}?", others | {""}), (f"{right}^2", joined(others, others))]
    )


def read(text, theory=True):
    return read_expression(Document(text), theory, DiagnosticLog()).pattern


def language(automaton):
    return set(filter(automaton.accepts, WORDS))


def test_each_construction_keeps_the_language_and_no_two_classes_could_merge():
    chance = random.Random(1)
    for _ in range(40):
        text, words = random_expression(chance, 4)
        built, subsets, refinement = construct(thompson(read(text)))
        assert language(built.nfa) == language(subsets.dfa) == language(refinement.minimal) == words, text
        assert language(thompson(read(expression_text(read(text), theory=True))).nfa) == words, text
        assert subsets.dfa.is_deterministic and refinement.minimal.is_deterministic
        symbols, finals = subsets.dfa.symbols, subsets.dfa.finals
        short = [word for length in range(5) for word in product(symbols, repeat=length)]
        for one, other in combinations(refinement.table, 2):
            is_apart = refinement.rounds[-1][one] != refinement.rounds[-1][other]
            claimed = [refinement.separating_word(one, other)] if is_apart else []
            telling = (
                word
                for word in short + claimed
                if (refinement.after(one, word) in finals) != (refinement.after(other, word) in finals)
            )
            assert next(telling, None) == next(iter(claimed), None), text


def test_a_witness_is_a_shortest_word_of_one_language_alone():
    chance = random.Random(2)
    for _ in range(200):
        (one, words), (other, others) = random_expression(chance, 2), random_expression(chance, 2)
        found = distinguish(thompson(read(one)).nfa, thompson(read(other)).nfa)
        if shortest := sorted(words ^ others, key=lambda word: (len(word), word))[:1]:
            assert found == (tuple(shortest[0]), shortest[0] in words)
        else:
            assert found is None or len(found.word) > LONGEST


@pytest.mark.parametrize(
    "call", [["regex", DRAGON], ["regex", "--theory", "(a+b)*.a bb"], ["analyze", "d.l", "--steps"]]
)
def test_the_states_are_the_dragon_books(call, as_json):
    data = as_json(*call, files={"d.l": f"%%\n{DRAGON} ;"})
    assert [len(data[key]["states"]) for key in ("nfa", "dfa", "minimal_dfa")] == [11, 5, 4]
    assert data.keys() == as_json("analyze", "d.l").keys() | {"steps"}
    (steps,) = data["steps"]
    moves = " ".join(each["from"] + each["on"] + each["to"] for each in steps["thompson"]["automaton"]["moves"])
    assert moves == "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε1 6ε7 7a8 8b9 9b10"
    assert steps["subsets"]["members"]["D"] == list("1245679")
    rounds = [" ".join(map("".join, each)) for each in steps["refinement"]["rounds"]]
    assert rounds == ["ABCD E", "ABC D E", "AC B D E"]


@pytest.mark.parametrize(
    ("one", "other", "witness"),
    [
        ("(a|b)*", "(a*b*)*", None),
        ("[a-c]{2,3}", "(a|[bc])[abc](c|b|a)?", None),
        ("a{2,}", "aa+", None),
        ("[a-z]", "[a-pr-z]", ["q"]),
        ("[^a]|a", ".", ["\n"]),
        ("a*", "a+", []),
        ("a{0,60}", "a{0,59}", ["a"] * 60),
    ],
)
def test_two_expressions_are_compared_exactly(one, other, witness, quick, as_json):
    data = as_json("regex", one, other)
    assert (data["witness"], data["only_in"]) == (witness, None if witness is None else one)
    assert quick("regex", other, one).returncode == (0 if witness is None else 1)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (["--theory", "a+"], "<R>:1:3: error: an expression is missing"),
        (["--theory", "a", "(a"], "<S>:1:1: error: this parenthesis is never closed"),
        (["--theory", "a)"], "<R>:1:2: error"),
        (["--theory", "[ab]"], "<R>:1:1: error"),
        (["--theory", "(" * 500], "TOOLKIT_MAX_PATTERN_NESTING"),
        (["a #b"], "<R>:1:2: error: a blank"),
        ([""], "an expression is missing"),
        (["a/b", "ab"], "need a scanner"),
        (["(a{999}){999}"], "TOOLKIT_MAX_TEXTBOOK_STATES"),
        (["(a|b)*a(a|b){30}"], "TOOLKIT_MAX_TEXTBOOK_STATES"),
    ],
)
def test_a_faulty_expression_is_refused(call, said, quick):
    result = quick("regex", *call)
    assert (result.returncode, result.stdout) == (1, "") and said in result.stderr


def test_the_first_rule_wins_and_each_start_condition_has_its_rules(as_json):
    spec = "%x S\n%%\nif ;\n[a-z]+ ;\n^# ;\n<S>x ;"
    groups = as_json("analyze", "s.l", "--steps", files={"s.l": spec})["steps"]
    assert [(each["conditions"], each["rules"]) for each in groups] == [
        (["INITIAL"], [1, 2]),
        (["INITIAL^"], [1, 2, 3]),
        (["S"], [4]),
    ]
    assert sorted(groups[0]["refinement"]["automaton"]["rules"].values()) == [1, 2, 2]


def test_a_large_scanner_is_shown_one_rule_at_a_time(as_json):
    def groups(*flags):
        data = as_json("analyze", "s.l", "--steps", *flags, files={"s.l": "%%\na{45} ;\nb{45} ;\nc{2500} ;"})
        return [(each["rules"], bool(each["thompson"])) for each in data["steps"]]

    assert groups() == [([1], True), ([2], True), ([3], False)]
    assert groups("--rules", "1-2") == [([1, 2], True)]


@pytest.mark.parametrize(
    ("expression", "is_doubted"), [("(a+b)*abb", True), ("a+(b)", True), ("(a|b)+a", False), ("ab+", False)]
)
def test_a_plus_that_could_be_a_union_gets_a_note(quick, expression, is_doubted):
    assert ("--theory" in quick("regex", expression).stderr) == is_doubted
