"""The .output file."""

import re
import subprocess

import pytest

from toolkit import Document
from toolkit.compile.pipeline import Pipeline
from toolkit.views.lr.listing import lr_listing

GRAMMAR = """\
%token N IF ELSE SPARE
%nonassoc '<'
%left '+'
%%
s : IF s | IF s ELSE s | e | twin ';' | other ';' | nothing '!' ;
e : e '+' e | e '<' e | N ;
twin : '?' ;
other : '?' ;
nothing : ;
"""
EVERYTHING = ("itemsets", "lookaheads", "solved", "counterexamples")


def listing(*things):
    pipeline = Pipeline(None, Document(GRAMMAR, "g.y"), wants_c=True)
    return "\n".join(lr_listing(pipeline.grammar.get(), pipeline.lr_table.get(), things)) + "\n"


@pytest.mark.parametrize(
    "part",
    [
        "Rules that the parser never uses\n    11 other → '?'\n",
        "Tokens that no rule uses\n    SPARE\n",
        "State 0\n    0 $accept → • s $end\n    12 nothing → •\n\n",
        "    ELSE  [reduce 1]\n    otherwise  reduce 1\n",
        "    ';'  [reduce 11]\n    otherwise  reduce 10\n",
        "    '<'  error, by %nonassoc\n    otherwise  reduce 8\n",
        "    0 $accept → s $end •\n\n    accept\n",
    ],
)
def test_what_is_always_listed(part):
    assert part in listing()


@pytest.mark.parametrize(
    ("thing", "part"),
    [
        ("itemsets", "    9 e → • N\n"),
        ("lookaheads", "    1 s → IF s •  [ELSE $end]\n"),
        ("solved", "precedence settles rule 8 against '+': shift\n"),
        ("counterexamples", "the grammar is ambiguous"),
    ],
)
def test_what_is_listed_on_request(thing, part):
    assert part in listing(thing)
    assert part not in listing(*(each for each in EVERYTHING if each != thing))


@pytest.mark.parametrize(("flag", "things"), [("-v", ()), ("--report=all", EVERYTHING)])
def test_it_has_the_states_and_conflicts_of_bison_in_no_more_room(need, tmp_path, flag, things):
    need("bison")
    (tmp_path / "g.y").write_text(GRAMMAR)
    subprocess.run(["bison", flag, "g.y"], cwd=tmp_path, check=True, capture_output=True)
    ours, theirs = listing(*things), (tmp_path / "g.output").read_text()
    for fact in r"(?m)^(State) \d+$", r"State \d+ conflicts: (.*)":
        assert sorted(re.findall(fact, ours)) == sorted(re.findall(fact, theirs))
    assert len(ours) <= len(theirs)
