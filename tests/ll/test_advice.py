"""The advice of a conflict is followed as a user would: from its words, by editing the file or naming the method."""

import random
import re

import pytest

from toolkit.compile.pipeline import Pipeline
from toolkit.text.documents import Document

METHODS = ["ll1", "slr", "lalr", "lr1", "glr"]
BETWEEN = """%left "and"\n%nonassoc "between"\n%%
e : e "and" e | e "between" e "and" e %prec "between" | "x" ;"""
BODIES = [
    "e '+' e", "e '*' e", "'-' e", "e '!'", "e op e", "e e", "'i' e", "'i' e 'l' e", "e '?' e ':' e", "'(' e ')'",
    "e 'b' e '+' e", "'[' e+ % ',' ','? ']'", "a 'x'", "b 'y'", "'c' a 'y'", "'c' b 'x'", "'<' a '>'", "'<' b '>'",
]  # fmt: skip
PARTS = ["'p'", "'p' | '{' @ '}'"]
DECLARATIONS = ["", "", "%left '+'\n", "%precedence '*'\n", "%right '-'\n%nonassoc '+'\n"]


def conflicts(text, method):
    found = Pipeline(grammar_file=Document(text, "g.g"), chosen_method=method).decisions.diagnostics
    return [each for each in found if "conflict" in each.message]


def advised(text, method):
    return [each for each in conflicts(text, method) if each.help]


def random_grammar(seed):
    rng = random.Random(seed)
    bodies, part = rng.sample(BODIES, rng.randint(1, 4)), rng.choice(PARTS)
    rules = f"e : {' | '.join(bodies)} | 'n' ;\nop : '/' | '^' ;\n"
    return f"{rng.choice(DECLARATIONS)}%%\n{rules}a : {part.replace('@', 'a')} ;\nb : {part.replace('@', 'b')} ;\n"


def ranked(text, help):
    for tokens in re.findall(r"as in  %left (.*)", help):
        text = text.replace("%%", f"%left {tokens}\n%%")
    for token, body in re.findall(r"write  %prec (\S+)  at the end of  e → (.*)", help):
        text = re.sub(rf"([:|] {re.escape(body)}) \|", rf"\1 %prec {token} |", text)
    return text


def follow_all(text, method):
    """Gives the kinds of advice that it has followed."""
    found, kinds = advised(text, method), set()
    if not found:
        return kinds
    (simplest,) = {re.search(r"--method (\w+), which takes .* no simpler", each.help)[1] for each in found}
    assert not conflicts(text, simplest), text
    assert all(conflicts(text, each) for each in METHODS[: METHODS.index(simplest)]), text
    for each in found:
        if expect := re.search(r"%expect \d+", each.help):
            assert not conflicts(f"{expect[0]}\n{text}", method), text
            kinds.add("%expect")
    operators = [each for each in found if "%left" in each.help or "%prec" in each.help.partition("to try")[2]]
    if operators:
        left = advised(ranked(text, operators[0].help), method)
        assert len(left) <= len(found) - len(operators), text
        kinds.add("%left")
    return kinds | {simplest}


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 30), marks=pytest.mark.long)])
def test_random_grammars(seeds):
    kinds = {kind for seed in seeds for method in ("ll1", "lalr") for kind in follow_all(random_grammar(seed), method)}
    assert kinds >= {"%left", "glr"}


@pytest.mark.parametrize(
    ("rules", "method", "kinds"),
    [
        ("s : 'i' s | 'i' s 'l' s | 'n' ;", "ll1", {"%expect", "glr"}),
        ("s : 'i' s | 'i' s 'l' s | 'n' ;", "lr1", {"%expect", "glr"}),
        ("e : e op e | 'n' ; op : '+' | '*' ;", "lalr", {"%left", "glr"}),
        ("s : l ','? ; l : 'x'+ % ',' ;", "lalr", {"ll1"}),
        ("s : a | b ; a : 'a' a 'b' | '0' ; b : 'a' b 'b' 'b' | '1' ;", "ll1", {"slr"}),
        (
            "s : a | b | 'z' c 'b' | 'z' '2' 'y' | c 'y' ; a : 'a' a 'b' | '0' ; b : 'a' b | '1' ; c : '2' ;",
            "slr",
            {"lalr"},
        ),
        (
            "s : a | b | 'u' c 'x' | 'u' d 'y' | 'v' c 'y' | 'v' d 'x' ;"
            "a : 'a' a 'b' | '0' ; b : 'a' b | '1' ; c : '2' ; d : '2' ;",
            "lalr",
            {"lr1"},
        ),
    ],
)
def test_each_kind_of_advice(rules, method, kinds):
    assert follow_all(f"%%\n{rules}", method) == kinds


def test_a_wrong_expect_is_part_of_the_advice():
    (found,) = (each for each in conflicts("%expect 3\n%%\ns : a | 'x' ; a : 'x' ;", "lalr") if "to try" in each.help)
    assert "--method glr, which takes this grammar once %expect is taken out" in found.help


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_a_prec_that_is_there_is_not_advised(method):
    assert follow_all(BETWEEN, method) == {"glr"}


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize("rules", ["E -> E + E | n", "E -> E plus E | n", "%inline op\ne ::= e op e | 'n'\nop ::= '+'"])
def test_course_notation_is_advised_a_precedence_that_works(rules, method):
    def told(text):
        diagnostics = Pipeline(None, Document(text, "x.g"), method).decisions.diagnostics
        return "\n".join(each.help or "" for each in diagnostics if each.severity != "note")

    declaration = re.search("%left .*", told(rules))[0]
    assert not told(f"{declaration}\n{rules}")
