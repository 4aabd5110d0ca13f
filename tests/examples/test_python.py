"""specs/python.l and specs/python.g, against `ast.parse`."""

import ast
import random
import re
import sys

import pytest

import toolkit
from tests.support import ROOT, SPECS, refusal, shape
from tests.support.python_sources import complaint, library_paths, mutated, short_statements, valid_texts

pytestmark = pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the reference is Python 3.11's own parser")

# What the library seldom has, and so its mutations would miss.
RARE = [
    "match (a), *b:\n  case [1, *_] | (x, *y) if z := 1: pass\n  case -1 + 2j | 'a' 'b' | None as case: pass\n",
    "match -x:\n  case {1: a, b.c: _, **rest}: pass\n  case A.B(a, (b), c=[], d=(),), *e: pass\n",
    "match[x]: int = match(x); case, _ = match * case\n",
    "with (a as b, c as (d, *e),): pass\n",
    "async with (a, b), (c) as d[0], (yield): pass\n",
    "def f(a, b=1, /, c=2, *d: *e, f, g: h = 3, **i,) -> j: yield from k\n",
    "lambda a, /, b, c=1, *, d, **e: (x := 1)\n",
    "f(a, *b, c := 1, d=1, *e, **f, g=2)(x async for x, in y if z for [] in w)\n",
    "(a), [b, *c], *(d.e, f[0]), () = g = yield h, *i\n",
    "del (a), [b, c.d], (e[0],), ()\n",
    "(a): b = 1; (c.d) **= yield; e[::, 1:2:3, *f, g := 1]\n",
    "try: pass\nexcept* A as b: pass\nelse: pass\nfinally: pass\n",
    "try: raise a from b\nexcept: assert a, b\n",
    "from ... import (a as b, c,); from .a.b import *; import a.b as c, d; global e, f\n",
    "@a := b\nclass C(d, *e, f=1):\n\tasync def g(): await a ** -b @ c\n",
    "{**a, b: c}, {*a, b}, {a: b for c in d}, {a for b in c}, [a is not b not in c]\n",
    "0x_f, 0o7, 0b1_0, 0_0, 1_0.0e-1_0, .5j, 09.5, 1if 1else 1or 1\n",
    "u'\\N{EM DASH}\\x41\\u0041\\U00000041' Rf'''{a}''' \\\n  \"\"\"a\"\" \"\"\", rb'\\x' B\"\\x41\"\n",
    "for *a, b in *c, d:\n  \\\n  continue\nelse:\n\\\n  été = 1\n",
]
REFUSED = [
    *("f() = 1", "a + b = 1", "(*a) = b", "a, b += 1", "[a]: int", "del *a", "del f()", "for 1 in a: b", "None = 1"),
    *("f(a=1, b)", "f(**a, *b)", "f(a for a in b, c)", "f(a.b=1)", "class C(a for a in b): c", "a := 1", "(*a)"),
    *("def f(a=1, b): c", "def f(*): a", "def f(/): a", "def f(**a, b): c", "def f(a=1, /, b): c", "lambda *, **a: b"),
    *("[*a for a in b]", "{**a for a in b}", "{a: *b}", "a[b := 1:2]", "from a import b,", "try: a\nelse: b"),
    *("09", "1_", "1__0", "0b2", "1e", "0or 1", "with 1as a: b", "b'a' 'b'", "b'é'", "'\\x4'", '"""a"', "ur'a'"),
    *("a <> b", "a \\\n", "a €", "# \0", " a", "if a:\n    b\n  c", "if a:\n\tb\n        c", "(a", "a)"),
    *(f"match a:\n  case {each}: b" for each in ("1 + 1", "1j + 1j", "*a", "{**_}", "a as _", "A(b=1, c)", "{a: 1}")),
]


@pytest.fixture(scope="module")
def parser():
    return toolkit.load_parser(SPECS / "python.g", lexer=SPECS / "python.l")


def accepts(parser, text):
    try:
        parser.parse(text)
    except toolkit.InputError as error:
        assert not any("ambiguous" in each.message for each in error.diagnostics), text
        return False
    return True


def respelt(parser, text, change):
    """The text, where each token is what `change` makes of it."""
    for token in reversed(list(parser.lexer.tokens(text))):
        text = text[: token.span.start] + change(token) + text[token.span.end :]
    return text


def difference(parser, text):
    """The kind, as docs/languages.md names it. Most are proved: without its cause, the text is valid for both."""
    message = complaint(text)
    if not message:
        return "carriage return" if accepts(parser, re.sub(r"\r\n?", "\n", text)) else None
    cures = {
        "f-string": lambda token: "f''" if token.kind == "FSTRING" else token.text,
        "character name": lambda token: re.sub(r"\\N\{.*?\}", "", token.text),
        "Unicode version": lambda token: "x" if token.kind == "NAME" and not token.text.isidentifier() else token.text,
    }
    for kind, cure in cures.items():
        if not complaint(respelt(parser, text, cure)):
            return kind
    if re.search("too many (nested|levels)|Exceeds the limit|^RecursionError|^MemoryError", message):
        return "size"
    if "illegal target for annotation" in message and not complaint(re.sub(r"\([\w.()\[\]]+\)(?=\s*[.[(])", "x", text)):
        return "first match"
    if "case" in text and not complaint(re.sub(r"\b_(?=\s*[.(=])", "x", text)):
        return "first match"
    return None


def check_mutations(parser, texts, count):
    rng, verdicts = random.Random(0), []
    for _ in range(count):
        text = mutated(rng.choice(texts), rng)
        verdicts.append(accepts(parser, text))
        if verdicts[-1] != (not complaint(text)):
            assert difference(parser, text), (text, complaint(text))
    assert 0.05 < sum(verdicts) / count < 0.95


def sample(count):
    return valid_texts(random.Random(count).sample(library_paths(), count))


@pytest.mark.parametrize("text", RARE)
def test_rare_forms_are_taken(parser, text):
    assert not complaint(text)
    assert accepts(parser, text)
    assert accepts(parser, text.replace("\n", "\r\n"))


def test_faults_of_syntax_are_refused(parser):
    assert [text for text in REFUSED if not complaint(text) or accepts(parser, text)] == []


def test_each_listed_difference_is_real(parser):
    examples = [
        ("f-string", "f'{a b}'"),
        ("character name", "'\\N{NO SUCH THING}'"),
        ("Unicode version", "\U00011f04 = 1"),
        ("size", "(" * 300 + ")" * 300),
        ("size", "1" * 5000),
        ("first match", "(a).b: int"),
        ("first match", "match a:\n  case _.b: c"),
        ("first match", "match a:\n  case A(b, _=1): c"),
        ("carriage return", "a\rb"),
    ]
    for kind, text in examples:
        assert accepts(parser, text) == bool(complaint(text)), text
        assert difference(parser, text) == kind
    section = (ROOT / "docs/languages.md").read_text("utf-8").partition("## Python")[2].partition("\n## ")[0]
    assert set(re.findall(r"^\| \*\*(.+?)\*\*", section, re.MULTILINE)) == {kind for kind, _ in examples}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("match (x)", ("call", "match", "(", "x", ")")),
        ("-a ** b", ("u_expr", "-", ("power", "a", "**", "b"))),
        ("a - b - c * d", ("a_expr", ("a_expr", "a", "-", "b"), "-", ("m_expr", "c", "*", "d"))),
        ("a, b = c", ("assignment_stmt", ("target_list", "a", ",", "b"), "=", "c")),
        ("with (a, b): c", ("with_stmt", "with", ("with_stmt_contents", *"(a,b)"), ":", ("block", "c"))),
    ],
)
def test_trees(parser, text, expected):
    assert shape(parser.parse(text)) == ("file", expected)


def test_an_error_is_located(parser):
    error = refusal(parser.parse, "if a:\n    f() = 1\n")
    assert (error.line, error.column) == (2, 9)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("count", [5, pytest.param(60, marks=pytest.mark.long)])
def test_library_files_have_the_nodes_of_their_ast(parser, count):
    twins = {"return": ast.Return, "lambda": ast.Lambda, "classdef": ast.ClassDef, "assignment_stmt": ast.Assign}
    for text in sample(count):
        ours = [each.kind if isinstance(each, toolkit.Token) else each.symbol for each in parser.parse(text).walk()]
        theirs = [type(node) for node in ast.walk(ast.parse(text))]
        assert [ours.count(name) for name in twins] == [theirs.count(each) for each in twins.values()]


@pytest.mark.parametrize("count", [30, pytest.param(250, marks=pytest.mark.long)])
def test_mutations_of_the_library(parser, count):
    check_mutations(parser, [each for text in sample(6) for each in short_statements(text)], count)


@pytest.mark.parametrize("count", [30, pytest.param(250, marks=pytest.mark.long)])
def test_mutations_of_rare_forms(parser, count):
    check_mutations(parser, RARE, count)
