"""Runs the examples of the README and the manual: `file=` blocks, `console` sessions and `pycon` sessions."""

import doctest
import os
import re
import subprocess
import sys
import sysconfig

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.M | re.S)
WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|pycon)", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_give_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    if page.name.endswith(".fr.md"):
        monkeypatch.setenv("TOOLKIT_LANG", "fr")
    for folder in ("specs", "examples"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    python = ""
    for language, name, text in BLOCK.findall(page.read_text("utf-8")):
        if name:
            (tmp_path / name).write_text(text, "utf-8")
        python += text + "\n" if language == "pycon" else ""
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text * (language == "console"), re.M):
            output = subprocess.run(
                command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            ).stdout.decode()
            assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), f"$ {command}\n{output}"
    session = doctest.DocTestParser().get_doctest(python, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(session).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_is_listed_and_its_links_lead_somewhere(page):
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")
    for target in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text("utf-8")):
        assert (page.parent / target).exists()


@pytest.mark.long
def test_the_recipe_of_dataclasses_passes_mypy_and_a_missing_case_does_not(tmp_path):
    files = {name: text for _, name, text in BLOCK.findall((ROOT / "docs/recipes.md").read_text("utf-8"))}
    (tmp_path / "arithmetic.py").write_text(files["arithmetic.py"])
    (tmp_path / "evaluate.py").write_text(files["evaluate.py"])
    (tmp_path / "partial.py").write_text(files["evaluate.py"].replace("Number(value)", "Number(0 as value)"))
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "evaluate.py", "partial.py"]
    result = subprocess.run(
        [*command, "arithmetic.py"], cwd=tmp_path, capture_output=True, text=True, env={**os.environ, "MYPYPATH": ROOT}
    )
    assert re.findall(r"^(\S+):\d+: error: .*\[(.*)\]", result.stdout, re.M) == [("partial.py", "return")], result
