"""A spec imports the modules beside it, and the classes of its values can or cannot travel."""

import copy
import pickle
import subprocess
import sys
import typing
from concurrent.futures import ThreadPoolExecutor

import pytest

import toolkit

NODES = "from dataclasses import dataclass\n@dataclass\nclass Num:\n    value: 'int'\n    next: 'Num | None' = None\n"


def grammar(block, action):
    return f"%language python\n%{{\n{block}\n%}}\n%%\ns : 'a' {{ {action} }} ;\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def load(folder, block, action, files):
    return toolkit.load_parser(write(folder, {"s.g": grammar(block, action), **files}) / "s.g")


@pytest.fixture(autouse=True)
def forget_the_hosts_modules():
    yield
    for name in ("helpers", "nodes", "lang", "lang.nodes"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize(
    ("block", "action"),
    [
        ("import helpers", "$$ = helpers.X"),
        ("from helpers import *", "$$ = X"),
        ("import os, \\\n  helpers as h", "$$ = h.X"),
        ("", "from helpers import X; $$ = X"),
        ("import pack.inner", "$$ = pack.inner.X"),
        ("import pack.inner as inner", "$$ = inner.late()"),
        ("from pack import inner", "$$ = inner.X"),
        ("from bare.deep import X", "$$ = X"),
    ],
)
def test_every_form_of_import(tmp_path, block, action):
    files = {
        "helpers.py": "from base import X",
        "base.py": "X = 7",
        "pack/__init__.py": "from . import other",
        "pack/other.py": "import helpers",
        "pack/inner.py": "import pack.other\nX = pack.other.helpers.X\ndef late():\n    import base\n    return base.X",
        "bare/deep.py": "from helpers import X",
    }
    path = list(sys.path)
    assert load(tmp_path / "a.b é", block, action, files).run("a") == 7
    assert sys.path == path and not {"helpers", "base", "pack", "bare"} & set(sys.modules)


def test_modules_of_one_name_stay_apart_in_threads(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(write(tmp_path / "host", {"helpers.py": "X = 'host'"}))
    files = [{"helpers.py": f"import time\ntime.sleep(0.01)\nX = {number}, object()"} for number in range(3)]
    parsers = [load(tmp_path / str(n), "import helpers", "$$ = helpers.X", each) for n, each in enumerate(files)]
    with ThreadPoolExecutor(9) as pool:
        results = list(pool.map(lambda parser: parser.run("a"), parsers * 3))
    assert [number for number, _ in results] == [0, 1, 2] * 3 and len(set(results)) == 3
    assert __import__("helpers").X == "host" == load(tmp_path / "none", "import helpers", "$$ = helpers.X", {}).run("a")


def test_both_folders_are_searched_and_a_clash_is_refused(tmp_path):
    scanner = "%{\nimport words\n%}\n%%\na  { yylval = words.X; return 'a' }\n"
    files = {"l/s.l": scanner, "l/words.py": "X = 1", "g/s.g": grammar("import helpers", "$$ = $1 + helpers.X")}
    write(tmp_path, files | {"g/helpers.py": "X = 2"})
    assert toolkit.load_parser(tmp_path / "g/s.g", tmp_path / "l/s.l").run("a") == 3
    write(tmp_path, {"l/helpers.py": "X = 5"})
    with pytest.raises(ImportError, match=r"helpers could be .*helpers\.py or .*helpers\.py"):
        toolkit.load_parser(tmp_path / "g/s.g", tmp_path / "l/s.l").run("a")


def test_the_standard_library_wins_aloud(tmp_path):
    with pytest.warns(UserWarning, match=r"standard library's module, not .*ast\.py"):
        assert load(tmp_path, "import ast", "$$ = ast", {"ast.py": ""}).run("a") is sys.modules["ast"]


def test_the_host_shares_a_module_that_it_can_import(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    value = load(tmp_path, "from nodes import Num", "$$ = Num(1)", {"nodes.py": NODES}).run("a")
    assert value == __import__("nodes").Num(1) and type(value).__module__ == "nodes"


def test_the_host_shares_a_module_of_its_package(tmp_path, monkeypatch):
    parser = load(tmp_path / "lang", "import nodes", "$$ = nodes.Num(1)", {"nodes.py": NODES, "__init__.py": ""})
    monkeypatch.syspath_prepend(tmp_path)
    assert __import__("lang.nodes").nodes.Num(1) == parser.run("a")


SPAWN = """
import multiprocessing, os, pickle, sys, toolkit
if __name__ == "__main__":
    stored = pickle.load(sys.stdin.buffer)
    parser = toolkit.load_parser("lang/s.g")
    os.chdir("..")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(repr, [stored]) == repr(stored)
        assert pool.apply(parser.run, "a") == stored == parser.run("a")
"""


def test_values_compare_and_reach_other_processes(tmp_path):
    parser = load(tmp_path / "lang", "from nodes import Num", "$$ = Num(1)", {"nodes.py": NODES})
    value = parser.run("a")
    assert value == parser.run("a") == pickle.loads(pickle.dumps(value, 0))
    assert typing.get_type_hints(type(value))["next"] == type(value) | None
    command = [sys.executable, write(tmp_path, {"host.py": SPAWN}) / "host.py"]
    subprocess.run(command, input=pickle.dumps(value), cwd=tmp_path, check=True, timeout=60)


@pytest.mark.parametrize(
    ("block", "value", "name"),
    [
        (NODES, "Num(1)", "Num"),
        ("import collections\nPair = collections.namedtuple('Pair', 'a b')", "Pair(1, 2)", "Pair"),
        ("import enum\nclass Mixin: pass\nclass Op(Mixin, enum.Enum):\n    ADD = 1", "Op.ADD", "Op"),
        ("class Outer:\n    class Inner(list): pass", "Outer.Inner([1])", "Outer.Inner"),
    ],
)
def test_a_specs_own_class_is_copied_but_says_why_it_is_not_pickled(block, value, name):
    parser = toolkit.load_parser(grammar(block, f"$$ = [{value}]"))
    for result in (parser.run("a"), parser.run("a")):
        assert copy.deepcopy(result) == result == [copy.copy(result[0])]
        for protocol in (0, pickle.HIGHEST_PROTOCOL):
            with pytest.raises(pickle.PicklingError, match=f"instance of {name}: .* module beside the spec"):
                pickle.dumps(result, protocol)


def test_a_specs_own_class_may_pickle_as_something_else():
    block = "class Name(str):\n    def __reduce__(self): return str, (self[:],)"
    assert pickle.loads(pickle.dumps(toolkit.load_parser(grammar(block, "$$ = Name('x')")).run("a"))) == "x"


def test_a_specs_own_dataclass_reads_string_annotations():
    block = f"import typing\n{NODES}    count: 'typing.ClassVar[int]' = 0"
    value, hints = toolkit.load_parser(grammar(block, "$$ = Num(1), typing.get_type_hints(Num, globals())")).run("a")
    assert repr(value) == "Num(value=1, next=None)"
    assert hints == {"value": int, "next": type(value) | None, "count": typing.ClassVar[int]}


def test_a_standalone_module_does_the_same(quick, tmp_path):
    block = "from nodes import Num\nclass Token: pass"
    quick("generate", "s.g", "-o", "mine.py", files={"s.g": grammar(block, "$$ = Num(1), Token()"), "nodes.py": NODES})
    program = "import mine, pickle; a, b = mine.run('a'); print(pickle.loads(pickle.dumps(a)) == a); pickle.dumps(b)"
    result = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert result.stdout == "True\n" and "cannot pickle an instance of Token: " in result.stderr


def test_a_command_lets_importlib_find_the_same_neighbour(tmp_path):
    action = "print(importlib.import_module('helpers') is helpers)"
    write(tmp_path / "lang", {"s.g": grammar("import importlib, helpers", action), "helpers.py": ""})
    command = [sys.executable, "-m", "toolkit", "run", "lang/s.g", "-e", "a"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout == "True\n"


def test_a_guessed_encoding_is_a_warning(tmp_path, recwarn):
    path = tmp_path / "s.l"
    path.write_bytes(b"%%\ncaf\xe9  return WORD\n")
    notes = []
    toolkit.read(path, on_guess=notes.append), toolkit.read(path, "latin-1"), toolkit.load_lexer(path, quiet=True)
    assert len(notes) == 1 and not recwarn
    for call in (toolkit.read, toolkit.load_lexer):
        with pytest.warns(UserWarning, match=r"(?s)s\.l:2:4: warning: .*Windows-1252.*encoding=") as caught:
            call(path)
        assert [each.filename for each in caught] == [__file__]
