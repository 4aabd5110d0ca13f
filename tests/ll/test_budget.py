"""The rewriting ends on any grammar, and its bound refuses none that is merely large."""

import pytest

import toolkit
from tests.support import refusal
from tests.support.random_grammars import spec_of
from toolkit.grammar.budget import Budget, Exhausted
from toolkit.ll.predictive import build_predictive_parser
from toolkit.ll.rewriting import passes

RUNAWAY = "s : 'b' | 'b'* (s | s) ;"


def predictive(text):
    return build_predictive_parser(spec_of(text).lowered)


@pytest.mark.parametrize(
    "grammar",
    [RUNAWAY, "s : 'a' | s? (s | s | s)+ 'a' ;", "s : 'a' | t* t ; t : 'a' | (s | t)* s ;"],
)
@pytest.mark.long
def test_a_grammar_that_grows_without_end_is_a_conflict(grammar):
    assert "conflict" in refusal(toolkit.load_parser, grammar).message
    assert len(predictive(grammar).table.grammar.rules) < 500


def test_a_runaway_leaves_enough_for_the_other_rules():
    others = "e : e '+' e | call '!' | 'n' ; call : 'n' '(' ')' ;"
    parser = predictive(f"%left '+'\n%%\ntop : '1' s | '2' e ; {RUNAWAY} {others}")
    assert {parser.marked.origins[conflict.head].owner for conflict in parser.conflicts} == {"s"}


def test_many_rules_may_each_open_a_long_list():
    keywords = " | ".join(f"'k{n}'" for n in range(200))
    top = " | ".join(f"'s{n}' s{n}" for n in range(60))
    statements = "".join(f"s{n} : name '=' name ',' name ';' | 'k0' '!' ;" for n in range(60))
    assert not predictive(f"top : {top} ; {statements} name : {keywords} ;").conflicts


@pytest.mark.parametrize(
    ("name", "grammar"),
    [
        ("remove_left_recursion", "e : e '+' 'n' | 'n' ;"),
        ("factor_prefixes", "s : a '+' 'n' | 'n' '-' ; a : 'n' ;"),
        ("copy_operands", "%left '+'\n%%\ne : e '+' e | 'n' ;"),
    ],
)
def test_a_pass_that_cannot_pay_leaves_a_conflict(name, grammar, monkeypatch):
    assert not predictive(grammar).conflicts
    original = getattr(passes, name)
    monkeypatch.setattr(passes, name, lambda marked, _, **rest: original(marked, Budget(0), **rest))
    assert predictive(grammar).conflicts


def test_half_of_a_budget_cannot_use_up_the_whole():
    whole = Budget(10)
    half = whole.half()
    half.spend(4)
    with pytest.raises(Exhausted):
        half.spend(100)
    whole.spend(6)
    with pytest.raises(Exhausted):
        whole.spend(1)
