"""With French chosen, no English is left, and nothing changes that a program relies on."""

import re
import shlex
import subprocess
import sys

import pytest

from toolkit import InputError, load_parser
from toolkit.cli.group import COMMANDS

ENGLISH = re.compile(
    r"(?i)(?<![-%#\w./])(the|is|are|of|and|or|not|no|to|with|for|this|it|has|in|rules?|line|state|expected|cannot"
    r"|input|file|needs|requires|usage|missing|invalid|show|default|try|help|example|commands|conflicts?)(?![-\w./=])"
)
FILES = {
    "mots.l": "L [a-z]\n%x C\n%%\n[a-z]+  return ID\nsi  return SI\n[0-9]+  return NB\n",
    "mots.g": "s : ID PLUS ID ;\nu : u ID ;\n",
    "somme.g": "E -> E + T | T\nT -> n | ( E )\n",
    "sinon.y": "%%\ns : 'i' s | 'i' s 'e' s | 'a' | b ;\nb : 'a' ;\n",
    "liste.g": "s : 'a'* 'a'* 'b' s? 'b' ;\n",
    "faux.l": "%%\n(a  return A\n{X}  return B\n",
    "faux.g": "%gauche A\ns : A { ;\n",
}
FAILURES = [
    "check mots.l mots.g", "check expr_g1.g", "check sinon.y", "check liste.g", "check faux.l", "check faux.g",
    "check absent.g", "check a.txt", "parse somme.g -e '(n +'", "parse somme.g -e '(n n + ?'", "parse somme.g a b",
    "parse somme.g -e n --method ll9", "parse somme.g --trce", "parse somme.g -e", "parse", "pars", "tokens somme.g",
    "analyze somme.g --why FIRST X n", "derive somme.g --words x", "derive somme.g --words -1", "compare a.g b.g c.g",
    "transform somme.g --cnf --gnf", "generate somme.g -o a.txt", "examples aucun", "completion",
    "lex --zut", "lex -o", "lex faux.l", "yacc", "yacc -u sinon.y", "yacc -Werror -Wall sinon.y",
]  # fmt: skip


def english_in(text):
    """But in quoted lines, in examples, and among an option's choices."""
    return ENGLISH.findall(re.sub(r"(?m)^ +(\d* \||toolkit ).*|\[\w+(\|\w+)+\]", "", text))


@pytest.mark.parametrize("line", FAILURES)
def test_a_failure_is_told_in_french(quick, line):
    result = quick(*shlex.split(line), files=FILES)
    name, *words = shlex.split(line)
    french = quick("--lang", "fr", name, *words)
    assert english_in(result.stderr)
    assert not english_in(french.stdout + french.stderr), french.stderr
    assert french.returncode == result.returncode != 0
    places = re.compile(r"(?m)^\S+: (?:error|warning|note):")
    assert places.findall(french.stderr) == places.findall(result.stderr)


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=" ".join)
def test_help_is_french(quick, command):
    text = quick(*command, "--lang", "fr", "--help").stdout
    assert text.startswith("Utilisation :")
    assert "--lang" in text
    assert not english_in(text), text
    assert quick(*command, "--help", "--lang=fr").stdout == text
    assert quick(*command, "--help").stdout.startswith("Usage:")


@pytest.mark.parametrize("line", ["--lang de check a.g", "check --lang de a.g", "lex --lang de", "yacc --lang de a.y"])
def test_a_wrong_language_is_a_usage_error(quick, line):
    result = quick(*line.split())
    assert result.returncode == 2
    assert "--lang" in result.stderr


def test_the_flag_overrules_the_variable_and_the_locale_says_nothing(quick, monkeypatch):
    for name in ("LANG", "LANGUAGE", "LC_ALL"):
        monkeypatch.setenv(name, "fr_FR.UTF-8")
    assert "cannot read" in quick("check", "absent.g").stderr
    monkeypatch.setenv("TOOLKIT_LANG", "fr")
    assert "impossible de lire" in quick("check", "absent.g").stderr
    assert "cannot read" in quick("check", "absent.g", "--lang", "en").stderr


def test_an_input_is_not_taken_for_the_flag(quick):
    assert "no terminal" in quick("parse", "somme.g", "-e", "--lang=fr", files=FILES).stderr


def test_yacc_still_takes_lang_for_language(quick):
    assert quick("yacc", "--lang=c", "sinon.y", files=FILES).returncode == 0


def test_a_loaded_parser_follows_the_language_of_the_moment(monkeypatch):
    monkeypatch.setenv("TOOLKIT_LANG", "fr")
    parser = load_parser("S -> a | a b\n")

    def failure():
        with pytest.raises(InputError) as caught:
            parser.parse("a a")
        return caught.value.diagnostics[0]

    french = failure()
    monkeypatch.setenv("TOOLKIT_LANG", "en")
    assert "fin de l'entrée" in french.message
    assert "end of input" in failure().message
    assert french.expected == failure().expected


def test_the_library_warns_in_french_that_c_was_left_out_even_from_the_cache(monkeypatch):
    monkeypatch.setenv("TOOLKIT_LANG", "fr")
    for _ in range(2):
        with pytest.warns(UserWarning, match="note: .* C "):
            load_parser("s : A ;\n", '%{\n#include <stdio.h>\n%}\n%%\na  { puts("a"); return A; }\n')


def test_what_is_written_for_programs_is_the_same(quick, tmp_path):
    def written(language):
        for line in ("generate somme.g -o p.py", "generate somme.g -o p.c", "yacc sinon.y", "lex mots.l"):
            quick(*line.split(), "--lang", language, files=FILES | {"mots.l": "%%\na  ECHO;\n"})
        files = [(tmp_path / name).read_text("utf-8") for name in ("p.py", "p.c", "sinon.tab.c", "lex.yy.c")]
        return files, [quick(name, "--lang", language, "--version").stdout for name in ("lex", "yacc")]

    assert written("en") == written("fr")
    alone = [sys.executable, "-I", "-S", "p.py", "-e", "n +"]
    result = subprocess.run(alone, env={"TOOLKIT_LANG": "fr"}, capture_output=True, text=True, check=False)
    assert "unexpected end of input" in result.stderr
