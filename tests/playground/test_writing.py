"""The folder, the archive and the server, with no npm."""

import json
import signal
import socket
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

import pytest

from tests.support import ROOT, hear_ctrl_c
from toolkit import FileError
from toolkit.playground.archive import python_archive
from toolkit.playground.folder import write_site
from toolkit.playground.server import open_server
from toolkit.playground.site import Site
from toolkit.playground.vendored import WEB

EARLIER = Site(b"earlier", "playground-1", {"a.js": b"1", "vendor/b.js": b"1"})
LATER = Site(b"later", "playground-2", {"a.js": b"2"})


def contents(folder):
    return {each.relative_to(folder).as_posix(): each.is_file() and each.read_bytes() for each in folder.rglob("*")}


def test_an_earlier_playground_is_replaced(tmp_path):
    for site in (EARLIER, EARLIER, LATER):
        write_site(site, tmp_path / "site")
    write_site(LATER, tmp_path / "fresh")
    assert contents(tmp_path / "site") == contents(tmp_path / "fresh")
    assert (tmp_path / "site/index.html").read_bytes() == b"later"


@pytest.mark.parametrize("name", ["notes.txt", ".htaccess", "index.html", "playground-1/a.js", "playground-1/vendor/c"])
def test_a_file_that_was_added_or_changed_is_never_harmed(name, tmp_path):
    write_site(EARLIER, tmp_path)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(FileError, match=Path(name).name):
        write_site(LATER, tmp_path)
    assert contents(tmp_path) == before


def test_a_failure_leaves_the_earlier_site_whole(tmp_path):
    write_site(EARLIER, tmp_path / "site")
    before = contents(tmp_path)
    for name in ("site", "new"):
        with pytest.raises(FileError):
            write_site(LATER._replace(files={"a": b"", "a/b": b""}), tmp_path / name)
    assert contents(tmp_path) == before


def test_without_npm_or_its_registry_the_error_is_clear(quick, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = quick("playground", "site")
    assert result.returncode == 2 and "needs npm" in result.stderr
    (tmp_path / "npm").write_text("#!/bin/sh\necho 'npm error code ENOTFOUND' >&2; exit 1\n")
    (tmp_path / "npm").chmod(0o755)
    result = quick("playground", "site")
    assert result.returncode == 2 and "could not fetch" in result.stderr and "ENOTFOUND" in result.stderr
    assert not (tmp_path / "site").exists()
    assert "nothing was written" in quick("playground", ".").stderr


def test_the_lock_pins_every_package_and_names_no_host():
    packages = json.loads((WEB / "package-lock.json").read_bytes())["packages"]
    assert all("integrity" in each and "resolved" not in each for name, each in packages.items() if name)


def test_the_archive_holds_no_path_of_this_machine():
    with ZipFile(BytesIO(python_archive())) as archive:
        assert {"toolkit/text/locale/fr.mo", "canada/hosted.py", "lark/lark.py"} <= set(archive.namelist())
        assert not [name for name in archive.namelist() if f"{ROOT}/toolkit".encode() in archive.read(name)]


def test_a_busy_port_is_passed_over(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy, open_server(tmp_path, [busy.getsockname()[1]]) as server:
        assert server.server_address[0] == "127.0.0.1" and server.server_port != busy.getsockname()[1]


@pytest.mark.long
def test_serve_prints_its_address_and_ends_on_ctrl_c(need):
    need("npm")
    command = [sys.executable, "-m", "toolkit", "playground", "--serve"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, preexec_fn=hear_ctrl_c, **pipes) as server:
        try:
            url = next(word for word in server.stdout.readline().split() if word.startswith("http://127.0.0.1:"))
            assert b"toolkit playground" in build_opener(ProxyHandler({})).open(url, timeout=30).read()
        finally:
            server.send_signal(signal.SIGINT)
        assert server.communicate(timeout=30) == ("", "") and server.returncode == 0
