"""canAda's syntax, and each of its static rules."""

import json
import re

import pytest
from canada import syntax
from canada.check import check

import toolkit
from tests.support import ROOT, shape


def program(instructions="P;", declarations=""):
    header = "with Ada.Text_IO; use Ada.Text_IO;"
    return toolkit.Document(f"{header}\nprocedure P is {declarations} begin\n{instructions}\nend P; -- end")


def syntax_errors(source):
    errors = []
    try:
        syntax.parse(source, errors)
    except toolkit.InputError as error:
        return error.diagnostics
    return errors


@pytest.mark.parametrize(
    "instructions",
    [
        "x := a = not b = c or else d and then not not e;",
        "x := - - a.b * f(1, 2).c rem 2147483648;",
        "f(x).a := 1; (x).a.b := null; new r.f := ''';",
        "Ada.Text_IO := character ' VAL (val) + character_val; x := '-';",
        "for i in reverse 1..2 loop begin return; end; end loop;",
        "if a and then b then p; elsif c then p(1); else return 1; end if;",
    ],
)
def test_sound_syntax(instructions):
    assert syntax_errors(program(instructions)) == []


@pytest.mark.parametrize(
    "instructions",
    ["", "x := a = b = c;", "x := a < b < c;", "x := a + not b;", "f(x) := 1;", "(x) := 1;", "x.f;", "a + b.c := 1;",
     "p();", "null;", "x := 'é';", "x := 2147483649;", "x := " + "9" * 5000 + ";", "_x := 1;", "x : = 1;"],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_faulty_syntax(instructions):
    assert syntax_errors(program(instructions))[0].line in (2, 3, 4)


def test_the_name_after_end_is_the_subprograms_own():
    declaration = "function F(X : in out access R) return T is begin return 1; end {};"
    assert not syntax_errors(program(declarations=declaration.format("f")))
    assert "closes F, not T" in syntax_errors(program(declarations=declaration.format("T")))[0].message


def test_the_abstract_tree_leans_left_and_has_no_punctuation():
    (assignment,) = syntax.parse(program("x := 1 - (2) - f(y).z;"), []).children[-1].children
    difference = ("binary", ("literal", "1"), "-", ("literal", "2"))
    assert shape(assignment) == (
        "assign",
        ("name", "x"),
        ("binary", difference, "-", ("field", ("call", "f", ("name", "y")), "z")),
    )


RECORD = "type R is record F : integer; end record; "
NOTHING = "begin return; end;"

# Declarations, instructions, and a part of the message. «a|b» is a in the sound program, b in the faulty one.
RULES = [
    # Types
    (RECORD + "type S is record F : integer; end record; X : R; Y : «R|S»;", "X := Y;", "must be R, not S"),
    (RECORD + "type T is access R; X : T; Y : «access R|R»;", "X := Y;", "must be access R"),
    (RECORD + "X : «access R|R» := null;", "P;", "not null"),
    (RECORD + "type T is access «R|integer»;", "P;", "needs a record"),
    (RECORD + "type T is access R; X : access «R|T»;", "P;", "needs a record"),
    # Scopes
    ("«X|Y» : integer;", "X := X + 1;", "X is not declared"),
    ("X : integer; «Y|x» : boolean;", "X := 1;", "already declared"),
    (RECORD + f"procedure «Q|R» is {NOTHING}", "P;", "already declared"),
    (f"procedure Q(X : integer) is «Y|X» : integer; {NOTHING}", "P;", "already declared"),
    (f"procedure Q is {NOTHING} procedure «S|Q»(X : integer) is {NOTHING}", "Q;", "already declared"),
    ("type R is record F, «G|F» : integer; end record;", "P;", "already declared"),
    ("«X|integer» : boolean; Y : integer;", "P;", "not a type"),
    ("type «R|character» is record F : boolean; end record; X : character := 'a';", "P;", "initial value"),
    ("«X|Put» : integer;", "put(1);", "predefined"),
    (f"procedure «Q|New_Line» is {NOTHING}", "P;", "predefined"),
    (RECORD + f"procedure Q is «X|R» : R; {NOTHING}", "P;", "own declaration"),
    (RECORD + f"procedure Q is type «T|R» is access R; {NOTHING}", "P;", "own declaration"),
    (f"X : integer; procedure Q is «Y|X» : integer := X; {NOTHING}", "P;", "own declaration"),
    ("procedure Q is begin «Q|S»; end; procedure S is begin Q; end;", "P;", "S is not declared"),
    (RECORD + "procedure Q is function R(X : R) return R is Y : «integer|R»; begin return X; end; " + NOTHING, "P;",
     "not a type"),
    ("procedure Q(Q : integer) is begin «put(Q)|Q(1)»; end;", "P;", "not a procedure"),
    ("", "for I in 1 .. 2 loop put(I); end loop; put(«1|I»);", "I is not declared"),
    # Announced records
    ("type R; X : access R; «" + RECORD + "|»", "X.F := 1;", "announced"),
    (f"type R; «|procedure Q is {NOTHING}»" + RECORD, "P;", "before the subprogram Q"),
    ("type R; X : «access R|R»;" + RECORD, "P;", "not defined yet"),
    ("type R; X : access R := «null|new R»;" + RECORD, "P;", "not defined yet"),
    ("type R is record Next : «access R|R»; end record;", "P;", "not defined yet"),
    ("type S is record F : integer; end record; type R; «" + RECORD + "|type R is access S;»", "P;",
     "already declared"),
    # Expressions
    ("", "put(1 + «2|'a'»);", "operand of '+'"),
    ("", "put(- «2|true»);", "operand of '-'"),
    ("", "if «1 < 2|'a' < 'b'» then P; end if;", "operand of '<'"),
    ("", "if 'a' = «'b'|1» then P; end if;", "one type"),
    (RECORD, "if null /= «new R|1» then P; end if;", "one type"),
    ("", "if true and then «false|1» then P; end if;", "operand of 'and then'"),
    ("", "if not «true|0» or true then P; end if;", "operand of 'not'"),
    ("", "while «false|0» loop P; end loop;", "condition"),
    ("", "if false then P; elsif «true|1» then P; end if;", "condition"),
    ("", "for I in 1 .. «2|'a'» loop P; end loop;", "bound"),
    (RECORD + "X : «R|integer»;", "put(X.F);", "has fields"),
    (RECORD + "X : access R;", "put(X.«F|G»);", "no field G"),
    (RECORD + "X : access R := new «R|integer»;", "P;", "needs a record"),
    ("", "put(character'val(«65|'A'»));", "character'val"),
    ("function F return integer is begin return 1; end;", "put(«F|F(1)»);", "takes 0 arguments"),
    ("function F return integer is begin return 1; end;", "«put(F)|F»;", "not a procedure"),
    ("X : integer;", "X := «1|P»;", "not a value"),
    ("X : integer;", "X := «X|X(1)»;", "not a function"),
    ("X : integer;", "X := «1|integer»;", "a type, not a value"),
    (f"procedure Q(X : integer; Y : boolean) is {NOTHING}", "Q(1, «true|2»);", "argument for Y"),
    ("", "put(«1|true»);", "character or an integer"),
    ("", "put(1«|, 2»);", "one argument"),
    ("", "new_line«|(1)»;", "no argument"),
    # Assignment
    ("procedure Q(X : in «out|» integer) is begin X := 1; end;", "P;", "'in' parameter"),
    ("procedure Q(X : «in out|» integer) is procedure S is begin X := 1; end; begin S; end;", "P;", "'in' parameter"),
    (RECORD + "procedure Q(X : «access|» R) is begin X.F := 1; end;", "P;", "'in' parameter"),
    ("X : integer;", "for I in 1 .. 2 loop «X|I» := 1; end loop;", "loop variable"),
    (RECORD + "function F return «access R|R» is X : R; begin return «null|X»; end;", "F.F := 1;", "function's result"),
    (f"X : integer; procedure Q(Y : in out integer) is {NOTHING}", "Q(«X|X + 1»);", "'in out'"),
    (f"X : integer; procedure Q(Y : in out integer) is {NOTHING}", "Q(«X|(X)»);", "'in out'"),
    # Return
    ("", "return« | 1»;", "cannot return a value"),
    ("function F return integer is begin return« 1|»; end;", "P;", "must return a value"),
    ("function F return integer is begin return «1|'a'»; end;", "P;", "result of F"),
    ("function F return integer is begin if true then return 1; «else return 2;|» end if; end;", "P;",
     "without a return"),
    ("function F return integer is begin if true then «return 1|P»; else return 2; end if; P; end;", "P;",
     "without a return"),
    ("function F return integer is begin while true loop return 1; end loop; «begin return 2; end;|» end;", "P;",
     "without a return"),
]  # fmt: skip


def static_errors(instructions, declarations=""):
    errors = []
    check(syntax.parse(program(instructions, declarations), errors), errors)
    return errors


@pytest.mark.parametrize(("declarations", "instructions", "words"), RULES, ids=[each[2] for each in RULES])
def test_each_static_rule_accepts_one_program_and_gives_one_error_on_another(declarations, instructions, words):
    def version(side):
        return (re.sub("«(.*?)\\|(.*?)»", lambda choice: choice[side], text) for text in (instructions, declarations))

    assert static_errors(*version(1)) == []
    (error,) = static_errors(*version(2))
    assert words in error.message


def test_all_errors_come_at_once_and_none_follows_from_another():
    errors = static_errors(
        "X := Y.F + 1;\nif X then put(Y); end if;\nZ(X, 1 + true);\nput(N = 1);", "X : Nothing; N : integer;"
    )
    assert [each.line for each in errors] == [2, 3, 5, 5, 6]


def test_the_commands(cli):
    hanoi = ROOT / "examples/canada/programs/hanoi.adb"

    def canada(*arguments, **keywords):
        return cli(*arguments, module="canada", **keywords)

    assert json.loads(canada("tokens", hanoi, "--format", "json").stdout)[0] == {
        "kind": "with",
        "text": "with",
        "line": 2,
        "column": 1,
    }
    assert json.loads(canada("parse", hanoi, "--format", "json").stdout)["symbol"] == "procedure"
    assert canada("parse", hanoi, "--format", "dot").stdout.startswith("digraph")
    assert ["Discs", "in", "parameter:", "integer", "line", "13"] in map(
        str.split, canada("check", hanoi, "--symbols").stdout.splitlines()
    )
    for command in ("check", "run", "build"):
        result = canada(command, "bad.adb", files={"bad.adb": program("X := 1;").text})
        assert result.returncode == 1 and result.stderr.startswith("bad.adb:3:1: error: X is not declared")
    assert canada("parse", "missing.adb").returncode == 2
    assert canada("build", "source", files={"source": program().text}).returncode == 2
