import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.conftest import require
from tests.editor.specimens import SHIPPED, TRICKY, inked, language_of, parts
from tests.support import ROOT
from toolkit.host.npm import install_packages

EXTENSION = ROOT / "toolkit/editor/vscode"
HARNESS = Path(__file__).with_name("vscode")
SPECIMENS = TRICKY | SHIPPED


def output(*command, **keywords):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", timeout=300, **keywords)
    assert not done.returncode, done.stderr
    return done.stdout


@pytest.fixture(scope="session")
def scopes_of(tmp_path_factory):
    """For each of some files, the scopes of each character, as vscode-textmate gives them."""
    require("node", "npm")
    folder = shutil.copytree(HARNESS, tmp_path_factory.mktemp("textmate") / "harness")
    install_packages(HARNESS, folder)

    def run(files):
        texts = json.dumps([(language_of(name), text) for name, text in files.items()])
        results = json.loads(output("node", "scopes.js", EXTENSION, cwd=folder, input=texts))
        return {
            name: [" ".join(scopes) for word, scopes in tokens for _ in word]
            for name, tokens in zip(files, results, strict=True)
        }

    return run


@pytest.mark.long
def test_textmate_finds_what_the_readers_find(scopes_of):
    for name, scopes in scopes_of(SPECIMENS).items():
        text, spans = SPECIMENS[name], parts(name, SPECIMENS[name])

        def among(scope, text=text, scopes=scopes):
            return {at for at, character in enumerate(text) if scope in scopes[at] and not character.isspace()}

        code = inked(spans["code"])
        assert code <= among("meta.embedded") | among("comment"), name
        assert inked(spans["comment"]) == among("comment") & code, name
        assert inked(spans["reference"]) <= among("variable.language.reference"), name
        assert inked(spans.get("head", [])) <= among("entity.name.function.rule"), name
        assert inked(spans.get("pattern", [])) == among("meta.rule string.regexp"), name
        if "%union" not in text and "%code" not in text and "param" not in text:
            assert {text[at] for at in among("meta.embedded") - code - among("comment")} <= set("{}|"), name


@pytest.mark.long
def test_textmate_on_words(scopes_of):
    cases = {
        "a.l": ("%x S\nD [0-9]\n%%\n<S>{\n  {D}+ ;\n}\n", {"S": "condition", "{D}": "definition", "<S>": "condition"}),
        "b.l": ("%%\na { never closed\n%%\nint x;\n", {"never": "meta.rule", "int": "storage.type"}),
        "c.g": ("E' → a E' | ε | '|'\n", {"E'": "function.rule", "→": "arrow", "ε": "constant", "'|'": "string"}),
        "d.g": ("%left '+'\ns : A\n  B -> x\n | 'a' ;\n", {"%left": "directive", "x": "tag", "B": "constant"}),
    }
    for name, scopes in scopes_of({name: text for name, (text, _) in cases.items()}).items():
        text, expected = cases[name]
        for word, scope in expected.items():
            assert all(scope in each for each in scopes[text.index(word) :][: len(word)]), (name, word)


def test_the_lock_files_match_and_name_no_host():
    for folder in (EXTENSION, HARNESS):
        manifest, lock = (json.loads((folder / f"package{end}.json").read_text("utf-8")) for end in ("", "-lock"))
        for name, version in manifest["dependencies"].items():
            assert lock["packages"][f"node_modules/{name}"]["version"] == version
        assert not any("resolved" in each for each in lock["packages"].values())


def test_packaging_without_npm(cli):
    result = cli(module="toolkit.editor.vscode", env={"PATH": ""})
    assert result.returncode == 1 and "needs npm" in result.stderr


@pytest.mark.long
def test_the_packaged_client_starts_the_server(need, tmp_path):
    need("node", "npm")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [ROOT, ROOT / "examples"]))}
    said = output(sys.executable, "-m", "toolkit.editor.vscode", cwd=tmp_path, env=environment)
    with zipfile.ZipFile(tmp_path / said.removeprefix("wrote ").strip()) as archive:
        archive.extractall(tmp_path)
        assert not [name for name in archive.namelist() if name.endswith((".py", ".pyc"))]
        assert ElementTree.fromstring(archive.read("extension.vsixmanifest")).find("*/{*}Identity").get("Version")
    extension = tmp_path / "extension"
    offers = json.loads((extension / "package.json").read_text("utf-8"))["contributes"]
    for path in [each["path"] for each in offers["grammars"]] + [each["configuration"] for each in offers["languages"]]:
        assert json.loads((extension / path).read_text("utf-8"))

    (tmp_path / "bin").mkdir()
    programs = {name: f'exec {shlex.quote(sys.executable)} -m {name} "$@"' for name in ("toolkit", "canada")}
    for name, body in (programs | {"broken": "exit 1"}).items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    def play(**scene):
        scene = {"folder": str(tmp_path), "file": "x.g", "text": "S -> S S | a\n"} | scene
        return json.loads(output("node", HARNESS / "editor.js", extension, json.dumps(scene), env=environment))

    seen = play(isTrusted=True, workspacePath="bin/toolkit")
    assert not seen["errors"] and "conflict" in " ".join(seen["diagnostics"])
    seen = play(isTrusted=False, workspacePath=str(tmp_path / "bin/toolkit"), userPath="bin/toolkit")
    assert '"bin/toolkit" was not found' in seen["errors"][0]
    assert "did not start" in play(isTrusted=True, userPath="bin/broken")["errors"][-1]

    (tmp_path / "own.g").write_text("S -> a b\n")
    servers = {"*.own": ["toolkit", "lsp", "--language", "own.g"], "*.adb": ["canada", "lsp"], "*.bad": "canada lsp"}
    scene = {"isTrusted": True, "userPath": str(tmp_path / "bin/toolkit"), "servers": servers}
    assert "expected 'b'" in play(**scene, file="x.own", text="a a")["diagnostics"][0]
    assert "canAda has no strings" in " ".join(play(**scene, file="x.adb", text='"a"')["diagnostics"])
    assert "list of words" in play(**scene, file="x.bad")["errors"][0]
    missing = scene | {"userPath": "missing", "isQuiet": True}  # any attempt to start would complain
    assert play(**missing, file="x.own")["errors"]
    assert not play(**missing, file="x.txt")["errors"]
    assert not play(**missing | {"isTrusted": False}, file="x.own")["errors"]
