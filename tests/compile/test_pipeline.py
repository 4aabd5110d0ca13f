import ast
import inspect
from functools import cached_property
from importlib import import_module

import pytest

import toolkit
from toolkit import Document
from toolkit.compile import pipeline as module
from toolkit.compile.pipeline import Pipeline
from toolkit.spec import syntax

STAGES = [name for name, each in vars(Pipeline).items() if isinstance(each, cached_property) and name[0] != "_"]
EITHER_LANGUAGE = "%%\n[0-9]+ { yylval = 7 / 2; return NUM; }\n"


def pair(scanner, grammar, grammar_name="g.g"):
    return Pipeline(Document(scanner, "s.l"), Document(grammar, grammar_name))


def test_every_way_in_takes_code_for_the_same_language(cli, tmp_path):
    files = {"s.l": EITHER_LANGUAGE, "g.y": "%token NUM\n%%\ns : NUM ;\n"}
    assert cli("check", "s.l", "g.y", files=files).returncode == 0
    assert (cli("run", "s.l", "g.y", "-e", "1").returncode, cli("run", "s.l", "g.y", "-e", "x").returncode) == (0, 1)
    assert toolkit.load_parser(tmp_path / "g.y", tmp_path / "s.l").run("1") == 3.5


def test_such_code_is_c_beside_a_grammar_in_c(cli, need, tmp_path):
    need("cc")
    grammar = '%{\n#include <stdio.h>\n%}\n%token NUM\n%%\ns : NUM { printf("%d", $1); } ;\n%%\n#include "lex.yy.c"\n'
    assert cli("run", "s.l", "g.y", "-e", "1", files={"s.l": EITHER_LANGUAGE, "g.y": grammar}).stdout == "3"
    with pytest.warns(UserWarning, match="code is C"):
        toolkit.load_parser(tmp_path / "g.y", tmp_path / "s.l")


@pytest.mark.parametrize(
    ("scanner", "grammar"),
    [
        ("%%\na return A\n", "s : A ;"),
        ("%%\n[a return A\nb return B\n", "s : B ;"),
        ("a", "s : ( ;"),
        ("%%\na { def }\n", "%%\ns : A { $$ = $2 } | b ;"),
        ("%%\na return A\n", "s : s A ;"),
        ("%%\na return A\n", "s : A | A ;"),
        ("", ""),
    ],
)
def test_no_stage_raises_and_one_with_no_value_says_why(scanner, grammar):
    pipeline = pair(scanner, grammar)
    for name in STAGES:
        outcome = getattr(pipeline, name)
        assert outcome.value is not None or outcome.failed, name


def test_a_faulty_spec_gives_what_it_has():
    pipeline = pair("%%\n[a return A\nb return B\n", "%token B\n%%\ns : B undefined ;")
    assert [rule.number for rule in pipeline.automata.value.rule_set.rules] == [2]
    assert "never closed" in pipeline.automata.diagnostics[0].message
    assert list(pipeline.grammar.value.heads) == ["s"] and pipeline.grammar.failed
    assert pipeline.predictive.value and pipeline.program.value is None
    assert {each.span.document.name for each in pipeline.program.diagnostics} == {"s.l", "g.g"}


@pytest.mark.parametrize("command", ["run", "parse", "report", "parse --trace"])
def test_a_command_computes_each_stage_once(command, quick, monkeypatch):
    calls = []

    def counted(name, function):
        return lambda *arguments, **keywords: (calls.append(name), function(*arguments, **keywords))[1]

    imports = [node for node in ast.walk(ast.parse(inspect.getsource(module))) if isinstance(node, ast.ImportFrom)]
    homes = {each.name: import_module(node.module) for node in imports for each in node.names}
    for name, home in homes.items():
        if name.startswith(("read_", "build_", "write_", "lex_readings")):
            monkeypatch.setattr(home, name, counted(name, getattr(home, name)))
    parse = syntax.parse
    monkeypatch.setattr(syntax, "parse", lambda name, *rest, **named: counted(name, parse)(name, *rest, **named))
    monkeypatch.setenv("TOOLKIT_CACHE", "off")
    files = {
        "s.l": "%language python\n%%\naa return A\n",
        "g.g": f"%language python\n%%\ns : A {{ $$ = {command!r} }} ;\n",
    }
    assert quick(*command.split(), "s.l", "g.g", "-e", "aa", files=files).returncode == 0
    assert {"read_grammar", "build_automata", "lex/lex.lark"} <= set(calls) and len(calls) == len(set(calls)), calls


def test_a_y_file_that_could_be_either_goes_with_its_scanner():
    grammar = "%token NUM\n%%\ns : NUM { $$ = $1 + 1; } ;\n"
    assert pair(EITHER_LANGUAGE, grammar, "g.y").parser.get().run("1") == 4.5
    assert pair("%%\n[0-9]+ return NUM;\n", grammar, "g.y").language.value == "c"
