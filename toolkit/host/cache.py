"""The user's cache of compiled specs. Whatever goes wrong with it only costs time."""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

from toolkit.host.files import write
from toolkit.text.diagnostics import FileError

_SLOTS = 2048  # keys share this many files, so the cache cannot grow for ever


def folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "lexparse-toolkit")  # noqa: PTH111


@cache
def _version() -> str:
    """Of Python, and of the toolkit down to the dates of its files, so that editing it counts too."""
    stamps, pending = [], [str(Path(__file__).parent.parent)]
    for path in pending:
        for entry in os.scandir(path):
            if entry.name.endswith((".py", ".lark")):
                stamps.append(entry.stat().st_mtime_ns + entry.stat().st_size)
            elif entry.name not in ("__pycache__", "shipped", "c", "cli", "views") and entry.is_dir():
                pending.append(entry.path)
    return f"{sys.version} {sys.flags.optimize} {sum(stamps)}"


def _place(key: object) -> tuple[Path, bytes]:
    spelt = ascii((_version(), key)).encode()
    return folder() / f"{crc32(spelt) % _SLOTS}.spec", spelt


def fetch(key: object) -> Any:
    """What was stored under this key, or None. A file holds a checksum, the whole key, then the value."""
    with suppress(OSError):
        path, spelt = _place(key)
        with path.open("rb") as file:
            checksum, data = file.read(4), file.read()
        if checksum == crc32(data).to_bytes(4) and data.startswith(spelt):
            return marshal.loads(data[len(spelt) :])
    return None


def store(key: object, value: Any) -> None:
    with suppress(OSError, FileError):
        path, spelt = _place(key)
        data = spelt + marshal.dumps(value)
        folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        write(path, crc32(data).to_bytes(4) + data)
