"""The specs of real languages beside other parsers of them: python -m tests.benchmarks.languages"""

import ast
import tomllib
from functools import partial

import tree_sitter
import tree_sitter_lua
from lark import Lark
from lark.indenter import PythonIndenter

import toolkit
from tests.benchmarks.inputs import canada_text, json_text
from tests.benchmarks.timing import best_times, load, row
from tests.support.lua_sources import installed_lua
from tests.support.python_sources import LIBRARY
from tests.support.toml_documents import manifest

PYTHON_MODULES = ["argparse", "ast", "calendar", "difflib", "inspect", "json/decoder", "pathlib", "tarfile", "typing"]


def tenfold(language, parse, text):
    small, large = best_times(partial(parse, text), partial(parse, text * 10), rounds=5)
    row(f"ten times the input, {language}", "a tenth", large / small, 12, at_most=True)


def python():
    texts = [(LIBRARY / f"{name}.py").read_text("utf-8") for name in PYTHON_MODULES]
    parser = load("python")
    lark = Lark.open_from_package(
        "lark", "python.lark", ["grammars"], parser="lalr", postlex=PythonIndenter(), start="file_input"
    )

    def parse_all(parse):
        for text in texts:
            parse(text)

    ours, larks, builtin = best_times(
        *(partial(parse_all, each) for each in (parser.parse, lark.parse, ast.parse)), rounds=3
    )
    row("Python files to a tree", "Lark's python.lark", larks / ours, 10)
    row("Python files to a tree", "ast.parse", builtin / ours, 1)
    tenfold("Python", parser.parse, "".join(texts))


def toml():
    parser, text = load("toml"), manifest(1000)
    assert parser.run(text) == tomllib.loads(text)
    ours, theirs = best_times(partial(parser.run, text), partial(tomllib.loads, text))
    row("TOML to values", "tomllib", theirs / ours, 2)
    small, large = best_times(partial(parser.run, text), partial(parser.run, manifest(10_000)), rounds=5)
    row("ten times the input, TOML", "a tenth", large / small, 12, at_most=True)


def lua():
    parser, rival = load("lua"), tree_sitter.Parser(tree_sitter.Language(tree_sitter_lua.language()))
    text = "".join(f"do\n{source}\nend\n" for path, source in installed_lua().items() if path.parent.name == "pl")
    data = text.encode()
    assert text and not rival.parse(data).root_node.has_error
    ours, theirs = best_times(partial(parser.parse, text), partial(rival.parse, data))
    row("Lua to a tree, GLR", "tree-sitter", theirs / ours, 1)
    tenfold("Lua", parser.parse, text)


def glr_without_conflicts():
    for work, name, call, text in [
        ("JSON to values", "json", "run", json_text(6000)),
        ("canAda to a tree", "canada", "parse", canada_text(10)),
    ]:
        works = [partial(getattr(load(name, method), call), text) for method in ("glr", "lalr")]
        assert works[0]() == works[1]()
        glr, lalr = best_times(*works, rounds=25)
        row(f"GLR with no conflict, {work}", "LALR(1)", glr / lalr, 1.2, at_most=True)


def print_table():
    print(f"\nReal languages, on the {toolkit.engine()} engine\n{'work':<42}{'against':<24}{'ratio':>7}  target")
    python()
    toml()
    lua()
    glr_without_conflicts()


if __name__ == "__main__":
    print_table()
