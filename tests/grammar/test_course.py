"""The worked examples of specs/course, against answers computed from the definitions."""

import json
from pathlib import Path

import pytest

import toolkit
from tests.support import SPECS
from toolkit.ll.table import build_ll_table
from toolkit.spec.grammar_reader import read_grammar
from toolkit.views.grammar import analysis_json
from toolkit.workbench.verdict import verdict_of

EXPECTED = json.loads(Path(__file__).with_name("expected.json").read_text("utf-8"))


def analysis(name):
    spec = read_grammar(toolkit.read(SPECS / "course" / f"{name}.g"))
    table = build_ll_table(spec.lowered.grammar)
    return analysis_json(spec, table, verdict_of(table, spec.lowered.written_rule))


@pytest.mark.parametrize("name", EXPECTED)
def test_sets_and_table(name):
    found = analysis(name)
    for key in ("nullable", "first", "follow", "table", "ll1"):
        assert found[key] == EXPECTED[name][key]


@pytest.mark.parametrize("name", [name for name in EXPECTED if EXPECTED[name]["ll1"]])
def test_words(name):
    parser = toolkit.load_parser(SPECS / "course" / f"{name}.g")
    for word in EXPECTED[name]["in_language"]:
        leaves = [item.text for item in parser.parse(word).walk() if isinstance(item, toolkit.Token)]
        assert "".join(leaves) == word.replace(" ", "")
    for word in EXPECTED[name]["not_in_language"]:
        with pytest.raises(toolkit.InputError):
            parser.parse(word)


def test_the_draft_of_canada_has_29_conflicting_cells():
    found = analysis("canada_draft")
    expected = json.loads(Path(__file__).with_name("canada_draft.json").read_text("utf-8"))
    for key in ("nullable", "first", "follow"):
        assert found[key] == expected[key]
    heads = [head for head, row in found["table"].items() for rules in row.values() if len(rules) > 1]
    assert (len(heads), set(heads)) == (29, {"expr", "expr1", "instr", "acces1"})
