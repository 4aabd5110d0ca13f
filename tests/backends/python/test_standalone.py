"""Generated modules, run where the toolkit cannot be imported."""

import ast
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import toolkit
from tests.support import ROOT, SPECS


def isolated(*arguments, stdin=b""):
    result = subprocess.run([sys.executable, "-S", "-E", *arguments], input=stdin, capture_output=True)
    return result.returncode, result.stdout.decode(errors="surrogateescape"), result.stderr.decode()


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_a_module_is_the_parser_that_loads_in_memory(method, quick):
    assert quick("generate", SPECS / "json.l", SPECS / "json.g", "-o", "mine.py", "--method", method).returncode == 0
    parser, text = toolkit.load_parser(SPECS / "json.g", SPECS / "json.l", method), '{"a": [1, 2.5, "\\u00e9"]}'
    script = f"""if 1:
        import mine, pickle
        print(ascii(pickle.loads(pickle.dumps(mine.parser)).run({text!r})))
        print(pickle.loads(pickle.dumps(mine.parse({text!r}))).to_json(), len(list(mine.tokens({text!r}))))
        try:
            mine.parse("[1 2]")
        except mine.InputError as error:
            print(error.diagnostics[0].message.split(":")[0])"""
    expected = f"{parser.run(text)!a}\n{parser.parse(text).to_json()} 11\nmissing ',' after '1'\n"
    assert isolated("-c", script) == (0, expected, "")
    assert isolated("mine.py", "--tree", stdin=text.encode()) == (0, parser.parse(text).pretty() + "\n", "")
    assert isolated("mine.py", "-e", "[")[0] == 1
    # The runtime's modules share one namespace here.
    body = ast.parse(Path("mine.py").read_text("utf-8")).body
    names = [node.name for node in body if hasattr(node, "name")]
    names += (ast.unparse(node.targets[0]) for node in body if isinstance(node, ast.Assign))
    assert Counter(names).most_common(1)[0][1] == 1


@pytest.mark.parametrize("lab", ["05_strip_comments", "12_reject", "16_expression_parser", "17_calculator"])
def test_a_module_is_a_program(lab, quick):
    folder = ROOT / "examples/tp_flex" / lab
    assert (
        quick("generate", folder / "python.l", *folder.glob("*.g"), *folder.glob("python.y"), "-o", "x.py").returncode
        == 0
    )
    assert isolated("x.py", folder / "input.txt") == (0, (folder / "expected.txt").read_text(), "")


def test_the_specs_names_are_apart_from_the_runtimes(quick):
    spec = '%{\nfrom math import *\n%}\n%%\nx  print(floor(1.5), "Token" in globals(), end="")\n'
    quick("generate", "s.l", "-o", "x.py", files={"s.l": spec})
    assert isolated("x.py", stdin=b"\xff\r\nx") == (0, "\udcff\r\n1 False", "")


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.long
def test_the_same_specs_give_the_same_bytes(method, cli, tmp_path):
    for seed in "12":
        specs = {name: (SPECS / name).read_bytes() for name in ("canada.l", "canada_natural.g")}
        names = list(specs) if seed == "1" else [SPECS / name for name in specs]
        cli("generate", *names, "-o", f"{seed}.py", "--method", method, files=specs, env={"PYTHONHASHSEED": seed})
    assert (tmp_path / "1.py").read_bytes() == (tmp_path / "2.py").read_bytes()
