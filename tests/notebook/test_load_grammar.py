"""`load_grammar` against the textbook, and against `analyze`."""

import copy
import json
import pickle

import pytest

import toolkit
from tests.support import ROOT

EXPRESSIONS = ROOT / "specs/course/expr_ll1.g"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("course.g", "S -> a S b | A\nA -> c A | ε\n"),
        ("conflicts.g", "E -> E + E | a | a b\nU -> u U\n"),
        ("ebnf.g", "list : '[' (NUM (',' NUM)*)? ','? ']' ;\n"),
        ("c.y", "%{\n#include <stdio.h>\n%}\n%token N\n%left '+'\n%%\ne : e '+' e { puts(\"+\"); } | N ;\n"),
    ],
)
def test_each_key_of_analyze_is_an_attribute(name, text, quick, tmp_path):
    (path := tmp_path / name).write_text(text, "utf-8")
    expected = json.loads(quick("analyze", str(path), "--method", "ll1", "--steps", "--format", "json").stdout)
    for spec in (path, str(path), text):
        grammar = toolkit.load_grammar(spec, quiet=True)
        assert {key: getattr(grammar, key) for key in expected} == expected


def test_the_sets_are_the_textbooks():
    grammar = toolkit.load_grammar("S -> A B c\nA -> a | ε\nB -> b | ε")
    assert grammar.nullable == ["A", "B"] and grammar.ll1
    assert grammar.first == {"S": ["a", "b", "c"], "A": ["a"], "B": ["b"]}
    assert grammar.follow == {"S": ["$"], "A": ["b", "c"], "B": ["c"]}
    assert grammar.table["A"] == {"a": [2], "b": [3], "c": [3]}


def test_it_and_its_data_can_be_stored():
    grammar = toolkit.load_grammar(EXPRESSIONS)
    assert b"toolkit.notebook" not in pickle.dumps([grammar, grammar.table, grammar.rules])
    assert pickle.loads(pickle.dumps(grammar)).table == grammar.table == json.loads(json.dumps(grammar.table))
    assert type(copy.deepcopy(grammar.first)) is dict


def test_changed_data_is_not_shown_as_it_was():
    grammar = toolkit.load_grammar("S -> a")
    grammar.first["S"].append("b")
    assert grammar.first._repr_html_() is None


def test_a_parser_is_made_of_it_and_of_its_lexer():
    grammar = toolkit.load_grammar(ROOT / "specs/calc.g", ROOT / "specs/calc.l")
    assert toolkit.load_parser(grammar, method="lalr").run("2 * (3 + 4)") == [14]


@pytest.mark.parametrize("spec", ["s : ( ;", ROOT / "specs/calc.l", ROOT / "missing.g"])
def test_what_is_no_grammar_is_refused_at_once(spec):
    with pytest.raises(toolkit.ToolkitError):
        toolkit.load_grammar(spec)
