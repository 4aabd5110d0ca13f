"""The shipped notebook, and other cells, in an IPython shell."""

import json
import sys
from xml.etree import ElementTree

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from tests.support import ROOT
from toolkit.host.dot import NoLayout


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IPYTHONDIR", str(tmp_path_factory.mktemp("ipython")))
        patch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # the shell replaces it
        shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
        shell.display_trap.hook = shell.displayhook.fill_exec_result  # `outputs` formats it
        shell.run_cell("import toolkit\n%load_ext toolkit")
        yield shell
        shell.cleanup()
        InteractiveShell.clear_instance()


def outputs(shell, cell):
    with capture_output() as captured:
        result = shell.run_cell(cell)
    assert result.success and not captured.stderr, captured.stdout
    last = [] if result.result is None else [shell.display_formatter.format(result.result)[0]]
    return [each.data for each in captured.outputs] + last


def page(shell, cell):
    """The one page that a cell shows, which must be well formed."""
    (output,) = outputs(shell, cell)
    return ElementTree.fromstring(output["text/html"])


def words(element):
    return " ".join(element.itertext())


def rows(element):
    return [[cell.text or "" for cell in row] for row in element.iter("tr")]


def red_cells(element):
    return [cell.text for cell in element.iter("td") if "color" in cell.get("style")]


def test_the_shipped_notebook(shell):
    cells = json.loads((ROOT / "examples/notebook/ll1.ipynb").read_text("utf-8"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] for cell in code)
    shown = [output for cell in code for output in outputs(shell, "".join(cell["source"]))]
    assert [each["text/plain"] for each in shown if "text/html" not in each] == ["""["E'", "T'"]""", "{'*'}"]
    pages = [ElementTree.fromstring(each["text/html"]) for each in shown if "text/html" in each]
    given, first, follow, steps, rules, table, verdict, lexer, tokens, tree, error, lists = pages
    assert red_cells(given) == ["1,2!", "1,2!", "3,4!", "3,4!"] and "left recursion" in words(given)
    assert ["E'", "+"] in rows(first) and set(dict(rows(follow))["F"].split()) == set("+*)$")
    assert "FOLLOW(E)" in words(steps) and len(rows(rules)) == 1 + 8
    assert "T' → * F T'" in rows(table)[4] and not red_cells(table)
    assert "The grammar is LL(1)." in words(verdict)
    assert "[0-9]+" in words(lexer) and rows(tokens)[1] == ["1", "1", "nb", "2", "2"]
    assert [each for each in words(tree).split() if each in "2*(3+4)"] == list("2*()+34")  # level by level
    assert "<input>:1:5: error" in words(error) and error.find(".//{*}svg") is not None
    assert "common prefix" in words(lists) and not any("warning" in words(each) for each in pages)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("%%lex bad\n%%\na  ;\n[z-a]  ;", "<bad>:4:2: error"),
        ("%%grammar bad\ns : 'a' ;\nt : 'b' ) ;", "<bad>:3:9: error"),
        ("%%grammar S -> a\nS -> b", "cannot take 'S -> a'"),
        ("%%grammar bad nothing\nS -> b", "nothing is not a scanner"),
        ("toolkit.load_parser('S -> a b').parse('aa')", "<input>:1:2: error"),
    ],
)
def test_an_error_stops_the_cell_without_a_traceback(shell, cell, message):
    with capture_output() as captured:
        assert not shell.run_cell(cell).success
    assert message in captured.stdout and "Traceback" not in captured.stdout and ".py" not in captured.stdout
    assert "bad" not in shell.user_ns


def test_cells_make_a_pair_and_show_their_warnings(shell):
    lexer = page(shell, "%%lex\n%%\n[0-9]+  { yylval = int(yytext); return NUM }\n[+]  return '+'\n7  return NUM")
    assert "<lexer>:5:1: warning" in words(lexer)
    page(shell, "%%grammar sums lexer\nsum : sum '+' NUM { $$ = $1 + $3 } | NUM ;")
    assert outputs(shell, "toolkit.load_parser(sums).run('1+20')") == [{"text/plain": "21"}]
    assert "sum'" in words(page(shell, "toolkit.load_parser(sums)"))
    assert "ACTION" in words(page(shell, "toolkit.load_parser(sums, method='slr')"))


def test_users_text_stays_text(shell):
    shell.user_ns["parser"] = shell.ev("""toolkit.load_parser('s : "<b>&amp;" ;')""")
    for cell in (
        '%%grammar\ns : "<b>&amp;" ;',
        "parser",
        "parser.lexer",
        "parser.parse('<b>&amp;')",
        "list(parser.lexer.tokens('<b>&amp;'))",
        "toolkit.InputError(toolkit.Diagnostic('<b>&amp;'))",
    ):
        assert "<b>&amp;" in words(page(shell, cell)), cell


def test_large_things_are_cut(shell):
    (tree,) = outputs(shell, "parser = toolkit.load_parser('S -> a S | ε')\nparser.parse('a' * 5000)")
    assert tree.keys() == {"text/plain", "text/html", "image/svg+xml"} and max(map(len, tree.values())) < 30_000
    tokens = page(shell, "list(parser.lexer.tokens('a' * 500))")
    assert len(rows(tokens)) == 101 and "100 of 500" in words(tokens)


def test_without_graphviz_a_lexer_shows_its_table(shell, monkeypatch):
    def missing(source):
        raise NoLayout

    monkeypatch.setattr("toolkit.views.pictures.graphviz.run_dot", missing)
    lexer = page(shell, "%%lex\n%%\nab  return AB")
    assert "Install Graphviz" in words(lexer) and "a → " in words(lexer)


def test_in_french(shell, monkeypatch):
    monkeypatch.setenv("TOOLKIT_LANG", "fr")
    assert rows(page(shell, "toolkit.load_grammar('S -> a').follow")) == [["", "Suivant"], ["S", "$"]]
