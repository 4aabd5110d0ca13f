import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import toolkit
from toolkit.compile.pipeline import Pipeline

GRAMMAR = "%%\ns : 'a' { $$ = 1 / (len($1) - 1) } | 'b' ;\nunused : ;\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "lexparse-toolkit"


def test_a_cached_spec_keeps_its_warnings_and_its_lines(monkeypatch):
    with pytest.warns(UserWarning, match="3:1: warning: unused is never used"):
        toolkit.load_parser(GRAMMAR)
    monkeypatch.delattr(Pipeline, "program")
    with pytest.warns(UserWarning, match="3:1: warning: unused is never used"):
        parser = toolkit.load_parser(GRAMMAR)
    with pytest.raises(ZeroDivisionError) as error:
        parser.run("a")
    assert error.traceback[-1].lineno + 1 == 2


def test_the_key_is_the_content_and_the_method(tmp_path):
    spec = tmp_path / "s.g"
    for value in (1, 2):
        spec.write_text(f"%%\ns : 'a' {{ $$ = {value}; YYACCEPT }} ;\n")
        assert toolkit.load_parser(spec, method="lalr").run("a") == value
    with pytest.raises(toolkit.SpecError):
        toolkit.load_parser(spec)


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:-40] + bytes(40)])
def test_damage_only_costs_time(damage, folder):
    toolkit.load_parser("S -> a\n")
    (entry,) = (each for each in folder.iterdir() if b"meta-syntax" not in each.read_bytes())
    entry.write_bytes(damage(whole := entry.read_bytes()))
    assert toolkit.load_parser("S -> a\n").parse("a").symbol == "S"
    assert abs(len(entry.read_bytes()) - len(whole)) < 9


def test_a_cache_that_cannot_be_written(folder):
    folder.write_text("not a folder")
    assert toolkit.load_parser("S -> a\n").parse("a").symbol == "S"


def test_processes_at_once(folder):
    command = [sys.executable, "-c", "import toolkit; print(toolkit.load_parser('S -> a').parse('a').symbol)"]
    with ThreadPoolExecutor() as pool:
        assert set(pool.map(subprocess.check_output, [command] * 4)) == {b"S\n"}
    assert len(list(folder.iterdir())) == 2  # the program, and the tables that read its notation
