import pytest

import toolkit
from tests.support import ROOT
from tests.support.c_programs import SANITIZERS, behaviour, build, build_pair

EXERCISES = sorted(path for path in (ROOT / "examples/tp_flex").iterdir() if path.is_dir())


def test_there_are_eighteen():
    assert [int(path.name[:2]) for path in EXERCISES] == list(range(1, 19))


@pytest.mark.parametrize("folder", EXERCISES, ids=lambda path: path.name)
def test_the_python_solution(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    grammars = [*folder.glob("*.g"), *folder.glob("python.y")]
    programs = [toolkit.load_parser(grammar, lexer="python.l").main for grammar in grammars]
    programs += [] if (folder / "python.y").exists() else [toolkit.load_lexer("python.l").run]
    for program in programs:
        assert program(toolkit.read("input.txt")) == 0
        assert capsys.readouterr().out == (folder / "expected.txt").read_text()


@pytest.mark.parametrize("generator", ["flex", "toolkit"])
@pytest.mark.parametrize("folder", EXERCISES, ids=lambda path: path.name)
@pytest.mark.long
def test_the_c_solution(folder, generator, need, tmp_path):
    need("flex", "bison", "cc")
    cc = ["cc", "-w", *SANITIZERS * (generator == "toolkit")]
    if (folder / "c.y").exists():
        program = build_pair(
            tmp_path, folder / "c.y", folder / "c.l", generator.replace("flex", "bison"), generator, cc=cc
        )
    else:
        program = build(generator, folder / "c.l", tmp_path, cc=cc)
    expected = (folder / "expected.txt").read_bytes()
    assert behaviour(program, (folder / "input.txt").read_bytes(), cwd=folder) == (0, expected)


@pytest.mark.parametrize("folder", EXERCISES, ids=lambda path: path.name)
def test_the_statement_comes_in_french_with_the_same_commands(folder):
    english, french = ((folder / name).read_text("utf-8") for name in ("README.md", "README.fr.md"))
    assert "(README.fr.md)" in english and french != english
    assert french.split("```")[1::2] == english.split("```")[1::2]
    assert f"({folder.name}/README.fr.md)" in (folder.parent / "README.fr.md").read_text("utf-8")
