"""The user's cache of compiled specs, programs and templates. Whatever goes wrong with it only costs time.

The checksum of a key chooses a file. That file holds a checksum of the rest, the whole key, then the value.
"""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from toolkit.host.cache_folder import read_entry, write_entry
from toolkit.version import VERSION

_SLOTS = 2048  # keys share this many files, so the cache cannot grow for ever
_INSTALLATIONS = 64  # and installations share this many sets of our own files
_CHECKSUM_SIZE = 4
_PACKAGE = Path(__file__).parent.parent
_LIBRARIES = ("lark", "regex", "jinja2")  # they read the specs, say what \p{...} matches, and write the C


class OwnFile(NamedTuple):
    """The key of what a library makes of one of the toolkit's files. A run needs several, so no two share a slot."""

    name: str
    library: str
    source: object


def fetch(key: object) -> Any:
    """What was stored under this key, or None."""
    with suppress(OSError):
        slot, whole_key = _place_of(key)
        entry = read_entry(slot)
        checksum, data = entry[:_CHECKSUM_SIZE], entry[_CHECKSUM_SIZE:]
        if checksum == _checksum(data) and data.startswith(whole_key):
            return marshal.loads(data[len(whole_key) :])
    return None


def store(key: object, value: Any) -> None:
    """The key counts by its `repr`. The value is anything that `marshal` takes."""
    with suppress(OSError):
        slot, whole_key = _place_of(key)
        data = whole_key + marshal.dumps(value)
        write_entry(slot, _checksum(data) + data)


def _place_of(key: object) -> tuple[str, bytes]:
    """Its slot, and the key with all the versions that its value depends on."""
    if isinstance(key, OwnFile):
        installation = _installation(key.library)
        slot = f"{crc32(installation) % _INSTALLATIONS}.{key.name}.entry"
        return slot, installation + ascii(key.source).encode()
    whole_key = ascii((_version(), key)).encode()
    return f"{crc32(whole_key) % _SLOTS}.entry", whole_key


@cache
def _installation(library: str) -> bytes:
    """Unlike `_version`, it looks at none of the toolkit's files, which would slow every start."""
    return ascii((sys.version, sys.flags.optimize, VERSION, str(_PACKAGE), _library_version(library))).encode()


def _checksum(data: bytes) -> bytes:
    return crc32(data).to_bytes(_CHECKSUM_SIZE)


@cache
def _version() -> str:
    """Of Python, of the libraries, and of the toolkit down to the dates of its files, so that editing it counts too."""
    libraries = [_library_version(name) for name in _LIBRARIES]
    files = crc32(ascii(sorted(_stamps(str(_PACKAGE)))).encode())
    return f"{sys.version} {sys.flags.optimize} {libraries} {files}"


def _stamps(folder: str) -> Iterator[tuple[str, int, int]]:
    """The name, date and size of each file in or below a folder."""
    for entry in list(os.scandir(folder)):
        if entry.name.startswith(".") or entry.name in ("__pycache__", "shipped"):
            continue
        if entry.is_dir():
            yield from _stamps(entry.path)
        else:
            status = entry.stat()
            yield entry.name, status.st_mtime_ns, status.st_size


def _library_version(name: str) -> object:
    """Read off the disk: importing the library, or importlib.metadata, would slow every start."""
    found = PathFinder.find_spec(name)
    if found is None or found.origin is None:
        return None
    source = Path(found.origin)
    # The installer leaves a record such as regex-2024.11.6.dist-info. A bare copy has only its date.
    records = [each for each in os.listdir(source.parent.parent) if each.startswith(f"{name}-")]  # noqa: PTH208
    return sorted(records), found.origin, source.stat().st_mtime_ns
