import os
import platform
import pty
import subprocess
import sys

import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "examples"
CALCULATOR = [EXAMPLES / "calculator/calculator.l", EXAMPLES / "calculator/calculator.g"]


def python(script, *arguments, stdin=""):
    return subprocess.run([sys.executable, EXAMPLES / script, *arguments], input=stdin, capture_output=True, text=True)


def test_the_calculator_goes_on_after_a_mistake(cli):
    result = cli("run", *CALCULATOR, stdin="x = 2 + 1\n-x ^ 2\n1 +\ny\n1 / 0\n\nx - 1 - 1\n")
    assert result.stdout == "-9\n1\n"
    assert result.stderr.count("error:") == 3 and "y has no value yet" in result.stderr


def test_the_calculator_prompts_at_a_terminal():
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"6 * 7\n\x04")
    result = subprocess.run(
        [sys.executable, "-m", "toolkit", "run", *CALCULATOR], stdin=terminal, capture_output=True, timeout=60
    )
    os.close(keyboard)
    os.close(terminal)
    assert result.stdout == b"> 42\n> "


def test_assignments_show_each_stage():
    output = python("x86/assignments.py", "X1 = 7 + 31").stdout
    assert all(each in output for each in ["'X' '1' ' '", "NUMBER         '31'", "└ add", "add %rcx, %rax"])
    assert "Y has no value yet" in python("x86/assignments.py", "X = Y").stderr


@pytest.mark.skipif((platform.machine(), sys.platform) != ("x86_64", "linux"), reason="the code is for x86-64 Linux")
def test_the_assembly_runs(need, tmp_path):
    need("cc")
    (tmp_path / "x.s").write_text(
        python("x86/assignments.py", "X1 = 7 + 31; Y = -(X1 - 8 - 1) * 2 / 4", "--code").stdout
    )
    subprocess.run(["cc", "x.s"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "a.out"], capture_output=True, text=True).stdout == "X1 = 38\nY = -14\n"


def test_lisp():
    source = """(defun double (x) (* 2 x)) (double 21) ; a comment
        (defun map (f items) (if (null items) nil (cons (f (car items)) (map f (cdr items)))))
        (map double '(1 2 3)) ((lambda (x) (- x)) 4)"""
    assert python("lisp/lisp.py", stdin=source).stdout.splitlines() == ["double", "42", "map", "(2 4 6)", "-4"]
    assert "missing ')'" in python("lisp/lisp.py", stdin="(+ 1 2").stderr
    assert python("lisp/lisp.py", stdin="(f 1)").stderr == "error: f has no value\n"
