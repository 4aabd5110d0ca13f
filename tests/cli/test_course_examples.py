"""What each worked example of specs/course must show, through the commands."""

import json
from pathlib import Path

import pytest

from tests.support import SPECS

EXPECTED = json.loads((Path(__file__).parents[1] / "grammar/expected.json").read_text("utf-8"))


def bracketed(tree):
    if "text" in tree:
        return tree["text"]
    inner = [bracketed(child) for child in tree["children"]]
    return inner[0] if len(inner) == 1 else f"[{' '.join(inner)}]"


def rules_of(text):
    pairs = (line.split("->") for line in text.splitlines() if "->" in line and not line.startswith("//"))
    return {head.strip(): {body.strip() for body in bodies.split("|")} for head, bodies in pairs}


@pytest.mark.parametrize("name", EXPECTED)
def test_words_in_and_out(name, quick):
    for status, key in enumerate(["in_language", "not_in_language"]):
        for word in EXPECTED[name][key]:
            assert quick("derive", f"{name}.g", "-e", word).returncode == status


@pytest.mark.parametrize("flag", ["--ll1", "--cnf", "--gnf", "--epsilon", "--unit", "--left-recursion"])
@pytest.mark.parametrize("name", [*EXPECTED, "canada_draft", SPECS / "canada"], ids=lambda name: Path(name).name)
@pytest.mark.long
def test_a_transformed_grammar_loads_again_with_the_same_language(name, flag, quick, as_json):
    files = {"new.g": quick("transform", f"{name}.g", flag, "--steps").stdout}
    longest = 7 if name in EXPECTED else 14
    found = as_json("compare", f"{name}.g", "new.g", "--max-length", longest, files=files)
    assert found == {"witness": None, "only_in": None, "checked_up_to": longest}


def test_the_traces_of_nullable_and_nested(as_json):
    steps = as_json("parse", "nullable.g", "-e", "abb", "--trace")["steps"]
    assert [("".join(each["stack"]), "".join(each["input"]), each["rule"] or each["action"]) for each in steps] == [
        ("S$", "abb$", 1), ("AB$", "abb$", 3), ("aAbB$", "abb$", "match"), ("AbB$", "bb$", 4), ("bB$", "bb$", "match"),
        ("B$", "b$", 5), ("bB$", "b$", "match"), ("B$", "$", 6), ("$", "$", "accept"),
    ]  # fmt: skip
    trace = as_json("parse", "nested.g", "-e", "aabbbcc", "--trace")
    assert [each["rule"] for each in trace["steps"] if each["rule"]] == [2, 2, 1, 3, 3, 3, 4]
    assert trace["tree"] == as_json("parse", "nested.g", "-e", "aabbbcc")
    assert not as_json("analyze", "nullable.g", "--why", "FOLLOW", "B", "b")["member"]


def test_phrases(quick, as_json):
    (both,) = as_json("derive", "phrase.g", "-e", "le chat voit un chien")["derivations"]
    assert both["leftmost"][2] == ["DET", "NOM", "voit", "GN"] and both["rightmost"][2] == ["GN", "voit", "DET", "NOM"]
    assert quick("derive", "phrase_brackets.g", "--words", 9).stdout == "je fais\nje prends\ntu fais\ntu prends\n"
    assert as_json("analyze", "phrase_brackets.g")["verdict"]["form"] == "finite"
    assert bracketed(as_json("derive", "two_heads.g", "-e", "accbbadbc")["trees"][0]) == "[a [c c] b [b [a d b c]]]"


@pytest.mark.parametrize("name", ["needs_two.g", "anbn.g"])
def test_ll2_and_ll1_once_factored(name, quick, as_json):
    assert as_json("analyze", name)["verdict"]["k"] == 2
    assert as_json("transform", name, "--left-factor")["ll1"]


@pytest.mark.parametrize(
    ("text", "k"),
    [("S -> a A a a | b A b a\nA -> b | ε", 2), ("S -> a a a b | a a a c", 4), ("S -> a a a a b | a a a a c", None)],
)
def test_the_least_k(text, k, as_json):
    verdict = as_json("analyze", "x.g", files={"x.g": text})["verdict"]
    assert (verdict["k"], verdict["k_checked_up_to"]) == (k, k or 4)


def test_left_recursion_is_removed_from_all_three(quick):
    assert rules_of(quick("transform", "left_recursive.g", "--left-recursion").stdout) == rules_of(
        "S -> C S'\nS' -> c B S' | ε\nB -> B'\nB' -> a B' | ε\nC -> b C' | d C'\nC' -> c C' | ε"
    )
    assert rules_of(quick("transform", "expr_g0.g", "--ll1").stdout) == rules_of(
        "E -> M E'\nE' -> + M E' | ε\nM -> A M'\nM' -> * A M' | ε\nA -> ( E ) | n"
    )


def test_the_longest_prefix_is_factored_first(quick):
    result = quick("transform", "common_prefix.g", "--ll1")
    assert rules_of(result.stdout) == rules_of(
        "S -> a S''\nS'' -> E b S S' | ε\nS' -> ε | e B\nE -> b c E'\nE' -> B | a\nB -> b a"
    )
    assert "still not LL(1): conflicts remain in (S', e)" in result.stderr


def test_a_prefix_hidden_in_a_nonterminal_is_factored(as_json):
    assert as_json("transform", "x.g", "--ll1", files={"x.g": "S -> A x | a y\nA -> a"})["ll1"]


@pytest.mark.parametrize(("flags", "moves"), [([], 11), (["--greibach"], 6)])
def test_the_pushdown_automata_of_if_fi(flags, moves, as_json):
    found = as_json("pda", "if_fi.g", *flags, "-e", "if true then echo fi")
    assert all(each["read"] for each in found["transitions"]) == bool(flags)
    stack, rest = ["Z"], ["if", "true", "then", "echo", "fi", "$"]
    for step in found["run"][:-1]:
        assert (step["stack"], step["input"]) == (stack, rest)
        move = found["transitions"][step["transition"] - 1]
        assert move["pop"] == stack[0] and move["read"] in (None, rest[0])
        stack, rest = move["push"] + stack[1:], rest[bool(move["read"]) :]
    assert (stack, rest) == ([], []) and len(found["run"]) == moves + (len(flags) > 0)


def test_the_dangling_else(quick, as_json):
    def conflicts(name, **files):
        return [
            (each["kind"], each["terminals"]) for each in as_json("analyze", name, files=files)["verdict"]["conflicts"]
        ]

    assert conflicts("dangling_else.g") == [("FIRST/FIRST", ["if"])]
    factored = quick("transform", "dangling_else.g", "--left-factor").stdout
    assert conflicts("new.g", **{"new.g": factored}) == [("FIRST/FOLLOW", ["else"])]
    found = as_json("derive", "dangling_else.g", "--ambiguous")
    assert len(found["word"]) == 9 and found["trees"][0] != found["trees"][1]


def test_xyz(as_json):
    found = as_json("analyze", "xyz.g", "--steps")
    assert found["verdict"]["left_recursion"] == [{"symbol": "Z", "kind": "hidden", "rules": [1]}]
    assert found["steps"]["nullable"]["rounds"] == [[], ["Y"], ["X", "Y"], ["X", "Y"]]
    assert [each["Z"] for each in found["steps"]["first"]["rounds"]] == [[], ["c"], ["a", "b", "c"], ["a", "b", "c"]]
    assert len(found["verdict"]["conflicts"]) == 3


def test_erasable(quick, as_json):
    assert quick("parse", "erasable.g", "-e", "abdee").returncode == 1
    assert bracketed(as_json("parse", "erasable.g", "-e", "abdee", "--resolve")) == "[a [[b d e] []] e]"
    edges = as_json("analyze", "erasable.g", "--graph", "first")["edges"]
    assert {"set": ["FIRST", "B"], "holds": ["FIRST", "C"], "rule": 4} in edges
    chain = as_json("analyze", "erasable.g", "--why", "FOLLOW", "B", "d")["chain"]
    assert [each["rule"] for each in chain] == [6, 2]


@pytest.mark.parametrize(("name", "word"), [("expr_g0.g", "n"), ("xyz.g", "c"), ("parentheses.g", "()(")])
def test_resolve_never_loops(name, word, quick):
    result = quick("parse", name, "-e", word, "--resolve", "--trace")
    assert result.returncode == 1 and "error" in result.stderr


def test_the_empty_word_has_infinitely_many_trees(as_json):
    found = as_json("derive", "parentheses.g", "-e", "", "--limit", 3)
    assert found["count"] == "infinite" and list(map(bracketed, found["trees"]))[:2] == ["[]", "[[] []]"]


def test_the_five_grammars_of_expressions(quick, as_json):
    def trees(number, word="n * n * n"):
        return sorted(map(bracketed, as_json("derive", f"expr_g{number}.g", "-e", word)["trees"]))

    assert (trees(0), trees(3)) == (["[[n * n] * n]"], ["[n * [n * n]]"])
    assert trees(1) == trees(0) + trees(3)
    assert trees(2) == trees(2, "n + n + n") == []
    witnesses = [as_json("compare", "expr_g0.g", f"expr_g{n}.g", "--max-length", 9)["witness"] for n in range(1, 5)]
    assert witnesses == [None, list("n*n*n"), None, list("(n)")]
    assert quick("compare", "expr_g4.g", "expr_g0.g").returncode == 1
    assert "<text>:1:8: error: unexpected '('" in quick("derive", "expr_g0.g", "-e", "(n + n)(n)").stderr


def test_counting_stays_polynomial(as_json):
    assert as_json("derive", "expr_g1.g", "-e", "*".join("n" * 41), "--limit", 1)["count"] == 2622127042276492108820


def test_lisp(quick):
    result = quick("parse", "lisp.g", "-e", "(sym sym sym", "--trace")
    assert result.returncode == 1 and "error: cell (L, #) is empty" in result.stdout
    assert ["⇒", "(", "E", "L", ")", "#", "(L,", "sym)", "4.", "L", "→", "E", "L"] in map(
        str.split, result.stdout.splitlines()
    )
    assert "round" in quick("analyze", "lisp.g", "--steps").stdout


def test_ebnf_speaks_of_the_users_symbols(quick, as_json):
    files = {"x.g": "s : t+ % ',' ','? ; t : 'a' u* ; u : 'b' ;"}
    found = as_json("analyze", "x.g", "--steps", files=files)
    assert (
        found["follow"] == found["steps"]["follow"]["rounds"][-1] == {"s": ["$"], "t": ["$", ","], "u": ["$", ",", "b"]}
    )
    assert [each["at"] for each in found["verdict"]["conflicts"]] == [{"text": "t+ % ','", "line": 1, "column": 6}]
    for command in (
        ["analyze", "--steps"],
        ["parse", "--resolve", "--trace", "-e", "ab,a"],
        ["analyze", "--graph", "FOLLOW"],
    ):
        assert "_" not in quick(*command, "x.g").stdout


@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        ("S -> A\nA -> a | ε", lambda found: found["table"]["S"]["$"], [1]),
        ("B -> B b | ε", lambda found: found["first"]["B"], ["b"]),
        ("S -> I | o\nI -> i S L\nL -> e S | ε", lambda found: found["follow"]["L"], ["$", "e"]),
        (
            "S -> a | A\nA -> A a\nB -> b",
            lambda found: (found["verdict"]["unproductive"], found["verdict"]["unreachable"]),
            (["A"], ["B"]),
        ),
        (
            "S -> A a\nA -> S b | c",
            lambda found: [each["kind"] for each in found["verdict"]["left_recursion"]],
            ["indirect"] * 2,
        ),
        (
            "S -> a S | b",
            lambda found: (found["verdict"]["form"], found["verdict"]["linear"]),
            ("regular", ["right-linear"]),
        ),
    ],
)
def test_cases_that_are_easy_to_get_wrong(text, key, expected, as_json):
    assert key(as_json("analyze", "x.g", files={"x.g": text})) == expected


@pytest.mark.parametrize(
    "text",
    [
        "S -> 'S' S '|' | 'ε' 'a b' | '<x>' \"a b\" '->' '()' 'aS' 'λ' '//'",
        "S -> a '#' | b S '#'",
        "<a b> -> x <a b> | '(y)' | \"x'\"",
        "%token IF \"if\" N\n%start t\n%%\ns : \"if\" N* '\\'' '\\\\' \"s\" '$' ; t : s s' ; s' : '\\n'? ;",
    ],
)
def test_odd_symbols_survive_a_transform(text, quick, as_json):
    printed = quick("transform", "x.g", "--cnf", files={"x.g": text}).stdout
    words = as_json("derive", "x.g", "--words", 9)["words"]
    assert words and as_json("derive", "new.g", "--words", 9, files={"new.g": printed})["words"] == words


@pytest.mark.long
def test_a_search_that_reaches_its_limit_says_so(quick):
    files = {"x.g": "S -> " + " | ".join(f"t{number} S" for number in range(60)) + " | t0 S t0 t0 t0 | ε"}
    result = quick("compare", "x.g", "x.g", files=files)
    assert result.returncode == 0 and "the same up to length 3." in result.stdout and "its limit" in result.stdout


def test_random_sentences_are_seeded(quick):
    first, again, other = (quick("derive", "expr_g0.g", "--random", "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again != other and len(set(first.splitlines())) == 10
