"""Where the cache is, and whether to trust it. What it holds is run, so only the user may be able to write there.

    /home/ada/.cache/lexparse-toolkit/12.entry
    ────────────────                            the way: links are followed, but no stranger may own or change a step
                     ─────────────────────────  private: the user's own, closed to other writers, and never a link

The folder is opened once, and checked and used through its descriptor, so nobody can swap it in between.
Every refusal is an OSError.
"""

from __future__ import annotations

import os
import stat
import sys
from _thread import get_ident
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

_NAME = "lexparse-toolkit"
_ROOT = 0  # the user who can do anything anyway


def location() -> Path | None:
    """None if there is to be no cache."""
    if os.environ.get("TOOLKIT_CACHE") == "off":
        return None
    chosen = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if chosen.is_absolute():
        return chosen / _NAME
    if sys.platform == "linux":  # platformdirs says the same, but importing it would slow every start
        usual = Path(os.path.expanduser("~/.cache"), _NAME)  # noqa: PTH111 (Path's raises if there is no home)
    else:
        try:
            usual = Path(import_module("platformdirs").user_cache_dir(_NAME, appauthor=False))
        except RuntimeError:  # there is no home
            return None
    return usual if usual.is_absolute() else None


def read_entry(name: str) -> bytes:
    with _opened_folder(create=False) as folder, open(name, "rb", opener=folder.open) as file:
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode):
            raise PermissionError(f"{name} is not a plain file")
        _require_private(status)
        return file.read()


def write_entry(name: str, data: bytes) -> None:
    """Write all of `data` or nothing. A link of that name is replaced, not followed."""
    draft = f".{name}.{os.getpid()}.{get_ident()}.tmp"
    with _opened_folder(create=True) as folder:
        try:
            with open(draft, "xb", opener=folder.open) as file:
                file.write(data)
            folder.rename(draft, name)
        finally:
            with suppress(FileNotFoundError):
                folder.remove(draft)


class _Folder(NamedTuple):
    """Entries are reached through the `descriptor`, with an empty `prefix`; or else by their whole path."""

    descriptor: int | None
    prefix: Path

    def open(self, name: str, flags: int) -> int:
        if hasattr(os, "O_NOFOLLOW"):
            flags |= os.O_NOFOLLOW | os.O_NONBLOCK  # or a named pipe would keep us waiting
        else:
            _refuse_link(self.prefix / name)
        return os.open(self.prefix / name, flags, 0o600, dir_fd=self.descriptor)

    def rename(self, old: str, new: str) -> None:
        os.replace(self.prefix / old, self.prefix / new, src_dir_fd=self.descriptor, dst_dir_fd=self.descriptor)

    def remove(self, name: str) -> None:
        os.unlink(self.prefix / name, dir_fd=self.descriptor)


@contextmanager
def _opened_folder(create: bool) -> Iterator[_Folder]:
    path = location()
    if path is None:
        raise FileNotFoundError("there is no cache")
    _check_way(path.parent, create)
    if create:
        path.mkdir(mode=0o700, exist_ok=True)
    if not hasattr(os, "O_NOFOLLOW"):  # Windows, which cannot open a folder either
        _refuse_link(path)
        _require_private(path.stat())
        yield _Folder(None, path)
        return
    descriptor = os.open(path, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        _require_private(os.fstat(descriptor))
        yield _Folder(descriptor, Path())
    finally:
        os.close(descriptor)


def _check_way(path: Path, create: bool) -> None:
    """Whoever could change a step could lead us to another of the user's folders, such as an unpacked download."""
    for step in [*reversed(path.parents), path]:
        if create and not step.exists():
            step.mkdir(mode=0o700, exist_ok=True)
        status = step.lstat()
        if not _is_safe_step(status):
            raise PermissionError(f"someone else can change {step}")
        if stat.S_ISLNK(status.st_mode):
            step.stat()  # raises on a loop of links
            _check_way(step.parent / step.readlink(), create=False)


def _is_safe_step(status: os.stat_result) -> bool:
    if not hasattr(os, "getuid"):
        return True
    if status.st_uid not in (os.geteuid(), _ROOT):
        return False
    # A link's mode means nothing. In a sticky folder, such as the temporary one, each may only rename what is theirs.
    if stat.S_ISLNK(status.st_mode) or status.st_mode & stat.S_ISVTX:
        return True
    if status.st_mode & stat.S_IWOTH:
        return False
    return not status.st_mode & stat.S_IWGRP or _is_group_of_one(status.st_gid)


def _is_group_of_one(number: int) -> bool:
    """Many systems give each user a group of the same name, and let it write to all their folders."""
    import grp
    import pwd

    try:
        group, user = grp.getgrgid(number), pwd.getpwuid(os.geteuid())
    except KeyError:
        return False
    return group.gr_name == user.pw_name and set(group.gr_mem) <= {user.pw_name}


def _require_private(status: os.stat_result) -> None:
    if not hasattr(os, "getuid"):  # on Windows, owners and modes say nothing: the profile's access list is the guard
        return
    if status.st_uid != os.geteuid() or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        raise PermissionError("someone else can write there")


def _refuse_link(path: Path) -> None:
    with suppress(FileNotFoundError):
        status = path.lstat()
        is_junction = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_REPARSE_POINT
        if stat.S_ISLNK(status.st_mode) or is_junction:
            raise PermissionError(f"{path} is a link")
