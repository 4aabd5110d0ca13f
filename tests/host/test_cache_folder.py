import os
import subprocess
import sys
from zipfile import ZipFile

import pytest

from toolkit.host import cache, cache_folder

STRANGER = 54321
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.delenv("TOOLKIT_CACHE", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "base"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "base/lexparse-toolkit"


@pytest.fixture
def entry(folder):
    cache.store("key", "old")
    assert cache.fetch("key") == "old"
    (path,) = folder.iterdir()
    return path


@pytest.fixture(params=["POSIX", "like Windows"])
def any_system(request, monkeypatch):
    if request.param == "like Windows":
        for name in ("getuid", "geteuid", "O_NOFOLLOW", "O_DIRECTORY", "O_NONBLOCK"):
            monkeypatch.delattr(os, name)


def is_used():
    cache.store("key", "new")
    return cache.fetch("key") == "new"


def is_left_alone(entry):
    before = entry.read_bytes()
    cache.store("key", "new")
    return cache.fetch("key") is None and list(entry.parent.iterdir()) == [entry] and entry.read_bytes() == before


def test_what_it_makes_is_private_under_any_umask(any_system, folder):
    before = os.umask(0)
    try:
        assert is_used()
    finally:
        os.umask(before)
    assert [path.stat().st_mode & 0o777 for path in (folder.parent, folder, *folder.iterdir())] == [0o700, 0o700, 0o600]


def test_off(entry, monkeypatch):
    monkeypatch.setenv("TOOLKIT_CACHE", "off")
    assert is_left_alone(entry)


@pytest.mark.parametrize("mode", [0o770, 0o707, 0o1777])
def test_a_folder_that_others_can_write(mode, folder, entry):
    folder.chmod(mode)
    assert is_left_alone(entry)


def test_a_folder_of_another_user(entry, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: STRANGER)
    assert is_left_alone(entry)


def test_a_folder_that_is_a_link(any_system, folder, entry, tmp_path):
    folder.symlink_to(folder.rename(tmp_path / "elsewhere"))
    assert is_left_alone(entry)


def test_a_folder_swapped_after_its_check(folder, entry, tmp_path, monkeypatch):
    check = cache_folder._require_private

    def check_then_swap(status):
        check(status)
        folder.rename(tmp_path / "checked")
        folder.mkdir()

    monkeypatch.setattr(cache_folder, "_require_private", check_then_swap)
    cache_folder.write_entry("name", b"data")
    assert not list(folder.iterdir()) and (tmp_path / "checked/name").read_bytes() == b"data"


def test_an_entry_that_is_a_link(any_system, entry, tmp_path):
    target = entry.rename(tmp_path / "target")
    before = target.read_bytes()
    entry.symlink_to(target)
    assert cache.fetch("key") is None
    assert is_used() and not entry.is_symlink() and target.read_bytes() == before


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda path: path.chmod(0o666), id="open"),
        pytest.param(lambda path: (path.unlink(), os.mkfifo(path)), id="pipe"),
        pytest.param(lambda path: os.chown(path, STRANGER, -1), id="foreign", marks=as_root),
    ],
)
def test_a_doubtful_entry_is_replaced(spoil, entry):
    spoil(entry)
    assert cache.fetch("key") is None
    assert is_used()


def test_a_parent_that_others_can_write_must_be_sticky(folder, entry):
    folder.parent.chmod(0o777)
    assert is_left_alone(entry)
    folder.parent.chmod(0o1777)
    assert is_used()


@as_root
def test_a_parent_may_be_open_to_the_users_own_group_only(folder, entry):
    folder.parent.chmod(0o770)
    assert is_used()
    os.chown(folder.parent, -1, STRANGER)
    assert is_left_alone(entry)


def test_a_parent_may_be_the_users_link_to_a_safe_place(folder, entry, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    folder.parent.rename(disk / "cache")
    folder.parent.symlink_to("disk/cache")
    assert is_used()
    disk.chmod(0o777)
    assert is_left_alone(entry)


@as_root
def test_a_parent_that_is_a_strangers_link(folder, entry, tmp_path):
    folder.parent.symlink_to(folder.parent.rename(tmp_path / "elsewhere"))
    os.lchown(folder.parent, STRANGER, -1)
    assert is_left_alone(entry)


def test_a_loop_of_links(folder):
    folder.parent.symlink_to(folder.parent)
    assert not is_used()


@pytest.mark.skipif(sys.platform != "linux", reason="the usual folder is Linux's")
@pytest.mark.parametrize("value", ["", ".", "relative"])
def test_a_relative_setting_is_ignored(value, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", value)
    assert is_used() and [path.name for path in tmp_path.iterdir()] == [".cache"]
    monkeypatch.setenv("HOME", "relative")
    assert not is_used()


def test_the_usual_folder_is_that_of_platformdirs(folder, monkeypatch):
    usual = pytest.importorskip("platformdirs").user_cache_path
    for platform in (sys.platform, "darwin"):
        monkeypatch.setattr(sys, "platform", platform)
        monkeypatch.setenv("XDG_CACHE_HOME", str(folder.parent))
        assert cache_folder.location() == folder
        monkeypatch.delenv("XDG_CACHE_HOME")
        assert cache_folder.location() == usual("lexparse-toolkit", appauthor=False)


def test_keys_share_a_fixed_number_of_files(folder, monkeypatch):
    monkeypatch.setattr(cache, "_SLOTS", 4)
    for key in range(30):
        cache.store(key, key)
    assert len(list(folder.iterdir())) == 4
    assert all(cache.fetch(key) in (key, None) for key in range(30))


@pytest.mark.parametrize("name", ["spec/lex/lex.lark", "backends/c/scanner.py", "cli/commands/run.py"])
def test_the_version_covers_each_file_of_the_toolkit(name, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path)
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("before")
    before = cache._version.__wrapped__()
    assert cache._version.__wrapped__() == before
    (tmp_path / name).write_text("after")
    assert cache._version.__wrapped__() != before


def test_the_version_covers_that_of_regex(tmp_path, monkeypatch):
    (tmp_path / "regex").mkdir()
    (tmp_path / "regex/__init__.py").touch()
    (tmp_path / "regex-1.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    before = cache._version.__wrapped__()
    (tmp_path / "regex-1.dist-info").rename(tmp_path / "regex-2.dist-info")
    assert cache._version.__wrapped__() != before


def test_a_cached_load_imports_nothing_slow():
    command = [sys.executable, "-c", "import sys, toolkit; toolkit.load_parser('S -> a'); print(*sys.modules)"]
    cold, warm = (set(subprocess.check_output(command, text=True).split()) for _ in range(2))
    assert "lark" in cold and not warm & {"lark", "regex", "platformdirs", "importlib.metadata"}


def test_the_toolkits_own_files_do_not_evict_one_another(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    names = [f"{number}.j2" for number in range(200)]  # among the keys' slots, some ten pairs would meet
    for name in names:
        cache.store(cache.OwnFile(name, "jinja2", "source"), name)
    assert [cache.fetch(cache.OwnFile(name, "jinja2", "source")) for name in names] == names
    assert cache.fetch(cache.OwnFile(names[0], "jinja2", "edited")) is None


def test_a_library_in_a_zip_file_only_costs_time(tmp_path, monkeypatch):
    with ZipFile(tmp_path / "libraries.zip", "w") as archive:
        archive.writestr("zipped/__init__.py", "")
    monkeypatch.syspath_prepend(tmp_path / "libraries.zip")
    key = cache.OwnFile("a.j2", "zipped", "source")
    cache.store(key, 1)
    assert cache.fetch(key) is None
