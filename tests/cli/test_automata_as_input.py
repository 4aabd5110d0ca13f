"""Automata in .fa and .jff files. Every result is held to a plain search of the moves."""

import json
import random
import re
from dataclasses import replace
from itertools import product

import pytest

from toolkit.spec.automata.reader import read_automaton
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document
from toolkit.views.regular.conversions import automaton_lines
from toolkit.workbench.regular.automaton import Arc, FiniteAutomaton
from toolkit.workbench.regular.operations import as_written

WORDS = ["".join(word) for length in range(6) for word in product("ab", repeat=length)]
ENDS = "start: 0\nfinal: 1\n"
MOVES = {("0", "a", "0"), ("0", "a", "1"), ("1", "b", "0")}
TABLE = "  a b\n-> 0 {0,1} -\n* 1 - 0\n"


def read(text, name="x.fa"):
    return as_written(read_automaton(Document(text, name)))


def language(automaton):
    def accepts(word):
        places = [(state, 0) for state in automaton.starts]
        for state, at in places:
            for source, symbol, target in automaton.moves:
                if source == state and word.startswith(symbol, at) and (target, at + len(symbol)) not in places:
                    places.append((target, at + len(symbol)))
        return any((state, len(word)) in places for state in automaton.finals)

    return set(filter(accepts, WORDS))


def drawn(rng, states=("0", "1", "2", "3"), symbols=("a", "b")):
    states = tuple(states[: rng.randint(1, len(states))])
    moves = tuple(
        Arc(*each) for each in product(states, (*symbols, ""), states) if rng.random() < (0.3 if each[1] else 0.1)
    )
    starts = tuple(state for state in states if state == states[0] or rng.random() < 0.15)
    return FiniteAutomaton(states, symbols, moves, starts, frozenset(each for each in states if rng.random() < 0.4))


def typed(automaton):
    return "\n".join(automaton_lines(automaton))


def jflap(body, kind="fa"):
    states = '<state id="0" name="p"><initial/></state><state id="1" name="q"><final/></state>'
    return f"<structure><type>{kind}</type><automaton>{states}{body}</automaton></structure>"


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "δ a b\n→0 {0, 1} ∅\n←1 {} 0",
        "Σ | a | b\n→0 | 0,1 | -\n←1 | - | 0",
        "état | a | b\n-----+---+---\n-> 0 | 0, 1 |\n<- 1 | | 0",
        "| | a | b |\n|---|:-:|---|\n| →0 | 0 1 | |\n| 1* | – | {0} |",
        " | | a | b\n-> | 0 | 0,1 | -\n* | 1 | - | 0",
        "Q\\Σ\ta\tb\n>0\t0,1\t-\n*1\t-\t0 // back",
        "  | a b\n->0 | {0 1} -\n*1 | - 0",
        ENDS + "δ a b\n0 0,1 -\n1 - 0",
        ENDS + "a b\n0: 0,1 -\n1: - 0",
        ENDS + "0 a 0\n0 a 1\n1 b 0",
        "État initial : 0\nétats finaux : {1}\n0 -a-> 0, 1\n1--b-->0",
        "Q = {0, 1}\nΣ = {a, b}\nI = {0}\nF = {1}\nδ(0, a) = {0, 1}\nδ(1,b)=0\nδ(1, a) = ∅",
        ENDS + "# moves\n(0, a, 0), (0, a, 1)\n(1,b,0)",
        ENDS + "transitions:\n0, a -> 0\n0 a → 1\n1 -> 0 : b",
        ENDS + "0 -a-> 0; 0 -a-> 1; 1 -b-> 0",
        "-> 0 -a-> {0,1}\n* 1 -b-> 0",
    ],
)
def test_each_spelling_gives_the_same_automaton(text):
    found = read(text)
    assert (set(found.moves), found.starts, found.finals, found.symbols) == (MOVES, ("0",), {"1"}, ("a", "b"))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "no start state"),
        ("a b\n->0 1\n*1 0", 2, "one cell for each"),
        ("a b\n->0 1 2\n*1 0 0", 2, "2 has no row"),
        ("a b\n->0 0 0\n*0 0 0", 3, "already has a row"),
        ("a a\n->0 0 0", 1, "already has a column"),
        ("->0 1 0\n*1 0 1", 1, "a table begins"),
        (ENDS + "0 1 a\n1 0 b", 3, "where the symbol goes"),
        (ENDS + "x a b\n0 1 0\n1 0 1", 3, "a table or a list"),
        (ENDS + "0 a 1\n1 b\n1 a 0", 4, "not a move"),
        (ENDS + "0 a-z 1", 3, "not one symbol"),
        (ENDS + "0 -a+b-> 1", 3, "not one symbol"),
        ("start 0\nfinal 1\n0 a 1", 1, "colon"),
        ("start: 0\nfinal 1 2\n0 a 1", 2, "colon"),
        ("start: 0\nfinal: q1\n0 a 1", 2, "no state q1"),
        (ENDS + "alphabet: a\n0 b 1", 4, "not in the alphabet"),
    ],
)
def test_what_could_be_misread_is_refused(text, line, words):
    with pytest.raises(SpecError, match=words) as caught:
        read(text)
    assert caught.value.diagnostics[0].line == line


def test_sets_may_name_the_states():
    found = read("a b\n->{0} {1,0} ∅\n*{0, 1} {0,1} {0}\n∅ ∅ ∅")
    assert found.states == ("{0}", "{0,1}", "∅") and found.is_deterministic and found.is_complete


def test_jflap():
    move = "<transition><from>{}</from><to>{}</to><read>{}</read></transition>".format
    assert language(read(jflap(move(0, 1, "ab") + move(1, 0, "")), "x.jff")) == {"ab", "abab"}
    for text, words in (
        (jflap("", "turing"), "type turing"),
        (jflap(move(0, 7, "a")), "no state 7"),
        ('<!DOCTYPE s [<!ENTITY e "a">]>' + jflap(move(0, 1, "&e;")), "not expanded"),
        (jflap("<state>"), "well-formed"),
    ):
        with pytest.raises(SpecError, match=words):
            read(text, "x.jff")


def test_a_printed_table_reads_back_whatever_its_names():
    rng = random.Random(1)
    names = [*'aqQδε∅-*|,"#{ \n+.(/\\', "//", "start", "état", "{0,1}", "a b", "->", "eps", "q'", "F", "1"]
    for _ in range(300):
        automaton = drawn(rng, rng.sample(names, 3), tuple(rng.sample(names, rng.randint(0, 3))))
        back = read(typed(automaton))
        assert set(back.moves) == set(automaton.moves), typed(automaton)
        assert replace(back, moves=()) == replace(automaton, moves=())


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.long)])
def test_constructions_and_round_trips(quick, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        automaton, other = drawn(rng), drawn(rng)
        words, files = language(automaton), {"x.fa": typed(automaton), "y.fa": typed(other)}
        dfa = read(quick("transform", "x.fa", "--determinise", "--steps", files=files).stdout)
        assert dfa.is_deterministic and language(dfa) == words
        complete = read(quick("transform", "x.fa", "--minimize", "--complete").stdout)
        assert complete.is_complete and complete.is_deterministic and language(complete) == words
        assert language(read(quick("transform", "x.fa", "--complement").stdout)) == set(WORDS) - words
        expression = quick("transform", "x.fa", "--regex").stdout.strip().replace("ε", "()").replace("∅", "(?!)")
        assert {word for word in WORDS if re.fullmatch(expression, word)} == words
        right = quick("transform", "x.fa", "--grammar").stdout
        left = re.sub(r"\b([ab]) (\w+)", r"\2 \1", right)
        for grammar, expected in ((right, words), (left, {word[::-1] for word in words})):
            assert language(read(quick("transform", "x.g", "--automaton", files={"x.g": grammar}).stdout)) == expected
        assert "exact" in quick("compare", "x.g", "x.fa", files={"x.g": right}).stdout
        found = json.loads(quick("compare", "x.g", "y.fa", "--format", "json").stdout)
        if differing := words ^ language(other):
            witness = "".join(found["witness"])
            assert witness in differing and len(witness) == min(map(len, differing))
            assert found["only_in"] == ("x.g" if witness in words else "y.fa")
        else:
            assert found["witness"] is None or len(found["witness"]) > 5
        word = rng.choice(sorted(words) + WORDS[:7])
        assert quick("parse", "x.fa", "-e", word, "--trace").returncode == (0 if word in words else 1)


def test_compare_is_exact_past_any_length(quick, as_json):
    files = {"x.l": "%%\na{0,30} ;\n", "x.g": "S -> a S | ε", "y.l": "%%\n[a-c]+ ;\n", "y.g": "S -> a S b | a | b"}
    assert as_json("compare", "x.l", "x.g", files=files)["witness"] == ["a"] * 31
    assert as_json("compare", "y.l", "y.g") == {"witness": ["c"], "only_in": "y.l", "checked_up_to": 1, "exact": False}
    assert "neither left-linear nor right-linear" in quick("transform", "y.g", "--automaton").stderr


@pytest.mark.parametrize("form", ["text", "json", "md", "latex", "dot"])
def test_every_format(quick, form):
    for command in ("analyze --steps", "parse --trace -e aba", "transform --complement --steps"):
        result = quick(*command.split(), "x.fa", "--format", form, "--lang", "fr", files={"x.fa": TABLE})
        assert (result.returncode, result.stderr) == (0, "") and result.stdout


@pytest.mark.parametrize("empty", ["𝜖", "𝜆", "\\lambda"])
def test_an_empty_word_pasted_from_a_sheet_is_no_letter(empty):
    assert language(read(f"{ENDS}0 {empty} 1")) == {""}


def test_a_diameter_sign_is_no_move():
    assert read("  a b\n-> 0 1 ⌀\n* 1 ⌀ ⌀").moves == (Arc("0", "a", "1"),)


def test_the_whole_alphabet_is_a_symbol_only_in_quotes():
    with pytest.raises(SpecError, match="Σ is not one symbol"):
        read(ENDS + "0 Σ 1")
    assert read(typed(read(ENDS + '0 "Σ" 1'))).moves == (Arc("0", "Σ", "1"),)
