"""Python 3.11.2, which Debian ships, is wrong about a possessive repeat of a group. Write `(?>(?:...)*)` instead."""

import ast
import re

import pytest

from tests.support import ROOT


def repeats_a_group_possessively(pattern):
    bare = re.sub(r"\\.", "x", pattern)  # an escaped bracket is only a character,
    bare = re.sub(r"\[[^\]\n]+\]", "x", bare)  # and so is one in a class
    return bool(re.search(r"\)(?:[*+?]|\{\d*,?\d*\})\+", bare))


def own_files(pattern):
    return [path for folder in ("toolkit", "examples") for path in (ROOT / folder).rglob(pattern)]


def own_strings():
    """Each string of the Python code, and each line of the Lark grammars, with its place."""
    for path in own_files("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield f"{path}:{node.lineno}", node.value
    for path in own_files("*.lark"):
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            yield f"{path}:{number}", line


@pytest.mark.parametrize("pattern", ["(a)*+", "(?:a|b)++c", "(a)?+", "(a){2,}+", r"(\\)*+", r"[\]](a)*+[b]", ")*+"])
def test_the_faulty_form_is_seen(pattern):
    assert repeats_a_group_possessively(pattern)


@pytest.mark.parametrize("pattern", ["(?>(?:a)*)", "a*+", "(a)+", r"\)*+", "[|;)*+?]"])
def test_other_forms_pass(pattern):
    assert not repeats_a_group_possessively(pattern)


def test_no_pattern_of_ours_has_it():
    assert own_files("*.lark")
    assert [place for place, text in own_strings() if repeats_a_group_possessively(text)] == []
