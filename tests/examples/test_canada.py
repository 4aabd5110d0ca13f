import json
import subprocess

import pytest
from canada import syntax

import toolkit
from tests.support import ROOT, refusal

PROGRAMS = sorted((ROOT / "examples/canada/programs").glob("*.adb"))


def program(instructions="P;", declarations=""):
    header = "with Ada.Text_IO; use Ada.Text_IO;"
    return toolkit.Document(f"{header}\nprocedure P is {declarations} begin\n{instructions}\nend P; -- end")


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_the_programs_parse_and_are_real_ada(path, need, tmp_path):
    assert syntax.parse(toolkit.read(path)).symbol == "fichier"
    need("gnatmake")
    assert subprocess.run(["gnatmake", "-q", "-gnatc", path], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    "instructions",
    [
        "x := a = not b = c or else d and then not not e;",
        "x := - - a.b * f(1, 2).c rem 2147483648;",
        "f(x).a := 1; (x).a.b := null; new r.f := ''';",
        "Ada.Text_IO := character ' VAL (val) + character_val; x := '-';",
        "for i in reverse 1..2 loop begin return; end; end loop;",
        "if a and then b then p; elsif c then p(1); else return 1; end if;",
        "x := " + "(" * 2000 + "1" + ")" * 2000 + ";",
    ],
)
def test_accepted(instructions):
    assert syntax.parse(program(instructions)).symbol == "fichier"


@pytest.mark.parametrize(
    "instructions",
    ["", "x := a = b = c;", "x := a < b < c;", "x := a + not b;", "f(x) := 1;", "(x) := 1;", "x.f;", "a + b.c := 1;",
     "p();", "null;", "x := 'é';", "x := 2147483649;", "x := " + "9" * 5000 + ";", "_x := 1;", "x : = 1;"],
)  # fmt: skip
def test_rejected(instructions):
    assert refusal(syntax.parse, program(instructions)).line == (3 if instructions else 4)


def test_the_name_after_end_is_the_subprograms_own():
    declaration = "function F(X : in out access R) return T is begin return 1; end {};"
    assert syntax.parse(program(declarations=declaration.format("f")))
    assert "closes F, not T" in refusal(syntax.parse, program(declarations=declaration.format("T"))).message


def test_the_command(cli):
    hello = ROOT / "examples/canada/programs/hello.adb"
    tokens = json.loads(cli("tokens", hello, "--format", "json", module="canada").stdout)
    assert tokens[0] == {"kind": "with", "text": "with", "line": 2, "column": 1}
    assert cli("parse", hello, module="canada").stdout.startswith("fichier\n")
    assert cli("parse", "bad.adb", files={"bad.adb": "with"}, module="canada").returncode == 1
    assert cli("parse", "missing.adb", module="canada").returncode == 2
