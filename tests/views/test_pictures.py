import random
import re
import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

import toolkit
from tests.support import ROOT, SPECS
from tests.views.test_formats import FILES, ODD, label
from toolkit.views.pictures.canvas import Framing, text_width
from toolkit.views.pictures.trees import draw_tree

SVG = "{http://www.w3.org/2000/svg}"
CANADA = [SPECS / "canada.l", SPECS / "canada.g"]
QUEENS = [*CANADA, ROOT / "examples/canada/programs/queens.adb"]
WORDS = {"w.l": "%%\nif  return IF\n[a-z]+  return ID\n[-+*/]  return OP\n"}


def texts(svg):
    return [
        each.text.replace("\xa0", " ").strip() for each in ElementTree.fromstring(svg).iter(SVG + "text") if each.text
    ]


@pytest.fixture
def drawn(quick):
    def draw(*arguments, **keywords):
        result = quick(*arguments, "--format", "svg", **keywords)
        assert result.returncode == 0 and result.stdout.isascii(), result.stderr
        return texts(result.stdout)

    return draw


def test_automata_show_classes_and_rules(drawn, need):
    need("dot")
    assert {"NFA", "DFA", "Minimal DFA"} <= set(drawn("analyze", "w.l", files=WORDS))
    minimal = drawn("analyze", "w.l", "--automaton", "minimal")
    assert {"[a-hj-z]", "[*+\\-/]", "1. if", "2. [a-z]+"} <= set(minimal) and "ε" not in minimal
    assert "1. if" not in drawn("analyze", "w.l", "--rules", "2-3")


def test_the_lr_automaton_has_each_state_and_item(drawn, as_json, need):
    need("dot")
    arguments = "analyze", "expr_g3.g", "--method", "slr"
    states, shown = as_json(*arguments)["states"], drawn(*arguments)
    assert {str(number) for number in range(len(states))} <= set(shown)
    assert sorted(item["text"] for state in states for item in state["items"]) == sorted(
        each.removeprefix("↳ ") for each in shown if "•" in each
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ["derive", "odd.g", "-e", " ".join(ODD), "--limit", 1, "--whole"],
        ["analyze", "odd.g", "--graph", "first"],
        ["analyze", "odd.g", "--railroad"],
    ],
    ids=label,
)
def test_each_symbol_shows_as_itself(arguments, drawn, need):
    need("dot")
    assert set(ODD) <= set(drawn(*arguments, files=FILES))


@pytest.mark.parametrize(
    "arguments",
    [
        ["parse", *QUEENS],
        ["analyze", CANADA[0], "--automaton", "dfa"],
        ["analyze", CANADA[1], "--method", "lalr"],
        ["analyze", CANADA[1], "--graph", "follow"],
        ["pda", CANADA[1]],
        ["analyze", "many.g", "--railroad"],
    ],
    ids=label,
)
def test_a_large_picture_is_cut_down_and_its_advice_works(arguments, drawn, quick, need):
    need("dot")
    cut = drawn(*arguments, files={"many.g": "".join(f"A{n} -> a A{n + 1} | b\n" for n in range(50))})
    part = re.findall(r"--part ([^ ;]+)", " ".join(cut))[-1]
    assert len(cut) < 400 and drawn(*arguments, "--part", part) != cut
    refusal = quick(*arguments, "--format", "svg", "--part", "nothing")
    assert refusal.returncode == 2 and "there is no part nothing" in refusal.stderr


def test_a_whole_tree_has_every_token(drawn, as_json):
    tokens = {each["text"] for each in as_json("tokens", QUEENS[0], QUEENS[2])}
    assert tokens <= set(drawn("parse", *QUEENS, "--whole"))
    assert drawn("parse", *QUEENS, "--part", "instr:16")[:2] == ["instr", "if"]


@pytest.mark.parametrize("text", ["[" * 3000 + "]" * 3000, "[" + "1," * 3000 + "1]"], ids=["deep", "wide"])
def test_an_extreme_tree_stays_small(text, drawn):
    arguments = "parse", SPECS / "json.l", SPECS / "json.g", "-e", text
    cut = drawn(*arguments)
    assert 20 < len(cut) < 150 and drawn(*arguments, "--part", re.findall(r"--part (\S+)", cut[-1])[0]) != cut


def test_derive_says_how_many_trees_there_are(drawn):
    assert "n + n + n + n has 5 trees." in drawn("derive", "expr_g1.g", "-e", "n+n+n+n", "--limit", 2)


@pytest.mark.parametrize("seed", range(10))
def test_labels_of_a_tree_stay_apart_and_inside(seed):
    rng = random.Random(seed)

    def tree(depth):
        word = "x" * rng.randint(1, 12)
        if not depth or (depth < 4 and rng.random() < 0.3):
            return toolkit.Token(word, word)
        return toolkit.Tree(word, [tree(depth - 1) for _ in range(rng.randint(1, 4))])

    picture = draw_tree(tree(5), Framing(whole=True))
    labels = ElementTree.fromstring(picture.svg()).iter(SVG + "text")
    boxes = [(float(each.get("x")), float(each.get("y")), text_width(each.text) / 2) for each in labels]
    assert all(half <= x <= picture.width - half and y < picture.height for x, y, half in boxes)
    assert all(y != v or abs(x - u) > a + b for (x, y, a), (u, v, b) in combinations(boxes, 2))


def test_without_graphviz(quick, drawn, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert drawn("parse", "anbn.g", "-e", "aabb") == ["S", "a", "S", "b", "a", "b"]
    result = quick("analyze", "anbn.g", "--format", "svg")
    assert (result.returncode, result.stdout) == (2, "")
    assert "install Graphviz" in result.stderr and "[pictures]" in result.stderr
    result = quick("report", "anbn.g")
    assert result.returncode == 0 and "warning: drawing a graph needs Graphviz" in result.stderr
    assert "Install Graphviz" in (tmp_path / "report.html").read_text("utf-8")


def test_the_readme_shows_what_its_command_draws(quick):
    text = re.search(r"-e '(.*)' --format svg", (ROOT / "README.md").read_text("utf-8"))[1]
    result = quick("parse", SPECS / "json.l", SPECS / "json.g", "-e", text, "--format", "svg")
    assert result.stdout == (ROOT / "docs/tree.svg").read_text()
