import random
import subprocess
import sys
import tomllib

import pytest
from pygments.token import Comment, Error, Keyword, Name, Operator, String, Whitespace

from tests.editor.specimens import SHIPPED, TRICKY, inked, language_of, parts
from tests.support import ROOT
from toolkit.editor.highlighting.lexers import BisonLexer, CourseLexer, ScannerLexer

LEXERS = {lexer.aliases[0]: lexer() for lexer in (ScannerLexer, BisonLexer, CourseLexer)}


def colours(lexer, text):
    """Of each character."""
    found = []
    for offset, colour, word in lexer.get_tokens_unprocessed(text):
        assert (offset, word) == (len(found), text[offset : offset + len(word)])
        found += [colour] * len(word)
    assert len(found) == len(text) and Error not in found
    return found


def agrees_with_the_readers(name, text):
    found, spans = colours(LEXERS[language_of(name)], text), parts(name, text)

    def among(*colours):
        return {at for at, each in enumerate(found) if any(each in one for one in colours) and not text[at].isspace()}

    assert inked(spans["comment"]) == (among(Comment) - among(Comment.Preproc, Comment.PreprocFile)) & inked(
        spans["code"]
    )
    assert inked(spans["reference"]) <= among(Name.Variable.Magic), name
    assert inked(spans.get("head", [])) <= among(Name.Function), name
    for pattern in spans.get("pattern", []):
        alone = colours(LEXERS["toolkit-lex"], f"%%\n{pattern.text}")[3:]
        assert found[pattern.start : pattern.end] == alone, (name, pattern.text)


@pytest.mark.parametrize("name", TRICKY)
def test_tricky_specs(name):
    agrees_with_the_readers(name, TRICKY[name])


@pytest.mark.long
def test_shipped_specs():
    for name, text in SHIPPED.items():
        agrees_with_the_readers(name, text)


@pytest.mark.parametrize(
    ("alias", "text", "expected"),
    [
        ("lex", "D [0-9]\n{D}+ return N", {"D": Name.Variable, "[0-9]": String.Regex, "return": Keyword}),
        ("lex", "if  return IF;", {"if": String, " ": Whitespace, "return": Keyword}),
        ("lex", "%%\na { f(\n<S>b+ ;", {"<S>": Name.Label, "+": Operator}),
        ("lex", "%language c\n%%\na  int b; // c", {"int": Keyword.Type, "// c": Comment.Single}),
        ("lex", "%language python\n%%\na  b // c /* d */", {"//": Operator, "/* d */": Comment.Multiline}),
        ("yacc", '| e { print("$1", f"{$2}") }', {"$1": String.Double, "$2": Name.Variable.Magic}),
        ("grammar", "S -> aSb | ε", {"->": Operator, "a": Name.Constant, "ε": Keyword.Constant}),
        ("grammar", "s : A -> x ;", {"s": Name.Function, "A": Name.Constant, "x": Name.Label}),
    ],
)
def test_fragments(alias, text, expected):
    found = colours(LEXERS[f"toolkit-{alias}"], text)
    assert {word: set(found[text.index(word) :][: len(word)]) for word in expected} == {
        word: {colour} for word, colour in expected.items()
    }


def test_faulty_text_loses_nothing():
    chance = random.Random(1)
    for text in [*TRICKY.values()] * 4:
        start, end = sorted(chance.randrange(len(text)) for _ in range(2))
        slip = chance.choice(["", "{", "%{", '"', "/*", "\r\n", "\0", "\f", "%%", "(?x:", "%language go\n"])
        for lexer in LEXERS.values():
            colours(lexer, text[:start] + slip + text[end:])


@pytest.mark.long
@pytest.mark.parametrize("piece", ["a {)\n", "/* ", "%{ ", "a ", "<", "\n", "a'", "A->"])
def test_repeated_slips_do_not_hang(piece):
    for lexer in LEXERS.values():
        colours(lexer, piece * 1000)
        lexer.analyse_text(piece * 1000)


def test_pygments_finds_them_and_leaves_other_files_alone(tmp_path):
    points = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"]["pygments.lexers"]
    (installed := tmp_path / "lexers-1.dist-info").mkdir()
    (installed / "METADATA").write_text("Name: lexers\nVersion: 1\n")
    (installed / "entry_points.txt").write_text("\n".join(["[pygments.lexers]", *map(" = ".join, points.items())]))
    files = [
        ("x.l", "", "toolkit-lex"),
        ("x.y", "", "toolkit-yacc"),
        ("x.g", SHIPPED["specs/json.g"], "toolkit-yacc"),
        ("x.g", TRICKY["python.g"], "toolkit-yacc"),
        *(("x.g", TRICKY[name], "toolkit-grammar") for name in ("primes.g", "handout.g", "bnf.g", "iso.g")),
        ("x.g", "f := x -> x + 1;\n", "gap"),
        ("x.g", "grammar G;\nr : 'a' | 'b' ;\n", ("antlr", "gap")),
    ]
    program = f"""
import sys
sys.path.append({str(tmp_path)!r})
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
get_lexer_by_name("bison")
assert not [name for name in sys.modules if name.startswith(("toolkit.spec", "lark", "pygls"))]
for name, text, alias in {files!r}:
    assert get_lexer_for_filename(name, text).aliases[0].startswith(alias), text
"""
    subprocess.run([sys.executable, "-X", "utf8", "-"], input=program.encode(), cwd=ROOT, check=True)
