import json
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import toolkit
from tests.support import SPECS, refusal
from toolkit import Token, Tree

JSON = toolkit.load_parser(SPECS / "json.g", lexer=SPECS / "json.l", method="ll1")
SCALARS = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()


@given(st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner)), st.booleans())
def test_json_gives_the_values_of_the_json_module(value, escaped):
    assert JSON.run(json.dumps(value, ensure_ascii=escaped, indent=1)) == value


def test_every_token_of_a_long_text_is_where_it_says():
    text = json.dumps([{"é" * (n % 50): [n, None]} for n in range(3000)], indent=1, ensure_ascii=False)
    lines = text.split("\n")
    tokens = [item for item in JSON.parse(text).walk() if isinstance(item, Token)]
    assert tokens == list(JSON.lexer.tokens(text))
    assert "".join(token.text for token in tokens) == "".join(text.split())
    assert all(lines[token.line - 1].startswith(token.text, token.column - 1) for token in tokens)


def test_a_tree_has_spans_and_matches_patterns():
    match JSON.parse(' [\n{"a": 1}]'):
        case Tree("value", [Token("["), Tree("value", [_, Tree("member") as member, _]), Token("]")]):
            assert (member.span.text, member.span.line, member.span.column, member.span.end_column) == (
                '"a": 1',
                2,
                2,
                8,
            )
        case other:
            pytest.fail(repr(other))


def test_a_visitor_folds_from_the_leaves():
    class Depth(toolkit.Visitor):
        def visit_value(self, node, children):
            return 1 + max((child for child in children if isinstance(child, int)), default=0)

    assert Depth().visit(JSON.parse("[1, [[2]]]")) == 4


@pytest.mark.long
def test_a_million_items():
    text = "[" + "0," * 999_999 + "0]"
    assert len(JSON.run(text)) == 1_000_000
    assert len(JSON.parse(text).children) == 2_000_001


def test_a_million_items_by_right_recursion():
    tree = toolkit.load_parser("L -> a L | ε").parse("a" * 1_000_000)
    assert tree.span.end == 1_000_000


def test_deep_nesting_parses_prints_pickles_and_is_freed():
    limit = sys.getrecursionlimit()
    text = "[" * 10_000 + "]" * 10_000
    tree = JSON.parse(text)
    assert len(tree.pretty()) < 5_000_000
    assert tree.to_json().count("value") == repr(tree).count("value") == 10_000
    assert pickle.loads(pickle.dumps(tree)) == tree != JSON.parse(text[1:-1])
    assert sum(1 for _ in tree.walk()) == 30_000
    assert len(toolkit.Visitor().visit(tree)) == 3
    assert len(JSON.run(text)) == 1
    del tree
    assert sys.getrecursionlimit() == limit


def test_nesting_past_the_limit_is_a_located_error(monkeypatch):
    monkeypatch.setenv("TOOLKIT_MAX_INPUT_NESTING", "5000")
    assert "nests too deeply" in refusal(JSON.parse, "[" * 20_000).message


def test_threads_share_a_parser():
    texts = ["[" * size + str(size) + "]" * size for size in range(2000, 2040)]
    with ThreadPoolExecutor(8) as pool:
        assert [tree.span.text for tree in pool.map(JSON.parse, texts)] == texts


def test_lexers_parsers_and_errors_pickle():
    copy, lexer = pickle.loads(pickle.dumps((JSON, JSON.lexer)))
    assert copy.run("[1]") == toolkit.load_parser(SPECS / "json.g", lexer=lexer).run("[1]") == [1]
    error = toolkit.InputError(refusal(JSON.parse, "[1 2"))
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_missing_file_is_a_toolkit_error():
    assert "no such file" in refusal(toolkit.load_lexer, "missing.l").message


def test_a_diagnostic_shows_control_characters_and_cuts_long_lines():
    shown = str(refusal(JSON.parse, "[" + "1,\t" * 500 + "\x1b[31m" + " " * 500)).splitlines()
    assert "\x1b" not in "".join(shown) and max(map(len, shown)) < 400
    assert shown[1].index("\\x1b") == shown[2].index("^")
