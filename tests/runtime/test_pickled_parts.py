"""A pickled or copied token or subtree keeps its place, and no more of the input than it needs."""

import copy
import pickle
import random

import pytest

import toolkit
from tests.support import SPECS
from toolkit import Diagnostic, Token, Tree

RECORDS = ",\n".join(f'  {{"é{number}": [{number}, true,\n null]}}' for number in range(300))
TEXT = "\n" * 3000 + f"[{RECORDS}, [{', '.join(map(str, range(300)))}]]" + " " * 3000


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


def facts(item):
    span = item.span
    value = getattr(item, "value", None)
    place = span.start, span.end, span.line, span.column, span.end_line, span.end_column
    return value, place, span.text, str(Diagnostic("here", span))


def all_facts(item):
    return list(map(facts, item.walk() if isinstance(item, Tree) else [item]))


@pytest.fixture(scope="module", params=["ll1", "lalr"])
def tree(request):
    return toolkit.load_parser(SPECS / "json.g", SPECS / "json.l", request.param).parse(TEXT)


@pytest.mark.parametrize("travel", [through_pickle, copy.deepcopy])
def test_a_part_keeps_its_place_and_little_else(tree, travel):
    parts = [each for each in tree.walk() if len(each.span.text) < 100]
    for part in random.Random(1).sample(parts, 100):
        moved = travel(travel(part))
        assert moved == part and all_facts(moved) == all_facts(part)
        assert len(pickle.dumps(moved)) < 2500 and len(pickle.dumps(part)) < 2500
        if travel is copy.deepcopy:
            assert moved.span.document is part.span.document
        else:
            assert len(moved.span.document.text) < 800


@pytest.mark.parametrize("travel", [through_pickle, copy.deepcopy, copy.copy])
def test_a_whole_tree_stays_whole(tree, travel):
    moved = travel(travel(tree))
    assert [(each.span.start, each.span.end) for each in moved.walk()] == [each.span[1:] for each in tree.walk()]
    (document,) = {each.span.document for each in moved.walk()}
    assert moved == tree and document.text == TEXT


def test_tokens_share_their_excerpts_and_none_passes_for_the_whole(tree):
    tokens = [each for each in tree.walk() if isinstance(each, Token)]
    moved = through_pickle(tokens)
    assert sum(map(len, {each.span.document for each in moved})) < 5 * len(TEXT)
    assert copy.copy(tokens[5]).span == tokens[5].span
    span = Tree("ends", [moved[0], moved[-1]]).span
    for name in ("text", "end_line"):
        with pytest.raises(ValueError, match="left out"):
            getattr(span, name)
    assert through_pickle(Tree("ends", [tokens[0], tokens[-1]])).span.text == TEXT.strip()
