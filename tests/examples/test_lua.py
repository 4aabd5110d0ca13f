"""specs/lua.l and lua.g take what `luac -p` takes. They also take what it refuses for a reason that is not syntax."""

import random
import re
import subprocess
from collections import Counter

import pytest

import toolkit
from tests.conftest import require
from tests.support import ROOT, SPECS
from tests.support.lua_sources import installed_lua

# Each kind of difference as docs/languages.md names it, with what luac says, and an example.
NOT_SYNTAX = {
    "labels": (
        "no visible label|label '.*' already defined|jumps into the scope of",
        "goto nowhere",
    ),
    "`break`": ("break outside a? ?loop", "break"),
    "`...`": ("cannot use '...' outside a vararg function", "function f() return ... end"),
    "attributes": (
        "unknown attribute|multiple to-be-closed variables|attempt to assign to const variable",
        "local x <const> = 1; x = 2",
    ),
    "limits": (
        r"too many .* \(limit is|C stack overflow|needs too many registers|control structure too long",
        "local " + ", ".join(["x"] * 201),
    ),
}
PIECES = """and break do else elseif end false for function goto if in local nil not or repeat return then true
    until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... x 1 "s" (x)
    <const> <x> ::x:: [[ ]] [=[ ]=] -- --[[ --[=[ " ' \\""".split()
NUMERAL = ["0", "1", "9", "0x", "0X", ".", ".", "e", "E", "p", "P", "f", "+", "-", "_", "x"]
STRING = [
    *["a", "0", "5", " ", "\n", "\r", "é", "\0", '"', "'", "\\", "\\\\", "\\a", "\\q", "\\z", "\\z \n", "\\\r\n"],
    *["\\\n\r", "\\x", "\\x4", "\\xfF", "\\2", "\\25", "\\255", "\\256", "\\u{", "}", "\\u{0007FFFFFFF}"],
    *["\\u{80000000}", "\\u{}"],
]
BRACKETS = ["[", "[[", "[=[", "[==[", "]", "]]", "]=]", "]==]", "=", "--", "x", "\n", "\r", " "]
STATEMENTS = [
    "f",
    "(g)",
    "(g)",
    "()",
    ".x",
    ":m",
    "[1]",
    "'s'",
    "{}",
    "= 1",
    "= f",
    ",",
    ";",
    "\n",
    "-",
    "return",
    "a =",
]


@pytest.fixture(scope="module")
def parser():
    return toolkit.load_parser(SPECS / "lua.g", lexer=SPECS / "lua.l")


@pytest.fixture(scope="module")
def sources():
    require("luac5.4")
    texts = list(installed_lua().values())
    if not texts:
        require("lua-penlight")
    return texts


def verdict(parser, text):
    """ "taken", "refused", or the kind of difference."""
    luac = subprocess.run(["luac5.4", "-p", "-"], input=text.encode("latin-1"), capture_output=True, timeout=60)
    complaint = luac.stderr.decode("latin-1")
    try:
        parser.parse(text)
    except toolkit.InputError as error:
        assert luac.returncode, f"{error}\n{text}"
        assert "ambiguous" not in error.diagnostics[0].message, text
        return "refused"
    if not luac.returncode:
        return "taken"
    kinds = [kind for kind, (pattern, _) in NOT_SYNTAX.items() if re.search(pattern, complaint)]
    assert kinds, f"{complaint}\n{text}"
    return kinds[0]


def mutant(rng, parser, text):
    token = rng.choice(list(parser.lexer.tokens(text)))
    piece = rng.choice(PIECES)
    middle = rng.choice(["", piece, f"{piece} {token.text}", token.text + piece])
    return text[: token.span.start] + middle + text[token.span.end :]


def odd_text(rng):
    def some(pieces, joint=""):
        return joint.join(rng.choices(pieces, k=rng.randint(1, 5)))

    quote = rng.choice("'\"")
    return rng.choice(
        [
            f"x = {some(NUMERAL)}",
            f"x = {quote}{some(STRING)}{quote}",
            f"x = [{some(BRACKETS)}]",
            f"--{some(BRACKETS)} x",
            f"{rng.choice(['f', 'f()', 'a = f'])} {some(STATEMENTS, ' ')}",
        ]
    )


def test_installed_files(parser, sources):
    assert Counter(verdict(parser, text) for text in sources)["taken"] >= 30


@pytest.mark.parametrize("count", [40, pytest.param(300, marks=pytest.mark.long)])
def test_seeded_texts(parser, sources, count):
    rng, short = random.Random(count), sorted(sources, key=len)[:20]
    for make in (odd_text, lambda rng: mutant(rng, parser, rng.choice(short))):
        verdicts = Counter(verdict(parser, make(rng)) for _ in range(count))
        assert min(verdicts["taken"], verdicts["refused"]) > count / 20


@pytest.mark.parametrize("kind", NOT_SYNTAX)
def test_each_difference_is_real_and_listed(parser, need, kind):
    need("luac5.4")
    assert verdict(parser, NOT_SYNTAX[kind][1]) == kind
    assert f"| {kind} |" in (ROOT / "docs/languages.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("expected", "texts"),
    [
        ("refused", ["x", "f() = 1", "(f)", "a = f (g).x = 1", "return 1 x = 2", "x = 1..2", "x = 1\n#!", "--[=[ ]]"]),
        (
            "taken",
            ["", "#!lua", "#!lua\nx =\n#t", "x = --\n#t", "f() (g).x = 1", "a = f; (g).x = 1", "a = 1 (g)()", "--[=x"],
        ),
    ],
)
def test_corners(parser, need, expected, texts):
    need("luac5.4")
    assert {text: verdict(parser, text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize("text", ["f()\n(g)()", "f(a)(b)(c)(d).x = 1", "a = b + c\n(f or g)('done')", "f 's' (g):m()"])
def test_a_parenthesis_goes_on_with_the_statement(parser, text):
    [block] = parser.parse(text).children
    assert [statement.span.text for statement in block.children] == [text]


def test_glr_alone_gives_the_same_statements(parser, sources):
    """Without the pasted rules, the grammar has conflicts and is ambiguous."""
    grammar = (SPECS / "lua.g").read_text("utf-8").replace("%inline namelist", "")
    splitting = toolkit.load_parser(grammar.replace("%inline prefixexp", "%longest stat"), lexer=SPECS / "lua.l")

    def statements(tree):
        return [node.span[1:] for node in tree.walk() if isinstance(node, toolkit.Tree) and node.symbol == "stat"]

    for text in ["f(a)(b)(c).x = 1 g() (h)()", *sources[:10]]:
        assert statements(splitting.parse(text)) == statements(parser.parse(text))


def test_operators_group_as_lua_computes(parser, need):
    """Brackets put where our tree says must not change the code that luac writes."""
    need("luac5.4")
    rng = random.Random(0)
    binary = "or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^".split()

    def operand():
        return f"{rng.choice(['', '', '-', 'not', '#', '~'])} {rng.choice('abcd')}"

    def bracketed(node):
        if isinstance(node, toolkit.Token):
            return node.text
        inside = " ".join(map(bracketed, node.children))
        return f"({inside})" if node.symbol == "exp" else inside

    def compiled(text):
        return subprocess.run(["luac5.4", "-s", "-o", "-", "-"], input=text.encode(), capture_output=True, check=True)

    text = " ".join(f"x = {operand()} {left} {operand()} {right} {operand()}" for left in binary for right in binary)
    assert compiled(bracketed(parser.parse(text))).stdout == compiled(text).stdout
