"""The same spec, built by flex and by the toolkit, behaves the same."""

import os
import random
import subprocess
from pathlib import Path

import pytest

from tests.support.c_programs import SANITIZERS, STRICT, behaviour, build, toolkit_lex
from tests.support.random_scanners import c_tokens, flex_tokens, rule_set

pytestmark = pytest.mark.long

SANITIZED = ["cc", "-std=c99", "-pedantic", *STRICT, *SANITIZERS]
TINY_BUFFER = ["-DYY_BUF_SIZE=3", "-DYY_READ_BUF_SIZE=2"]
SPECS = sorted(Path(__file__).with_name("specs").glob("*.l"))
INSTALLED = Path("/usr/share/doc/flex/examples")


@pytest.mark.parametrize("first_seed", [1000, 1050])
def test_random_rule_sets_across_buffer_boundaries(first_seed, need, tmp_path):
    need("flex", "cc")
    compared = 0
    for seed in range(first_seed, first_seed + 50):
        spec, inputs = rule_set(seed)
        if expected := flex_tokens(spec, inputs, tmp_path):
            toolkit_lex("-o", tmp_path / "lex.yy.c", tmp_path / "flex.l")
            assert c_tokens(tmp_path, inputs, *TINY_BUFFER * (seed % 3 > 0)) == expected, (seed, spec)
            compared += 1
    assert compared >= 40


@pytest.mark.parametrize("spec", SPECS, ids=lambda path: path.stem)
def test_the_interface_of_flex(spec, need, tmp_path, monkeypatch):
    need("flex", "cc", "c++")
    monkeypatch.setenv("ASAN_OPTIONS", f"detect_leaks={int('yylex_destroy' in spec.read_text())}")
    theirs = build("flex", spec, tmp_path / "flex")
    ours = [
        build("toolkit", spec, tmp_path / "c", cc=[*SANITIZED, *TINY_BUFFER]),
        build("toolkit", spec, tmp_path / "cpp", cc=["c++", "-O1", *STRICT, "-x", "c++"]),
    ]
    rng = random.Random(0)
    inputs = [b"", *(bytes(rng.choices(b"aaabbbcdx01  \n\n()#\0\xe9", k=size)) for size in [4, 40, 400] * 3)]
    for data in inputs:
        expected = behaviour(theirs, data)
        assert [behaviour(program, data) for program in ours] == [expected] * 2, data


def installed_examples():
    return sorted([*INSTALLED.glob("*/*.l"), *INSTALLED.glob("*/*.lex")]) or [None]


@pytest.mark.parametrize("spec", installed_examples(), ids=lambda path: path and path.name)
def test_the_examples_that_flex_installs(spec, need, tmp_path, monkeypatch):
    need("flex", "bison", "cc")
    if spec is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("flex's examples are not installed")
    for name in ("LOGNAME", "HOST", "HOSTTYPE", "HOME"):
        monkeypatch.setenv(name, name.lower())
    extra = ["-I", tmp_path, "-lfl"]
    if (grammar := spec.with_suffix(".y")).exists():
        subprocess.run(["bison", "-d", "-y", grammar], cwd=tmp_path, check=True, capture_output=True)
        extra.insert(0, tmp_path / "y.tab.c")
    theirs = build("flex", spec, tmp_path / "flex", ["-i", "-I"], extra=extra)
    if theirs is None:
        assert spec.stem in ("eof_rules", "pas_include", "testxxLexer", "pascal", "j2t"), "flex should build it"
        return
    ours = build("toolkit", spec, tmp_path / "toolkit", ["-i", "-I"], extra=extra)
    samples = [*INSTALLED.glob("manual/*.dat"), *INSTALLED.glob("manual/*.txt"), INSTALLED / "manual/README"]
    inputs = [path.read_bytes() for path in samples]
    inputs += [b"1+2*3\n(4-1)/2\n", b"0x1F 017 12ul 1.5e3f\n", b"men like trees.\n", b"GNU UNIX foobar\n"]
    arguments = {"cat": ["eof_test02.txt", "eof_test03.txt"], "replace": ["the", "THE"]}.get(spec.stem, [])
    for data in inputs:
        found, expected = (limited(program, data, arguments) for program in (ours, theirs))
        assert found == expected, data


def limited(program, data, arguments):
    """Some examples never stop on some inputs, or read memory that they have freed."""
    is_sanitized = b"__asan_init" in program.read_bytes()  # ASan reserves terabytes of addresses
    script = (
        "ulimit -v 500000; " * (not is_sanitized) + 'PATH="$0:$PATH" timeout 1 scanner "$@" 2>/dev/null | head -c 20000'
    )
    command = ["sh", "-c", script, program.parent, *arguments]
    return subprocess.run(command, input=data, capture_output=True, cwd=INSTALLED / "manual").stdout
