"""`canada run`, `canada build` and GNAT print the same."""

import random
import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.support.c_programs import SANITIZERS
from tests.support.mutations import PROGRAMS


@pytest.fixture
def both(cli, need, tmp_path):
    """The status, output and error of a program, after checking that the two back ends agree."""

    def run(text):
        files = {"p.adb": text}
        interpreted = cli("run", "p.adb", files=files, module="canada", stdin=b"")
        need("cc")
        assert cli("build", "p.adb", module="canada").returncode == 0, interpreted.stderr
        native = subprocess.run([tmp_path / "p"], capture_output=True, timeout=60)
        assert (native.returncode, native.stdout, native.stderr) == (
            interpreted.returncode,
            interpreted.stdout,
            interpreted.stderr,
        )
        return native.returncode, native.stdout.decode("latin-1"), native.stderr.decode()

    return run


def program(declarations, instructions):
    return f"with Ada.Text_IO; use Ada.Text_IO; procedure P is {declarations} begin\n{instructions}\nend;"


def test_there_are_enough_programs():
    assert len(PROGRAMS) >= 25


@pytest.mark.long
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_the_programs_print_what_gnat_prints(path, both, need, tmp_path):
    result = both(path.read_text())
    need("gnatmake")
    subprocess.run(["gnatmake", "-q", "-gnato0", "-gnatws", path, "-o", "gnat"], cwd=tmp_path, check=True)
    assert result == (0, subprocess.run([tmp_path / "gnat"], capture_output=True, text=True).stdout, "")


NODE = "type R is record N : integer; C : character; B : boolean; Next : access R; end record; X : access R; V : R;"
NOTED = "T : integer; function F(N : integer) return integer is begin put(N); T := T + 1; return N; end;"


@pytest.mark.parametrize(
    ("declarations", "instructions", "output"),
    [
        (NODE, "put(V.N); put(V.C); if not V.B and V.Next = null and X = null then put(new R.N); end if;", "0\x000"),
        ("", "put(-2147483648); put(2147483647 + 1); put(-2147483648 / (-1)); put(-2147483648 rem (-1));",
         "-2147483648" * 3 + "0"),
        ("N : integer := -2147483648;",
         "put(- N / 10); put((- N) / 10); put(0 + - N / 10); put(1 * - N / 10); put(- - N / 10); put(- N rem 10);",
         "214748364-214748364" * 2 + "-2147483648"),
        ("", "put(character'val(233)); put('\\'); put('\"');", 'é\\"'),
        (NOTED, "put(F(1) - F(2) * F(3)); put(T + F(0) + T); for I in reverse F(4) .. F(5) loop put(I); end loop;",
         "123-5074554"),
        (NODE + "function G return R is begin V.N := 1; return V; end;", "if V /= G then put('y'); end if;", "y"),
        (NODE + "procedure Q(A : in out R) is begin A.N := 1; put(V.N); end;", "Q(V);", "1"),
        (NODE + "function G return integer is begin X := new R; return 7; end; Y : access R := new R;",
         "X := Y; X.N := G; put(Y.N); put(X.N);", "70"),
        ("N : integer; function G(A : in out integer) return integer is begin A := A + 1; return A; end;",
         "while G(N) + N < 7 loop put(N); end loop;", "123"),
        ("function D(N : integer) return integer is begin if N = 0 then return 0; end if; return 1 + D(N - 1); end;",
         "put(D(100000));", "100000"),
    ],
    ids=["defaults", "edges", "minus", "bytes", "order", "comparison", "reference", "target first",
         "in out in a condition", "deep"],
)  # fmt: skip
def test_execution(declarations, instructions, output, both):
    assert both(program(declarations, instructions)) == (0, output, "")


@pytest.mark.parametrize(
    ("declarations", "instruction", "place", "words"),
    [
        ("Z : integer;", "put(4 / 2\n  / Z);", "4:3", "division by zero"),
        ("Z, N : integer;", "N := N rem Z;", "3:8", "division by zero"),
        (NODE, "X := new R; put(X.Next.N / 1);", "3:24", "field of null"),
        (NODE, "X.N := 1;", "3:3", "field of null"),
        ("", "put(character'val(-1));", "3:5", "from 0 to 255"),
        ("procedure Q is begin Q; end;", "Q;", "1:72", "too deep"),
    ],
)
@pytest.mark.long
def test_run_time_errors(declarations, instruction, place, words, both):
    status, output, error = both(program(declarations, "put('a');\n" + instruction))
    assert (status, output) == (1, "a") and error.startswith(f"p.adb:{place}: error:") and words in error


@pytest.mark.long
def test_sizes(both):
    declarations = "N : integer := 1; function F(A : integer) return integer is begin return A + 1; end;"
    loops = "".join(f"for I{n} in 1 .. 1 loop " for n in range(50)) + "A := A + I49; return A + I0;" + " end loop;" * 50
    declarations += f"function G(A : in out integer) return integer is begin {loops} return 0; end;"
    instructions = [
        "put(" + "F(" * 2000 + "0" + ")" * 2000 + ");",
        "put(" + "(N + " * 2000 + "0" + ")" * 2000 + ");",
        "put(" + " * ".join(["N"] * 2000) + ");",
        "put(" + "- " * 2000 + "N);",
        "if " + "N = 0 or else (" * 2000 + "true" + ")" * 2000 + " then put('y'); end if;",
        "put(G(N)); put(N); N := 499;",
        "if N = 0 then put(0); " + "".join(f"elsif N = {n} then put({n}); " for n in range(1, 501)) + "end if;",
    ]
    assert both(program(declarations, "\n".join(instructions))) == (0, "2000" + "2000" + "11y" + "32" + "499", "")


@pytest.mark.long
def test_random_arithmetic_wraps_as_the_definition_says(both):
    rng = random.Random(0)
    variables = {"A": 2147483647, "B": -2147483648, "C": -7, "D": 3, "K": 46341, "I": 5}

    def expression(depth):
        if depth == 0:
            name = rng.choice([*variables, "2", "65536", "2147483647"])
            return name, variables.get(name) or int(name)
        (left, a), (right, b), sign = (
            expression(depth - 1),
            expression(rng.randrange(depth)),
            rng.choice(["+", "-", "*", "/", "rem"]),
        )
        sign = sign if b else "+"
        quotient = b and abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        value = {"+": a + b, "-": a - b, "*": a * b, "/": quotient, "rem": a - b * quotient}[sign]
        negated = rng.random() < 0.1
        return f"({'-' * negated}({left} {sign} {right}))", ((-value if negated else value) + 2**31) % 2**32 - 2**31

    cases = [expression(rng.randint(1, 4)) for _ in range(1500)]
    declarations = "A, B, C : integer; D : integer := 3; K : integer := 46341;"
    body = " ".join(f"put({text}); new_line;" for text, _ in cases)
    result = both(
        program(declarations, f"A := 2147483647; B := -2147483648; C := -7; for I in 5 .. 5 loop {body} end loop;")
    )
    assert result[1].split() == [str(value) for _, value in cases]


def test_the_emitted_python_runs_on_its_own(cli, tmp_path):
    hanoi = next(path for path in PROGRAMS if path.stem == "hanoi")
    (tmp_path / "emitted.py").write_text(cli("run", hanoi, "--emit", module="canada").stdout)
    alone = subprocess.run([sys.executable, "-I", "-S", "emitted.py"], cwd=tmp_path, capture_output=True, text=True)
    assert alone.stdout == cli("run", hanoi, module="canada").stdout != ""


def test_a_program_may_bear_the_name_of_a_python_builtin(cli):
    text = "with Ada.Text_IO; use Ada.Text_IO; procedure list is N : integer := 0; begin put(1 / N); end;"
    assert "division by zero" in cli("run", "p.adb", files={"p.adb": text}, module="canada").stderr


def test_a_built_program_is_clean_under_the_sanitizers(cli, need, tmp_path):
    need("cc")
    source = ROOT / "examples/canada/programs/caesar.adb"
    assert cli("build", source, module="canada", env={"CC": " ".join(["cc", *SANITIZERS])}).returncode == 0
    assert subprocess.check_output([tmp_path / "caesar"], text=True) == cli("run", source, module="canada").stdout


def test_a_program_that_was_built_in_french_fails_in_french(cli, need, tmp_path):
    need("cc")
    cli("build", "--lang", "fr", "p.adb", files={"p.adb": program("Z : integer;", "put(1 / Z);")}, module="canada")
    assert (
        subprocess.run([tmp_path / "p"], capture_output=True).stderr.decode() == "p.adb:2:7: error: division par zéro\n"
    )
