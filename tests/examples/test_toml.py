"""specs/toml.l and toml.g give what tomllib gives, and refuse what it refuses."""

import random
import sys
import sysconfig
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import toolkit
from tests.support import ROOT, SPECS
from tests.support.toml_documents import LAYOUT, NUMBER, TEXT, clashing_keys, manifest, odd_value

pytestmark = pytest.mark.skipif(sys.version_info >= (3, 15), reason="tomllib reads TOML 1.1 from Python 3.15")
REFUSED = "refused"


@pytest.fixture(scope="module")
def parser():
    return toolkit.load_parser(SPECS / "toml.g", lexer=SPECS / "toml.l")


@pytest.fixture(scope="module")
def installed():
    """With tomllib's own test data, where Python comes with its tests."""
    paths = [ROOT / "pyproject.toml", *Path(sysconfig.get_path("stdlib"), "test/test_tomllib").rglob("*.toml")]
    paths += Path(sysconfig.get_path("purelib")).glob("*/*.toml")
    return [path.read_bytes().decode(errors="replace") for path in sorted(paths)]


def compare(parser, texts):
    """Counts the refusals. A repr tells 1 from 1.0 and True, shows the order of keys, and makes nan equal to itself."""
    refusals = Counter()
    for text in texts:
        try:
            expected = repr(tomllib.loads(text))
        except tomllib.TOMLDecodeError:
            expected = REFUSED
        try:
            found = repr(parser.run(text))
        except toolkit.InputError as error:
            assert error.diagnostics[0].span.document.text == text
            found = REFUSED
        assert found == expected, text
        refusals[found == REFUSED] += 1
    return refusals


def mutant(rng, text):
    at = rng.randrange(len(text) + 1)
    piece = rng.choice(["", rng.choice([*LAYOUT, *NUMBER, *TEXT, "="]), rng.choice(text.split("\n")) + "\n"])
    return text[:at] + piece + text[at + rng.randrange(3) :]


def test_installed_files(parser, installed):
    texts = [*installed, manifest(20), ""]
    assert compare(parser, texts + [text.replace("\n", "\r\n") for text in texts])[False] >= 6


@pytest.mark.parametrize("count", [200, pytest.param(800, marks=pytest.mark.long)])
def test_seeded_documents(parser, installed, count):
    rng, texts = random.Random(count), [manifest(1), *(text for text in installed if len(text) < 500)]
    for make in (clashing_keys, odd_value, lambda rng: mutant(rng, rng.choice(texts))):
        refusals = compare(parser, (make(rng) for _ in range(count)))
        assert min(refusals[True], refusals[False]) > count / 20


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a = 1\na = [\n  2,\n]", 2, "'a' is already defined, as a value"),
        ("[a]\nb.c = 1\n[a.b]\n\nd = 1", 3, "'b' is already defined, as a table made by dotted keys"),
        ("[a.b]\n[a]\nb.c = 1", 3, "'b' is already defined, as a table with a header"),
        ("a = {}\n[a.b]\n", 2, "'a' is already defined, as a value"),
        ("[[a]]\n[a]\n", 2, "'a' is already defined, as an array of tables"),
        ("a = 2023-02-29\n\nb = 1", 1, "no such day as 2023-02-29"),
        ("a = " + "1" * 5000, 1, "more digits"),
        ('\na = "b\\q"\n', 2, "invalid escape"),
        ("\na = 'b\x01'\n", 2, "control character"),
        ('\na = "b\nc = 1', 2, "not closed"),
        ('a = 1 "b"\n', 1, "unexpected PLAIN_STRING"),
        ("a = 1\rb = 2", 1, "no rule matches '\\r'"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_say_where_and_why(parser, text, line, words):
    with pytest.raises(toolkit.InputError) as caught:
        parser.run(text)
    first = caught.value.diagnostics[0]
    assert first.line == line and words in first.message


def test_runs_share_nothing(parser):
    assert [parser.run("[a]"), parser.run("[a]\nb = 1")] == [{"a": {}}, {"a": {"b": 1}}]
