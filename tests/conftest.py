import compileall
import json
import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import settings

from tests.support import ROOT, SPECS
from tests.support.c_programs import SANITIZERS
from toolkit.cli.main import main
from toolkit.runtime.scanning import automaton

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Most test inputs are short. In this process they reach the regexes all the same; in a subprocess, the tables.
automaton.MATCHES_BEFORE_REGEXES = 1


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


def pytest_configure(config):
    """Under PYTHONDONTWRITEBYTECODE, each of hundreds of child processes would compile the whole package again."""
    for folder in ("toolkit", "examples/canada"):
        compileall.compile_dir(ROOT / folder, quiet=2)


def pytest_addoption(parser):
    parser.addoption("--sanitize", action="store_true", help="build all generated C under ASan and UBSan")


@pytest.fixture(scope="session", autouse=True)
def sanitizers(request, tmp_path_factory):
    """With --sanitize, `cc` is a script that adds them wherever the source is ours."""
    os.environ["ASAN_OPTIONS"] = "detect_leaks=0"  # as with flex, buffers last until yylex_destroy()
    if not request.config.getoption("--sanitize"):
        yield
        return
    folder = tmp_path_factory.mktemp("sanitizers")
    (folder / "cc").write_text(
        '#!/bin/sh\nfor each; do case "$each" in -|*.o) ours=1;; *.c) grep -qs toolkit "$each" && ours=1;; esac; done\n'
        f'exec {shutil.which("cc")} ${{ours:+{" ".join(SANITIZERS)}}} "$@"\n'
    )
    (folder / "cc").chmod(0o755)
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"
    os.environ["UBSAN_OPTIONS"] = f"log_path={folder}/log"
    os.environ["ASAN_OPTIONS"] += f":log_path={folder}/log:verify_asan_link_order=0:allocator_may_return_null=1"
    yield
    assert not [log.read_text() for log in folder.glob("log.*")]


def require(*programs):
    """Skips a test where a program is missing, except in CI, where that is a failure."""
    for program in programs:
        if not shutil.which(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


@pytest.fixture
def need():
    return require


@pytest.fixture
def cli(tmp_path):
    """Runs `toolkit` in a folder of its own, where `files` are written first."""

    def run(*arguments, files=None, stdin="", env=None, module="toolkit"):
        for name, content in (files or {}).items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        is_text = isinstance(stdin, str)
        result = subprocess.run(
            [sys.executable, "-m", module, *map(str, arguments)],
            input=stdin,
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8" if is_text else None,
            env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
            timeout=120,
        )
        assert ("Traceback" if is_text else b"Traceback") not in result.stderr, result.stderr
        return result

    return run


@pytest.fixture
def quick(tmp_path, monkeypatch, capsys):
    """Like `cli`, in this process, for the commands that run no code. It starts among the course grammars."""
    shutil.copytree(SPECS / "course", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, files=None):
        for name, content in (files or {}).items():
            (tmp_path / name).write_text(content, "utf-8")
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return subprocess.CompletedProcess(arguments, stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def as_json(quick):
    return lambda *arguments, **keywords: json.loads(quick(*arguments, "--format", "json", **keywords).stdout)
