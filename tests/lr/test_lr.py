"""The four methods on textbook grammars and against the definitions; LR parsers beside the LL(1) ones."""

import json
import pickle
import random
from itertools import product

import pytest

import toolkit
from tests.support import ROOT, SPECS
from tests.support.random_grammars import random_rules, spec_of, text_of
from toolkit.grammar.forest import build_forest
from toolkit.lr.productions import augment
from toolkit.lr.table import METHOD_NAMES, build_lr_table
from toolkit.workbench.traces import lr_trace as machine

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
ASSIGNMENTS = "S -> L = R | R\nL -> * R | id\nR -> L\n"
ONLY_LR1 = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n"


@pytest.mark.parametrize(
    ("text", "least", "states"),
    [("S -> ( S ) | x\n", "lr0", 7), (EXPRESSIONS, "slr", 13), (ASSIGNMENTS, "lalr", 11), (ONLY_LR1, "lr1", 15)],
)
def test_classes(text, least, states, as_json):
    found = as_json("analyze", "g.g", "--method", least, files={"g.g": text})
    assert (found["state_count"], found["conflicts"]) == (states, {"shift_reduce": 0, "reduce_reduce": 0})
    assert found["classes"] == {
        name: index >= list(METHOD_NAMES).index(least) for index, name in enumerate(METHOD_NAMES)
    }
    assert as_json("analyze", "g.g")["classes"] == found["classes"]


def test_the_table_of_the_dragon_book(as_json):
    found = as_json("analyze", "g.g", "--method", "slr", files={"g.g": EXPRESSIONS})
    assert found["action"][2] == {"+": ["r2"], "*": ["s7"], ")": ["r2"], "$": ["r2"]}
    assert (found["action"][1]["$"], found["goto"][6]) == (["acc"], {"T": 9, "F": 3})


@pytest.mark.parametrize(("text", "method", "advice"), [(ASSIGNMENTS, "slr", "ll1"), (ONLY_LR1, "lalr", "ll1")])
def test_a_conflict_names_the_method_that_has_none(text, method, advice, quick):
    result = quick("check", "g.g", "--method", method, files={"g.g": text})
    assert (result.returncode, f"to try: --method {advice}" in result.stderr) == (1, True)
    assert quick("check", "g.g", "--method", advice).returncode == 0


def test_an_ll1_conflict_says_that_lalr_has_none(quick):
    files = {"g.g": "S -> A | B\nA -> a A b | 0\nB -> a B b b | 1\n"}
    assert "--method slr, which takes" in quick("check", "g.g", files=files).stderr
    assert "--method lalr takes it" in quick("analyze", "g.g").stdout


def test_a_conflict_shows_both_readings(quick):
    errors = quick("check", "g.y", files={"g.y": "%%\ns : 'i' s | 'i' s 'e' s | 'x' ;\n"}).stderr
    assert all(each in errors for each in ["i i x • e x", "[s: i [s: i s • e s]]", "[s: i [s: i s •] e s]"])
    assert quick("parse", "g.y", "-e", "iixex").returncode == 0


def test_random_grammars_against_the_definitions():
    """LALR is LR(1) with equal cores merged, and a table with no conflict accepts the language."""
    words = [word for size in range(5) for word in product("ab", repeat=size)]
    for seed in range(300):
        spec = spec_of(text_of(random_rules(seed)))
        productions = augment(spec.lowered)
        if not productions.grammar.rules:
            continue
        tables = {method: build_lr_table(productions, method) for method in METHOD_NAMES}
        merged, lalr = {}, tables["lalr"]
        for state in tables["lr1"].states:
            for item, lookaheads in state.items.items():
                merged[frozenset(state.items), item] = merged.get((frozenset(state.items), item), 0) | lookaheads
        found = lalr.relations.of_every_item().items()
        assert {(frozenset(lalr.states[n].items), item): each for (n, item), each in found} == {
            key: each for key, each in merged.items() if each
        }
        language = {word for word in words if build_forest(spec.lowered.grammar, word).accepts}
        for table in tables.values():
            accepted = {word for word in words if machine.run(table, word)[-1].action == "accept"}
            assert accepted <= language if table.conflicts else accepted == language


@pytest.mark.long
def test_any_input_ends_in_a_tree_or_a_located_error():
    rng = random.Random(0)
    for seed in range(150):
        try:
            parser = toolkit.load_parser(text_of(random_rules(seed)), method=list(METHOD_NAMES)[seed % 4])
        except toolkit.SpecError:
            continue
        for word in ("".join(rng.choices("ab", k=rng.randrange(9))) for _ in range(12)):
            try:
                tree = parser.parse(word)
            except toolkit.InputError as error:
                assert error.diagnostics[0].line == 1
                tree = error.tree if set(word) <= set(text_of(random_rules(seed))) else None
            assert not tree or "".join(each.text for each in tree.walk() if isinstance(each, toolkit.Token)) == word


@pytest.mark.parametrize("grammar", ["canada.g", "canada_natural.g"])
def test_both_families_build_the_same_trees(grammar):
    ll, lr = (toolkit.load_parser(SPECS / grammar, SPECS / "canada.l", method) for method in ("ll1", "lalr"))
    for path in (ROOT / "examples/canada/programs").glob("*.adb"):
        assert lr.parse(toolkit.read(path)).to_json() == ll.parse(toolkit.read(path)).to_json()


@pytest.mark.parametrize("method", ["slr", "lalr", "lr1"])
def test_values_errors_and_pickling(method):
    parser = pickle.loads(pickle.dumps(toolkit.load_parser(SPECS / "json.g", SPECS / "json.l", method)))
    text = '{"a": [1, 2.5, [], {}], "b": {"c": null}}'
    assert parser.run(text) == json.loads(text)
    assert len(parser.run("[" * 100_000 + "]" * 100_000)) == 1
    with pytest.raises(toolkit.InputError) as error:
        parser.run('{"a": [1 2], "b": 3, "c": 4,\n"d" 5}')
    assert [each.message.split(":")[0] for each in error.value.diagnostics] == ["missing ',' after '1'", "missing '"]


@pytest.mark.parametrize("text", ["", "a", "b c c", "a b d e , d e !", "x y y", "x z y"])
def test_ebnf_values_and_locations_are_those_of_ll1(text):
    grammar = """
        s : 'a'? 'b'? 'c'* ('d' 'e')* % ',' t   { $$ = $1, $2, $3, $4, $5, [each.text for each in (@1, @3, @4, @$)] }
          | 'x' 'z'? { $$ = $1, $2, @1.text } ('y' { $$ = 1 })+   { $$ = $2, $3, $4 } ;
        t : '!' | ;"""
    assert toolkit.load_parser(grammar, method="lalr").run(text) == toolkit.load_parser(grammar).run(text)


def test_an_end_that_the_grammar_spells():
    parser = toolkit.load_parser("Z -> S $\nS -> a S b | ε\n", method="slr")
    assert parser.parse("ab$") == parser.parse("ab") == toolkit.load_parser("Z -> S $\nS -> a S b | ε\n").parse("ab")
    with pytest.raises(toolkit.InputError):
        parser.parse("a$b")


STATEMENTS = """%%
    l : %empty { $$ = [] } | l s { $$.append($2) } | l 'q' { YYACCEPT } | l 'k' { YYABORT } ;
    s : 'a' 'b'? ';' | error ';' { yyerrok; $$ = @1.text, yynerrs } | 'n' ';' { yyerror("no"); YYERROR } ;
"""


def test_error_rules_report_and_go_on(capsys):
    parser = toolkit.load_parser(STATEMENTS, method="lalr")
    assert parser.run("a; aab; ?; n;; a; q;;") == ["a", ("aab", 1), ("?", 2), ("n;", 3), "a"]
    errors = [line for line in capsys.readouterr().err.splitlines() if "error" in line]
    assert errors[0] == "<input>:1:5: error: unexpected 'a'; expected 'b' or ';'"
    assert (len(errors), errors[2]) == (3, "<input>:1:13: error: no")


@pytest.mark.parametrize(("text", "message"), [("a; k", "an action stops"), ("a; b", "unexpected 'b'")])
def test_giving_up_raises(text, message):
    with pytest.raises(toolkit.InputError, match=message):
        toolkit.load_parser(STATEMENTS, method="lalr").run(text)


def test_the_trace(quick, as_json):
    arguments = "parse", "g.g", "-e", "id*id", "--trace", "--method", "slr"
    steps = as_json(*arguments, files={"g.g": EXPRESSIONS})["steps"]
    assert [step["rule"] or step["action"] for step in steps] == ["shift", 6, 4, "shift", "shift", 6, 3, 2, "accept"]
    assert "0 T 2 * 7 id 5" in quick(*arguments).stdout
    result = quick("parse", "g.g", "-e", "id id", "--trace", "--method", "lalr", "--lang", "fr")
    assert (result.returncode, "(5, id)" in result.stdout) == (1, True)


@pytest.mark.parametrize("form", ["text", "md", "latex", "dot"])
@pytest.mark.parametrize("method", METHOD_NAMES)
def test_every_format(method, form, quick):
    result = quick("analyze", "dangling_else.g", "--method", method, "--format", form, "--steps", "--lang", "fr")
    assert (result.returncode, METHOD_NAMES[method] in result.stdout) == (0, True)
