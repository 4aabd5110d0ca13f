"""What canAda tells those who write Ada, C or Python, in English and in French."""

import re

import pytest
from canada import slips, syntax

import toolkit
from tests.examples.test_canada import RULES, program, static_errors, syntax_errors
from tests.support.mutations import PROGRAMS
from toolkit.text.catalogue import speaking

CHOICE = re.compile("«(.*?)\\|(.*?)»")
SLIPS = [
    ('Put_Line("the end; is -- ""near""");', '"the end; is -- ""near"""', "no strings"),
    ('put("open);', '"open', "no strings"),
    ("put('hello');", "'hello'", "no strings"),
    ("put('é');", "'é'", "ASCII"),
    ("put('\\n');", "'\\n'", "new_line"),
    ("put(Integer'Image(X));", "'Image", "attribute"),
    ("2x := 1;", "2x", "cannot start with a digit"),
    ("X := 3rd + 1;", "3rd", "cannot start with a digit"),
    ("_x := 1;", "_x", "cannot start with _"),
    ("côté := 1;", "côté", "accent"),
    ("X := 3.14;", "3.14", "real numbers"),
    ("X := 1_000;", "1_000", "decimal digits"),
    ("X := 16#FF#;", "16#FF#", "decimal digits"),
    ("P; // it's over", "// it's over", "starts with --"),
    ("P; /* if\nthen */", "/* if\nthen */", "starts with --"),
    ("  calcul de la somme", "calcul de la somme", "without its --"),
    ("if X == 1 then P; end if;", "==", "compare with ="),
    ("if X != 1 then P; end if;", "!=", "/="),
    ("if A && B then P; end if;", "&&", "and then"),
    ("put('a' & 'b');", "&", "its own put"),
    ("X := X % 2;", "%", "rem"),
    ("X := X ** 2;", "**", "power"),
    ("put('');", "''", "exactly one character"),
    ("put(’a’);", "’a’", "straight apostrophes"),
    ("T[1] := 2;", "[1]", "no arrays"),
    ("null;", ";", "no empty instruction"),
    ("X += 1;", "+=", "in full"),
    ("X := X mod 2;", "mod", "only 'rem'"),
]


@pytest.mark.parametrize(("instruction", "place", "words"), SLIPS, ids=[each[0] for each in SLIPS])
def test_a_slip_gives_one_error_that_teaches(instruction, place, words):
    source = program(f"P;\n{instruction}\nP;")
    (error,) = syntax_errors(source)
    assert error.span.text == place and words in error.message + error.help
    with speaking("fr"):
        assert syntax_errors(source)[0].help != error.help


def test_a_slip_is_told_once_and_hides_no_other_error():
    first, other = syntax_errors(program('put("a");\nX := 1 +;\nput("b"); put("c");\nput("d");'))
    assert (first.line, other.line) == (3, 4) and first.help.endswith(": 5, 6")


def test_the_list_of_tokens_tells_it_too():
    with pytest.raises(toolkit.InputError) as raised:
        list(syntax.tokens(program('put("a");')))
    assert [each.message for each in raised.value.diagnostics] == ["canAda has no strings"]


def test_what_is_sound_is_no_slip():
    tricky = "put('\"'); put('''); f('a','b'); -- \"2x\"\nfor i in 1..2loop x2y := character ' val(1); end loop;"
    for source in [program(tricky), *map(toolkit.read, PROGRAMS)]:
        assert not syntax_errors(source) and not list(slips._slips_in(source))


def test_the_words_and_names_of_ada_get_a_hint():
    assert "constant" in syntax_errors(program(declarations="N : constant integer := 1;"))[0].help
    assert "new_line" in static_errors("Put_Line('a');")[0].help
    assert "no strings" in static_errors("P;", "S : String;")[0].help
    assert not static_errors("Put_Line;", "procedure Put_Line is begin new_line; end;")


def test_each_static_error_has_its_french():
    for declarations, instructions, _ in RULES:
        faulty = [CHOICE.sub(r"\2", text) for text in (instructions, declarations)]
        (english,) = static_errors(*faulty)
        with speaking("fr"):
            (french,) = static_errors(*faulty)
        assert french.message != english.message and not re.search(r"\b(the|must|is|an)\b", french.message)


def test_the_command_speaks_french(cli):
    files = {"p.adb": program("X := 1;").text}
    for words, env in [
        (["--lang", "fr", "check"], {}),
        (["check", "--lang=fr"], {}),
        (["run"], {"TOOLKIT_LANG": "fr"}),
    ]:
        result = cli(*words, "p.adb", files=files, env=env, module="canada")
        assert result.stderr.startswith("p.adb:3:1: error: X n'est pas déclaré")
    help = cli("build", "--help", "--lang", "fr", module="canada").stdout
    assert "FICHIER" in help and not re.search(r"\b(the|and|usage:|positional)\b", help)
