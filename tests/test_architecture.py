import ast
import sys

from tests.support import ROOT

LAYERS = [
    ["cli"],
    ["views"],
    ["workbench"],
    ["compile"],
    ["backends"],
    ["checks"],
    ["spec"],
    ["ll", "lr"],
    ["lexing", "grammar"],
    ["host"],
    ["runtime"],
    ["text"],
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}


def imports(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield path, node.module.split(".")


def test_imports_point_down():
    for package, rank in RANK.items():
        for path, (top, *rest) in imports(ROOT / "toolkit" / package):
            if top == "toolkit" and package != "cli":
                assert rest[0] == package or RANK[rest[0]] > rank, path
            assert top != "lark" or package == "spec", path
            assert top in sys.stdlib_module_names or top == "toolkit" or package not in ("runtime", "text"), path


def test_examples_use_the_public_api_alone():
    assert {tuple(name) for _, name in imports(ROOT / "examples") if name[0] == "toolkit"} == {("toolkit",)}
