"""`toolkit lsp`, as an editor sees it."""

import os
import re
import subprocess
import sys

import pytest

from tests.editor.client import Client, Refused, position
from tests.support import ROOT

SERVER = "-m", "toolkit", "lsp", "--stdio"
SCANNER = "%%\n[0-9]+ return NUM\n"


@pytest.fixture(scope="module")
def server():
    with Client(*SERVER) as client:
        yield client


@pytest.fixture
def client(server):
    yield server
    for uri in list(server.versions):
        server.close(uri)


@pytest.fixture
def uri(tmp_path):
    folder = tmp_path / "un été"
    folder.mkdir()
    return lambda name: (folder / name).as_uri()


def span(line, start, end):
    return {"start": position(line, start), "end": position(line, end)}


def test_diagnostics_follow_both_buffers_until_they_close(client, uri):
    client.open(uri("a.l"), SCANNER)
    client.open(uri("a.g"), "s : NUM ;\n")
    assert client.diagnostics(uri("a.g")) == []
    client.change(uri("a.l"), "NUN", (1, 14), (1, 17))
    (error,) = client.diagnostics(uri("a.g"), bool)
    assert error["message"].startswith("the grammar needs NUM, but no rule of a.l returns it\nhelp: add a rule")
    assert (error["range"], error["severity"]) == (span(0, 4, 7), 1)
    client.close(uri("a.g"))
    assert client.diagnostics(uri("a.g")) == []


def test_an_included_buffer_counts_before_it_is_saved(client, uri):
    client.open(uri("b.g"), "t : 'x' ;")
    client.open(uri("a.g"), '%include "b.g"\ns : t ;')
    assert client.diagnostics(uri("a.g")) == []
    client.change(uri("b.g"), "u : 'x' ;")
    assert "t has no rule" in client.diagnostics(uri("a.g"), bool)[0]["message"]


def test_a_quick_fix_mends_the_file(client, uri):
    client.open(uri("a.g"), "s : term ;\r\nterm : 'x' | '(' trem ')' ;\r\n")
    (error,) = client.diagnostics(uri("a.g"))
    action = client.ask("codeAction", uri("a.g"), range=error["range"], context={"diagnostics": [error]})[0]
    assert action["kind"] == "quickfix"
    assert action["edit"]["changes"] == {uri("a.g"): [{"range": span(1, 17, 21), "newText": "term"}]}


def test_each_request_across_a_pair(client, uri, tmp_path):
    (tmp_path / "un été/a.l").write_text(SCANNER)
    grammar = uri("a.g")
    client.open(grammar, "s : NUM\n  | '(' s ')' ;\n")
    assert "FIRST(s) = { '(' NUM }" in client.ask("hover", grammar, 0, 0)["contents"]["value"]
    assert client.ask("definition", grammar, 0, 5) == [{"uri": uri("a.l"), "range": span(1, 14, 17)}]
    assert len(client.ask("references", grammar, 0, 0, context={"includeDeclaration": False})) == 1
    assert {"s", "NUM"} <= {each["label"] for each in client.ask("completion", grammar, 1, 4)}
    assert [each["name"] for each in client.ask("documentSymbol", grammar)] == ["s"]
    assert client.ask("foldingRange", grammar) == [{"startLine": 0, "endLine": 1}]
    assert (0, 4, 3, "enumMember") in client.colours(grammar)
    assert client.ask("prepareRename", grammar, 0, 5) == span(0, 4, 7)
    assert client.ask("rename", grammar, 0, 5, newName="INT")["changes"] == {
        grammar: [{"range": span(0, 4, 7), "newText": "INT"}],
        uri("a.l"): [{"range": span(1, 14, 17), "newText": "INT"}],
    }
    with pytest.raises(Refused, match="s is already taken"):
        client.ask("rename", grammar, 0, 5, newName="s")
    assert client.ask("hover", grammar, 99, 99) is None and client.ask("hover", uri("closed.g"), 0, 0) is None


def test_a_buffer_that_is_no_file_is_known_by_its_language(client):
    left_recursive = "%%\ne : e '+' x | 'n' ;\n"
    client.open("untitled:1", "%%\n{D} ;\n", "toolkit-lex")
    client.open("untitled:2", left_recursive + "x : e '!' ;", "toolkit-yacc")
    assert client.diagnostics("untitled:1")[0]["range"]["start"]["line"] == 1
    assert client.diagnostics("untitled:2") == []
    assert client.ask("definition", "untitled:2", 1, 10) == [{"uri": "untitled:2", "range": span(2, 0, 1)}]


def columns_are_right(client, encoding):
    def width(text):
        return (
            len(text.encode(encoding + "-le")) // (int(encoding[4:]) // 8)
            if encoding != "utf-8"
            else len(text.encode())
        )

    for number, end in enumerate(["\n", "\r\n", "\r"]):
        uri, first, second = f"untitled:{number}.g", "\ufeffs : /* é😀 */ ", "/* \f\u2028\x85𝜀 */ t : '😀' "
        client.open(uri, f"{first}t ;{end}{second};{end}")
        client.change(uri, "oops", (1, width(second)))
        (error,) = client.diagnostics(uri)
        assert error["range"] == span(1, width(second), width(second) + 4)
        head = width(second.partition("t :")[0])
        assert client.ask("definition", uri, 0, width(first)) == [{"uri": uri, "range": span(1, head, head + 1)}]
        assert {(0, width(first), 1, "function"), (1, head + 4, width("'😀'"), "string")} <= set(client.colours(uri))


def test_columns_count_utf_16_by_default(client):
    columns_are_right(client, "utf-16")


@pytest.mark.long
@pytest.mark.parametrize("encoding", ["utf-8", "utf-32"])
def test_columns_count_what_was_agreed(encoding):
    with Client(*SERVER, capabilities={"general": {"positionEncodings": [encoding]}}) as client:
        assert client.capabilities["positionEncoding"] == encoding
        columns_are_right(client, encoding)


def test_no_code_is_run_and_no_neighbour_is_imported(client, uri, tmp_path):
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')"
    (tmp_path / "un été/helper.py").write_text(trap)
    client.open(uri("a.l"), f"%{{\nimport helper\n{trap}\n%}}\n%%\n1 {{ {trap}; return NUM }}\n%%\n{trap}\n")
    client.open(uri("a.g"), f"%{{\nfrom helper import *\n{trap}\n%}}\n%%\ns : NUM {{ {trap} }} ;\n")
    assert client.diagnostics(uri("a.g")) == []
    assert client.colours(uri("a.l")) and client.ask("hover", uri("a.g"), 5, 4)
    assert client.ask("rename", uri("a.g"), 5, 4, newName="INT")
    assert not (tmp_path / "ran").exists()


ENDLESS = """
import sys
from toolkit.cli.main import main
from toolkit.compile.pipeline import Pipeline

def automata(pipeline):
    if "endless" in pipeline.scanner_file.text:
        print("this must not reach the editor")
        open(sys.argv[1], "w").close()
        while True:
            pass
    return usual(pipeline)

usual, Pipeline.scanner_checks = Pipeline.scanner_checks.func, property(automata)
main(["lsp"])
"""


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_an_endless_analysis_blocks_nothing_and_the_next_edit_ends_it(tmp_path, monkeypatch):
    """Analyses take turns, so new diagnostics prove that the loop has ended. A raised limit must not change that."""
    monkeypatch.setenv("TOOLKIT_MAX_EBNF_NESTING", "100")
    os.mkfifo(started := tmp_path / "started")
    with Client("-c", ENDLESS, started) as client:
        client.open("untitled:a.l", "D [0-9]\n%%\n{D}endless ;\n")
        started.read_text()
        assert "[0-9]" in client.ask("hover", "untitled:a.l", 2, 1)["contents"]["value"]
        client.change("untitled:a.l", "%%\n{D} ;\n")
        assert client.diagnostics("untitled:a.l")
        client.change("untitled:a.l", "%%\nendless ;\n")
        started.read_text()


@pytest.mark.long
@pytest.mark.parametrize(("flags", "locale"), [([], "fr-FR"), (["--lang", "fr"], "en")])
def test_french_and_the_setting(flags, locale, tmp_path):
    (tmp_path / "one.l").write_text("%%\n1 return UN\n")
    (tmp_path / "two.l").write_text("%%\n2 return DEUX\n")
    grammar, options = (tmp_path / "src/a.g").as_uri(), {"pairs": {"one.l": "src/a.g"}}
    with Client(*SERVER, *flags, locale=locale, rootUri=tmp_path.as_uri(), initializationOptions=options) as client:
        client.open(grammar, "s : DEUX ;")
        assert re.search(r"grammaire .*one\.l", client.diagnostics(grammar)[0]["message"])
        assert "Premier(s)" in client.ask("hover", grammar, 0, 0)["contents"]["value"]
        client.notify("workspace/didChangeConfiguration", settings={"toolkit": {"pairs": {"two.l": "src/a.g"}}})
        assert client.diagnostics(grammar) == []


def test_without_pygls_it_gives_the_command_that_installs_it(quick, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    result = quick("lsp")
    assert result.returncode == 1 and not result.stdout
    assert f"-m pip install '{ROOT}[editor]'" in result.stderr


NEOVIM_SESSION = """
local function ask(method, line, column, more)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = column } }
  local replies = vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", params, more or {}), 30000)
  return select(2, next(replies)).result
end
local function errors(count)
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end), "no diagnostics")
  return vim.diagnostic.get(0)
end
vim.cmd("edit sum.g")
local error = errors(1)[1]
io.stdout:write(error.lnum, ":", error.col, " ", error.message, "\\n")
vim.api.nvim_buf_set_text(0, error.lnum, error.col, error.lnum, error.end_col, { "rest" })
errors(0)
io.stdout:write(ask("textDocument/hover", 1, 0).contents.value, "\\n")
vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", 0, 16, { newName = "INT" }), "utf-16")
vim.cmd("wall")
"""


@pytest.mark.long
def test_neovim_with_the_lines_of_the_manual(need, tmp_path):
    need("nvim")
    version = subprocess.check_output(["nvim", "--version"], text=True)
    newer, older = re.findall(r"^```lua\n(.*?)^```", (ROOT / "docs/editors.md").read_text("utf-8"), re.M | re.S)
    is_new = tuple(map(int, re.search(r"v(\d+)\.(\d+)", version).groups())) >= (0, 11)
    files = {
        "init.lua": newer if is_new else older,
        "session.lua": NEOVIM_SESSION,
        "toolkit": f'#!/bin/sh\nPYTHONPATH="{ROOT}" exec "{sys.executable}" -m toolkit "$@"\n',
        "sum.l": SCANNER + "[+] return yytext\n",
        "sum.g": "sum : /* é😀 */ NUM rset ;\nrest : '+' NUM rest | ;\nsum : '+' rest ;\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "toolkit").chmod(0o755)
    homes = {f"XDG_{kind}_HOME": str(tmp_path / "home") for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    done = subprocess.run(
        ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua", "-c", "qall!"],
        cwd=tmp_path,
        env=os.environ | homes | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=100,
    )
    assert done.stdout.startswith("0:23 rset has no rule"), done.stderr
    assert "rest is nullable" in done.stdout, done.stderr
    assert "return INT" in (tmp_path / "sum.l").read_text("utf-8")
    assert "/* é😀 */ INT rest ;\nrest : '+' INT" in (tmp_path / "sum.g").read_text("utf-8")
