"""Writes the site in a folder that is new, empty, or holds an earlier playground and nothing else."""

from __future__ import annotations

import json
import os
import shutil
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from toolkit.host.files import file_error, write
from toolkit.playground.site import FOLDER_PREFIX, Site
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, FileError

_CHECKSUMS = "checksums.json"  # of every file, so that we know our own from those that someone added or changed


def require_free(target: Path) -> None:
    try:
        stranger = _stranger_in(target) if os.path.lexists(target) else None
    except OSError as error:
        raise file_error("write", target, error) from None
    if stranger:
        message = say("{path} is not as a playground left it, so nothing was written", path=stranger)
        raise FileError(Diagnostic(message, help=say("choose a new or an empty folder")))


def _stranger_in(target: Path) -> Path | None:
    if not target.is_dir():
        return target
    next(target.iterdir(), None)  # unlike a glob, it fails on a folder that cannot be read
    ours: set[tuple[Path, str]] = set()
    for listing in target.glob(f"{FOLDER_PREFIX}*/{_CHECKSUMS}"):
        with suppress(ValueError, AttributeError, TypeError):
            ours |= {(target / name, each) for name, each in json.loads(listing.read_bytes()).items()}
            ours.add((listing, _checksum(listing.read_bytes())))
    folders = {parent for path, _ in ours for parent in path.parents}
    paths = {path for path, _ in ours}

    def is_ours(path: Path) -> bool:
        if path.is_symlink():
            return False
        return path in folders or (path in paths and (path, _checksum(path.read_bytes())) in ours)

    return next((path for path in target.rglob("*") if not is_ours(path)), None)


def _checksum(data: bytes) -> str:
    return sha256(data).hexdigest()


def write_site(site: Site, target: Path) -> None:
    """A visitor gets the earlier site or this one: the page is replaced in one step, once its folder is whole."""
    require_free(target)
    is_new, draft = not target.exists(), target / f".{site.folder}.{os.getpid()}.tmp"
    checksums = {f"{site.folder}/{name}": _checksum(data) for name, data in site.files.items()}
    listing = json.dumps({**checksums, "index.html": _checksum(site.page)}, indent=0).encode()
    try:
        for name, data in {**site.files, _CHECKSUMS: listing}.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(data)
        if (target / site.folder).exists():  # the same version, which may have lost some files
            for name in [*site.files, _CHECKSUMS]:
                (target / site.folder / name).parent.mkdir(exist_ok=True)
                (draft / name).replace(target / site.folder / name)
        else:
            draft.rename(target / site.folder)
        write(target / "index.html", site.page)
        for earlier in target.glob(f"{FOLDER_PREFIX}*"):
            if earlier.name != site.folder:
                shutil.rmtree(earlier)
    except OSError as error:
        raise file_error("write", target, error) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if is_new:
            with suppress(OSError):
                target.rmdir()  # only if it is empty, after a failure
