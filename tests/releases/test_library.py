"""A program written against release 0.1.0: all that its docs/library.md and docs/shipping.md promise."""

import importlib.util
import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import toolkit

INPUTS = Path(__file__).with_name("inputs")
SHARED_NAMES = {"Document", "InputError", "Token", "ToolkitError", "Tree", "Visitor"}


@pytest.fixture(scope="module")
def parser():
    return toolkit.load_parser(INPUTS / "sum.g", INPUTS / "sum.l")


@pytest.fixture(scope="module")
def standalone(tmp_path_factory):
    path = tmp_path_factory.mktemp("standalone") / "sums.py"
    subprocess.run([sys.executable, "-m", "toolkit", "generate", "sum.l", "sum.g", "-o", path], cwd=INPUTS, check=True)
    spec = importlib.util.spec_from_file_location("sums", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(params=["library", "standalone"])
def either(request, parser):
    """The module that has the classes, and its parser."""
    if request.param == "library":
        return toolkit, parser
    module = request.getfixturevalue("standalone")
    return module, module.parser


def test_the_public_names():
    names = SHARED_NAMES | {"Diagnostic", "FileError", "Lexer", "Parser", "Span", "SpecError"}
    names |= {"load_lexer", "load_parser", "read", "shipped"}
    assert names <= set(toolkit.__all__) and all(callable(getattr(toolkit, name)) for name in names)
    assert isinstance(toolkit.__version__, str)


def test_what_a_standalone_module_offers(standalone):
    assert SHARED_NAMES | {"lexer", "parser", "tokens", "parse", "run"} <= set(standalone.__all__)
    assert [token.kind for token in standalone.tokens("1+")] == ["NUM", "+"]
    assert standalone.parse("1").symbol == "sum" and standalone.run("1 + 2") == 3
    assert standalone.parser.lexer is standalone.lexer


@pytest.mark.parametrize("form", [Path, str, toolkit.read, Path.read_text], ids=["path", "name", "document", "text"])
def test_each_form_of_a_spec(form):
    lexer = toolkit.load_lexer(spec=form(INPUTS / "sum.l"))
    assert isinstance(lexer, toolkit.Lexer)
    for scanner in (lexer, form(INPUTS / "sum.l")):
        parser = toolkit.load_parser(grammar=form(INPUTS / "sum.g"), lexer=scanner)
        assert isinstance(parser, toolkit.Parser) and parser.run("1 + 2") == 3


@pytest.mark.parametrize("method", [None, "ll1", "lr0", "slr", "lalr", "lr1"])
def test_each_method(method):
    parser = toolkit.load_parser("S -> a S | b", lexer=None, method=method)
    assert pickle.loads(pickle.dumps(parser)).parse("ab").children[1].symbol == "S"


def test_warnings_are_issued():
    with pytest.warns(UserWarning, match="never used"):
        toolkit.load_parser("%%\ns : 'a' ;\nunused : ;\n")


def test_files(tmp_path):
    path, notes = tmp_path / "old.txt", []
    path.write_bytes(b"caf\xe9\r\n")
    document = toolkit.read(path, on_guess=notes.append)
    assert (document.text, document.name, len(notes)) == ("café\n", str(path), 1)
    assert toolkit.read(path=path, encoding="cp437").text == "cafΘ\n"
    assert toolkit.read(path, "latin-1", raw=True).text == "café\r\n"
    assert toolkit.shipped("specs/json.l").is_file()
    with pytest.raises(toolkit.FileError):
        toolkit.read(tmp_path / "absent")


def test_running(either):
    module, parser = either
    for form in (str, io.StringIO, lambda text: module.Document(text=text, name="in")):
        assert [token.value for token in parser.lexer.tokens(form("1 + 20"))] == [1, "+", 20]
        assert isinstance(parser.parse(form("1 + 20")), module.Tree)
        assert parser.run(form("1 + 20")) == 21
        assert (parser.main(form("1")), parser.main(form("+"))) == (0, 1)
    output = io.StringIO()
    assert parser.lexer.run("1?", output=output) == 0 and output.getvalue() == "?"
    assert parser.run(source="1") == next(parser.lexer.tokens(source="1")).value
    assert parser.parse(source="1").symbol == "sum" and parser.main(source="1") == parser.lexer.run(source="1") == 0


def test_tokens_and_spans(either):
    module, parser = either
    document = module.Document("1 +\n 20", "in")
    *_, token = parser.lexer.tokens(document)
    assert (token.kind, token.text, token.value, token.line, token.column) == ("NUM", "20", 20, 2, 2)
    assert token == module.Token("NUM", "20") != module.Token(kind="NUM", text="2", value=20)
    assert token.pretty().split() == ["2:2", "NUM", "'20'"]
    assert json.loads(token.to_json()).items() >= {"kind": "NUM", "text": "20", "line": 2, "column": 2}.items()
    span = token.span
    assert (span.document.name, span.document.text, span.start, span.end, span.text) == (
        "in",
        document.text,
        5,
        7,
        "20",
    )
    assert (span.line, span.column, span.end_line, span.end_column) == (2, 2, 2, 4)
    assert toolkit.Span(document=toolkit.Document("abc"), start=1, end=2).text == "b"


def test_trees(either):
    module, parser = either
    tree = parser.parse(" 4")
    assert tree == module.Tree("sum", [module.Tree(symbol="term", children=[module.Token("NUM", "4")])])
    assert (tree.symbol, tree.span.start, tree.span.text) == ("sum", 1, "4")
    assert list(tree.walk()) == [tree, tree.children[0], module.Token("NUM", "4")]
    assert tree.pretty().split("\n") == list(tree.lines()) == ["sum", "└ term", "  └ NUM '4'"]
    assert json.loads(tree.to_json())["children"][0]["symbol"] == "term"
    assert tree.to_dot().startswith("digraph")
    match tree:
        case module.Tree("sum", [module.Tree("term", [module.Token("NUM", text)])]):
            assert text == "4"
        case _:
            pytest.fail("the pattern does not match")


def test_visitors(either):
    module, parser = either

    class Values(module.Visitor):
        def visit_term(self, node, children):
            return children[0].value

        def visit_S_prime(self, node, children):
            return node.symbol

    class Sizes(module.Visitor):
        def default(self, node, children):
            return len(children)

    assert Values().visit(parser.parse("1 + 2")) == [1, module.Token("+", "+"), 2]
    assert Values().visit(module.Tree("S'")) == "S'"
    assert Sizes().visit(parser.parse("1 + 2")) == 3


def test_syntax_errors(either):
    module, parser = either
    with pytest.raises(module.InputError) as caught:
        parser.parse("1 + + 2")
    assert isinstance(caught.value, module.ToolkitError) and caught.value.tree.symbol == "sum"
    (diagnostic,) = caught.value.diagnostics
    assert (diagnostic.line, diagnostic.column, diagnostic.span.text, diagnostic.severity) == (1, 5, "+", "error")
    assert set(diagnostic.expected) == {"NUM", "("}
    assert diagnostic.message in str(caught.value) and isinstance(diagnostic.help, str)


def test_other_errors(parser):
    for kind in (toolkit.SpecError, toolkit.InputError, toolkit.FileError):
        assert issubclass(kind, toolkit.ToolkitError)
    with pytest.raises(toolkit.SpecError):
        toolkit.load_lexer("%%\n[a ;\n")
    with pytest.raises(ZeroDivisionError) as caught:
        toolkit.load_parser("s : 'a' { $$ = 1 / (len($1) - 1) } ;").run("a")
    assert "1:1" in caught.value.__notes__[0]
    span = parser.parse(toolkit.Document("1", "in")).span
    own = toolkit.Diagnostic("too small", span, "add one")
    assert own == toolkit.Diagnostic(message="too small", span=span, help="add one", severity="error", expected=())
    assert str(toolkit.InputError(own)).startswith("in:1:1: error: too small")


def test_trees_print_on_any_code_page(parser):
    stream = io.TextIOWrapper(io.BytesIO(), "ascii")
    stream.reconfigure(errors="toolkit")
    print(parser.parse("1").pretty(), file=stream, flush=True)
    assert b"term" in stream.buffer.getvalue()
