"""The shape that docs/architecture.md describes."""

import ast
import os
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT
from toolkit.cli.standins.haste import SELDOM_USED

LAYERS = """
    cli playground editor notebook views workbench
    compile backends checks spec ll,lr lexing,grammar host native runtime text version
""".split()
NEEDED_BY_DATACLASSES = {"ast", "inspect"} if sys.version_info >= (3, 12) else set()
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split(",")}


def modules(folder):
    """By dotted name, as tuples."""
    paths = sorted((ROOT / folder).rglob("*.py"))
    return {tuple(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8")) for path in paths}


OURS = modules("toolkit")


def imports(tree):
    """Those inside functions, or only for type checkers, count too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            module = tuple(node.module.split("."))
            yield from ((*module, each.name) if (*module, each.name) in OURS else module for each in node.names)


def own_imports(name):
    return {each if each in OURS else (*each, "__init__") for each in imports(OURS[name]) if each[0] == "toolkit"}


def test_imports_point_down():
    for name, tree in OURS.items():
        folder = name[1]
        assert not any(isinstance(node, ast.ImportFrom) and node.level for node in ast.walk(tree)), name
        for top, *rest in imports(tree):
            if top == "toolkit" and folder in RANK and folder != "cli":
                assert rest[0] == folder or RANK[rest[0]] > RANK[folder], name
            assert top != "lark" or folder == "spec", name
            assert top in sys.stdlib_module_names or top == "toolkit" or folder not in ("runtime", "text"), name


def test_no_import_cycle_between_files():
    order = TopologicalSorter({name: own_imports(name) for name in OURS}).static_order()
    assert set(order) == OURS.keys()


def test_no_import_cycle_between_the_entries_of_a_folder():
    needs = defaultdict(set)
    for name in OURS:
        for other in own_imports(name):
            fork = next(
                index for index, (mine, theirs) in enumerate(zip(name, other, strict=False), 1) if mine != theirs
            )
            needs[name[:fork]].add(other[:fork])
    assert needs.keys() <= set(TopologicalSorter(needs).static_order())


def definitions(tree):
    for node in tree.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            yield node.targets[0].id


def defined_twice(is_counted):
    places = defaultdict(set)
    for module, tree in OURS.items():
        for name in definitions(tree):
            if is_counted(module, name):
                places[name].add(module)
    return {name: each for name, each in places.items() if len(each) > 1}


def test_the_name_of_a_type_means_one_thing():
    assert not defined_twice(lambda module, name: name[0].isupper() and not name.isupper())


def test_the_files_of_a_standalone_module_can_share_a_namespace():
    assert not defined_twice(lambda module, name: module[1] in ("runtime", "text"))


def test_each_folder_says_what_goes_in_what_comes_out_and_where_to_start():
    for name, tree in OURS.items():
        if name[-1] == "__init__" and len(name) > 2:
            text = " ".join(ast.get_docstring(tree).lower().split())
            assert "start" in text and len(text) > 100, name


def test_a_cached_load_does_not_import_the_compiler():
    program = "import sys, toolkit; toolkit.load_parser('S -> a S | b').run('ab'); print('lark' in sys.modules)"
    assert [subprocess.check_output([sys.executable, "-c", program], text=True) for _ in range(2)][1] == "False\n"


def test_a_cached_run_imports_neither_lark_nor_a_back_end():
    command = [sys.executable, "-X", "importtime", "-m", "toolkit", "run", "specs/calc.l", "specs/calc.g", "-e", "1"]
    _, again = (subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True) for _ in range(2))
    assert "toolkit.runtime.parser" in again.stderr
    assert not [line for line in again.stderr.splitlines() if " lark" in line or "toolkit.backends" in line]


@pytest.mark.parametrize(
    ("command", "spec", "unwanted"),
    [("lex", "c.l", "toolkit.lr toolkit.grammar"), ("yacc", "c.y", "toolkit.lexing toolkit.ll")],
)
def test_a_stand_in_imports_only_what_it_needs(command, spec, unwanted, tmp_path):
    program = "import atexit, sys, toolkit.cli.main as m; atexit.register(lambda: print(*sys.modules)); m.main()"
    words = [command, "-o", tmp_path / "out.c", ROOT / "examples/tp_flex/17_calculator" / spec]
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}

    def run():
        loaded = subprocess.check_output([sys.executable, "-c", program, *words], text=True, env=environment)
        return set(loaded.split()), (tmp_path / "out.c").read_bytes()

    (first, written), (again, written_again) = run(), run()
    assert not {"click", "regex", "toolkit.backends.python", "toolkit.runtime.lexer", *unwanted.split()} & first
    assert {"jinja2.compiler", "lark.load_grammar"} <= first
    assert not again & SELDOM_USED.keys() - NEEDED_BY_DATACLASSES
    assert written == written_again


def test_the_public_names_are_there_before_any_is_used():
    program = "import toolkit as t; print('Tree' in dir(t), hasattr(t, 'nothing')); from toolkit import *; print(Tree)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True False\n<class 'toolkit.Tree'>\n"


def test_examples_use_the_public_api_alone_but_for_the_language_of_canadas_messages():
    trees = [tree for name, tree in modules("examples").items() if "wording" not in str(name)]
    used = {name for tree in trees for name in imports(tree) if name[0] == "toolkit"}
    assert used == {("toolkit",)}
