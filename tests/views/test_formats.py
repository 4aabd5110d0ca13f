import re
import subprocess
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, SPECS
from toolkit.views.formats.choices import DRAWING_FORMATS, PAGE_FORMATS

ODD = [
    "\\",
    "{",
    "}",
    "$$",
    "&amp;",
    "#x",
    "^",
    "_",
    "%",
    "~",
    "<b>",
    "|",
    '"',
    "`",
    "[",
    "]",
    "--",
    "é",
    "œ",
    "λ",
    "字",
    ",",
]
FILES = {"odd.g": "S_1 -> S_1 S_1 | ε | " + " | ".join("'" + each.replace("\\", "\\\\") + "'" for each in ODD)}
PAGES = [
    ["analyze", "odd.g", "--steps"],
    ["analyze", SPECS / "canada.g", "--steps"],
    ["analyze", SPECS / "json.l"],
    ["analyze", "odd.g", "--graph", "follow"],
    ["analyze", "erasable.g", "--why", "suivant", "B", "d"],
    ["parse", "nested.g", "--trace", "-e", "aabbbcc"],
    ["parse", SPECS / "canada.l", SPECS / "canada.g", ROOT / "examples/canada/programs/hanoi.adb"],
    ["transform", "odd.g", "--cnf", "--steps"],
    ["derive", "odd.g", "-e", " ".join(ODD), "--limit", 1],
    ["derive", "dangling_else.g", "--ambiguous"],
    ["derive", "odd.g", "--words", 1],
    ["compare", "expr_g0.g", "expr_g4.g"],
    ["pda", "odd.g", "-e", "[ ]"],
]


def label(arguments):
    return " ".join(str(each).rpartition("/")[2] for each in arguments[:3])


@pytest.mark.parametrize("arguments", PAGES, ids=label)
@pytest.mark.long
def test_every_page_in_every_format(arguments, quick, as_json, need, tmp_path):
    assert as_json(*arguments, files=FILES)
    assert "parse" in arguments or max(map(len, quick(*arguments).stdout.splitlines())) <= 100
    for table in re.findall(r"(?m)(?:^\|.*\n)+", quick(*arguments, "--format", "md").stdout):
        assert len({re.sub(r"\\.", "", row).count("|") for row in table.splitlines()}) == 1
    need("pdflatex")
    (tmp_path / "page.tex").write_text(quick(*arguments, "--format", "latex", "--lang", "fr").stdout, "utf-8")
    result = subprocess.run(["pdflatex", "-halt-on-error", "page.tex"], capture_output=True, stdin=subprocess.DEVNULL)
    assert result.returncode == 0, result.stdout.decode(errors="replace")[-800:]


@pytest.mark.parametrize(
    "arguments", [["derive", "odd.g", "-e", " ".join(ODD), "--limit", 1], ["analyze", "odd.g"]], ids=label
)
def test_graphviz_shows_each_symbol_as_itself(arguments, quick, need):
    need("dot")
    source = quick(*arguments, "--format", "dot", files=FILES).stdout
    svg = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True).stdout
    assert set(ODD) <= {each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}


@pytest.mark.parametrize("arguments", [["pda", "odd.g"], ["analyze", SPECS / "json.l"]], ids=label)
def test_graphviz_reads_the_automata(arguments, quick, need):
    need("dot")
    source = quick(*arguments, "--format", "dot", files=FILES).stdout
    assert b"edge" in subprocess.run(["dot", "-Tplain"], input=source.encode(), capture_output=True, check=True).stdout


def test_french_uses_the_words_of_the_course(quick):
    page = (
        quick("analyze", "nested.g", "--lang", "fr").stdout
        + quick("parse", "nested.g", "--trace", "-e", "b", "--lang", "fr").stdout
    )
    for word in ("annulables", "Premier", "Suivant", "symboles directeurs", "table d'analyse", "pile", "entrée"):
        assert word in page


def test_commands_offer_the_formats_of_the_table(quick):
    assert f"[{'|'.join(PAGE_FORMATS)}]" in quick("compare", "--help").stdout
    assert f"[{'|'.join(PAGE_FORMATS + DRAWING_FORMATS)}]" in quick("analyze", "--help").stdout
