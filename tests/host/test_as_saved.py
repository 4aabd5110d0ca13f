"""Each kind of file, in each form that people save it, gives the clean file's result or a message with the cause."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, SPECS, hear_ctrl_c
from toolkit import Diagnostic, Document, Span

HEADER = "with Ada.Text_IO; use Ada.Text_IO;\n"
SAMPLES = {
    "scanner.l": (
        "/* mots accentués */\n%x RÉCIT\nLETTRE [a-zé]\n%{\ndéjà = 0\n%}\n%%\n{LETTRE}+ {\n    déjà += 1\n"
        '    return MÊME\n}\n"<" BEGIN RÉCIT;\n<RÉCIT>">" BEGIN INITIAL;\n<RÉCIT>. |\n[ \\n] ;\n'
        "%%\ndef f():\n    pass\n",
        ["tokens", "scanner.l", "-e", "été <a> b"],
    ),
    "in_c.l": (
        "%{\n#include <stdio.h>\n#define ONE \\\n  1\n%}\nD [0-9]\n%%\n{D}+ { /* entier à lire */\n  return NUM; }\n"
        ". ;\n%%\nint yywrap(void) { return ONE; }\n",
        ["tokens", "in_c.l", "-e", "1 22"],
    ),
    "course.g": ("// une grammaire à lire\nÉ -> T É'\nÉ' -> + T É'\n   | eps\nT -> été\n", ["analyze", "course.g"]),
    "bison.g": (
        "%left '+'\n%%\nsomme : somme '+' somme { $$ = $1 + $3 }\n  | élément {\n      $$ = 'é'\n  }\n  ;\n"
        "élément : 'x' ;\n%%\ndef f():\n    pass\n",
        ["parse", "bison.g", "-e", "x + x + x"],
    ),
    "yacc.y": (
        "%{\n#include <stdio.h>\n%}\n%token NUM\n%%\ne : e '+' NUM { puts(\"ajouté\"); }\n  | NUM\n  ;\n%%\nint x;\n",
        ["analyze", "yacc.y"],
    ),
    "program.adb": (
        HEADER + "-- déjà vu\nprocedure P is\nbegin\n  put('a');\nend P;\n",
        ["parse", SPECS / "canada.l", SPECS / "canada.g", "program.adb"],
    ),
}
FORMS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "trailing blanks": lambda text: re.sub(r"(?<!\\)\n", " \t \n", text).encode(),
    "blank lines at the ends": lambda text: f"\n \n{text}\n\t\n".encode(),
    "tabs": lambda text: re.sub(r"(?m)^ +| (?=[{|:;]|->|BEGIN)", lambda run: "\t" * len(run[0]), text).encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, unmarked": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "%% and a block comment": lambda text: text.replace("%%\n", "%%  /* règles */\n").encode(),
    "%% and a line comment": lambda text: text.replace("%%\n", "%%\t// règles\n").encode(),
}


def saved(quick, name, data, *options):
    Path(name).write_bytes(data)
    return quick(*SAMPLES[name][1], *options)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_form_gives_the_result_of_the_clean_file(name, quick):
    text = SAMPLES[name][0]
    clean = saved(quick, name, text.encode())
    assert clean.returncode == 0 and clean.stdout, clean.stderr
    for form, save in FORMS.items():
        result = saved(quick, name, save(text))
        assert (form, result.returncode, result.stdout) == (form, 0, clean.stdout), result.stderr
        assert ("read as Windows-1252" in result.stderr) == (form in ("Windows-1252", "Latin-1"))
        assert "warning" not in result.stderr, form
    for encoding in ("cp850", "mac-roman"):
        result = saved(quick, name, text.encode(encoding), "--encoding", encoding)
        assert (result.stdout, result.stderr.count("not UTF-8")) == (clean.stdout, 0)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(("odd", "cause"), [("\xa0", "no-break space"), ("\u200b ", "zero width space")])
def test_each_odd_space_is_harmless_or_named(name, odd, cause, quick):
    text = SAMPLES[name][0]
    clean = saved(quick, name, text.encode()).stdout
    for space in re.finditer(r" (?!\\n\])", text):
        result = saved(quick, name, (text[: space.start()] + odd + text[space.end() :]).encode())
        assert result.stdout == clean or cause in result.stderr, (text[: space.start()], result.stderr)


CLEAN = "E -> T E'\nE' -> + T E'\nE' -> ε\nT -> a\n"


def numbered(label):
    return "".join(label.format(number) + line for number, line in enumerate(CLEAN.splitlines(True), 1))


@pytest.mark.parametrize(
    "pasted",
    [
        CLEAN.replace(" ", "\xa0"),
        *(CLEAN.replace("->", arrow) for arrow in ("⟶", "-->", "−→", "–>", "➔", "\uf0ae")),
        *(CLEAN.replace("ε", empty) for empty in "ϵλ"),
        *(CLEAN.replace("'", prime) for prime in "’′´"),
        *map(
            numbered,
            [
                "({}) ",
                "R{} : ",
                "r{}: ",
                "{}. ",
                "{}) ",
                "{}\t",
                "[{}] ",
                " (R{})",
                "• ",
                "— ",
                "Règle {} : ",
                "P{} - ",
            ],
        ),
        numbered("R{} : ").replace("E", "Expr"),
        "(1) E → T E'\n(2) E' → + T E'\n(3)    | ε\n(4) T → a",
        "E → T E'\nE' → + T E'\n   → ε\nT → a",
        *(f"{title}\n{CLEAN}" for title in ("Grammaire des expressions", "Grammaire :", "Exercice 1 : la grammaire G")),
        "TD 3\n====\nSoit G = (N, T, P, E) avec\nP :\n" + numbered("({}) "),
    ],
)
def test_a_pasted_grammar_works(pasted, quick):
    result = quick("analyze", "pasted.g", files={"pasted.g": pasted, "clean.g": CLEAN})
    assert result.stdout.replace("Expr", "E").split("Sets")[0].count("→") == 4, result.stderr
    assert "Expr" in pasted or result.stdout == quick("analyze", "clean.g").stdout


@pytest.mark.parametrize(
    ("pasted", "cause"),
    [
        ("S → a S b / ε", "ε vanishes here"),
        ("S → a S b │ c", "separated by |"),
        ("S → a S b,\nS → c.", "no punctuation"),
        ("S → a <terme> | b", "give it a rule"),
        ("Expr → a Terme | b", "give it a rule"),
        ("S → a A\nA ⇒ b", "arrow of a derivation"),
        ("Instr = si Expr alors\nExpr → a", "no arrow"),
        ("S → S ∗ a | a", "asterisk operator"),
        ("S → if a ﬁ", "ligature"),
        ("S a S b\nA -> S", "no arrow"),
        ("S -> a\nand then some words", "no arrow"),
        ("s : ‘a’ s | ;", "left single quotation mark"),
        ("e’ : 'a' ;", "right single quotation mark"),
    ],
)
def test_or_else_the_message_names_the_cause(pasted, cause, quick):
    assert cause in quick("check", "pasted.g", files={"pasted.g": pasted}).stderr


@pytest.mark.parametrize(
    ("pattern", "cause"), [("[a–z]+", "en dash"), ("[ˆ0-9]", "type ^"), ("“if”", "quotation mark")]
)
def test_a_pasted_pattern_gets_a_warning(pattern, cause, quick):
    assert cause in quick("check", "s.l", files={"s.l": f"%%\n{pattern} return A\n.|\\n ;"}).stderr


@pytest.mark.parametrize("head", ["expr", "P2"])
def test_a_labelled_alternative_is_no_numbered_rule(head, as_json):
    assert as_json("analyze", "s.g", files={"s.g": f"{head} : NUM -> num\n | ID -> name ;"})["start"] == head


WORDS = {
    "é t.l": "%%\n[a-zé]+ return W\n\\n return NL\n\\r return CR\n[^ ] return ODD\n",
    "é t.g": "s : (W | NL)* { print($1) } ;",
}


@pytest.mark.long
def test_input_is_decoded_unless_raw(cli):
    def kinds(*options):
        return cli("tokens", "é t.l", *options, stdin=b"\xe9\r\nb\r", files=WORDS).stdout.decode().split()[1::3]

    assert kinds() == ["W", "NL", "W", "NL"]
    assert kinds("--raw") == ["ODD", "CR", "NL", "W", "CR"]
    assert kinds("--raw", "--encoding", "latin-1") == ["W", "CR", "NL", "W", "CR"]
    result = cli("run", *WORDS, stdin=b"\xe9\r\n")
    assert result.stdout.decode() == "['é', '\\n']\n" and b"Windows-1252" in result.stderr
    assert cli("run", *WORDS, "--encoding", "cp850", stdin=b"\x82\r").stdout == result.stdout
    for encoding, message in [("utf-8", b"is not utf-8 text"), ("nothing", b"no encoding nothing"), ("hex", b"no enc")]:
        for command in ("run", "parse"):
            result = cli(command, *WORDS, "--encoding", encoding, stdin=b"\xe9a")
            assert result.returncode == 2 and message in result.stderr


@pytest.mark.long
def test_a_c_parser_gets_decoded_input_too(cli, need):
    need("cc")
    files = {
        "s.l": '%{\n#include "y.tab.h"\n%}\n%option noyywrap\n%%\n"é"\\n return E;\n',
        "s.y": '%token E\n%%\ns : E E { printf("twice"); } ;\n',
    }
    data = "é\r\né\r\n".encode("utf-16")
    assert cli("run", *files, files=files, stdin=data).stdout == b"twice"
    assert cli("run", *files, "--raw", stdin=data).returncode == 1


def test_canada_takes_the_same_options(cli):
    program = {"é.adb": (HEADER + "-- é\r\nprocedure P is begin put('a'); end;").encode("cp1252")}
    result = cli("run", "é.adb", files=program, module="canada")
    assert result.stdout == "a" and "read as Windows-1252" in result.stderr
    assert cli("run", "é.adb", "--encoding", "latin-1", module="canada").stderr == ""
    assert cli("run", "é.adb", "--raw", module="canada").stdout == "a"


@pytest.mark.parametrize(
    ("variables", "encoding", "branch"),
    [
        ({"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0"}, "utf-8", "└ 'é'"),
        ({"PYTHONIOENCODING": "cp1252"}, "cp1252", "` 'é'"),
        ({"PYTHONIOENCODING": "cp850"}, "cp850", "└ 'é'"),
    ],
)
@pytest.mark.long
def test_output_suits_the_locale(variables, encoding, branch, cli):
    def output(*arguments):
        result = cli(
            *arguments, files={"s.g": "S -> A é\nA -> ε", "in": "é"}, stdin=b"", env=variables | {"PYTHONUTF8": "0"}
        )
        assert result.returncode == 0
        return result.stdout

    assert branch in output("parse", "s.g", "in").decode(encoding)
    assert "\\u" not in output("analyze", "s.g", "--steps").decode(encoding)
    assert '"é"' in output("parse", "s.g", "in", "--format", "dot").decode("utf-8")


LONG_OUTPUTS = [
    ["toolkit", "tokens", SPECS / "json.l", "long.json"],
    ["toolkit", "parse", SPECS / "json.l", SPECS / "json.g", "long.json"],
    ["toolkit", "run", "echo.l", "long.json"],
    ["canada", "run", "long.adb"],
]


@pytest.mark.parametrize("command", LONG_OUTPUTS, ids=lambda each: " ".join(each[:2]))
@pytest.mark.parametrize("ending", ["closed pipe", "Ctrl-C"])
@pytest.mark.long
def test_it_ends_quietly(command, ending, tmp_path):
    (tmp_path / "long.json").write_text("[" + "1,\n" * 100_000 + "1]")
    (tmp_path / "echo.l").write_text("%%\nx ;\n")
    (tmp_path / "long.adb").write_text(HEADER + "procedure P is begin while true loop put('a'); end loop; end;")
    pipes = {
        "stdout": subprocess.PIPE,
        "stderr": subprocess.PIPE,
        "env": {**os.environ, "PYTHONPATH": f"{ROOT}{os.pathsep}{ROOT / 'examples'}"},
    }
    with subprocess.Popen([sys.executable, "-m", *command], cwd=tmp_path, preexec_fn=hear_ctrl_c, **pipes) as process:
        process.stdout.read(1)
        if ending == "Ctrl-C":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 130 if ending == "Ctrl-C" else 1)


def test_a_lookalike_is_named_on_a_line_whose_start_is_forgotten():
    rest = Document("abc d\xa0e")._sequel(3)
    assert "column 6 holds U+00A0" in str(Diagnostic("unexpected", Span(rest, 6, 7)))
