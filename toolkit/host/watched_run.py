"""Runs a program that may never end, or write without end."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

_MOST_WRITTEN = 100_000_000  # bytes


def run_watched(
    command: Sequence[str], source: Path, output: Path, variables: Mapping[str, str], seconds: int
) -> int | None:
    """Its exit status, or None if it had to be stopped. It prints to `output`, and runs in that file's folder."""
    folder, deadline = output.parent, time.monotonic() + seconds
    with source.open("rb") as stdin, output.open("wb") as stdout:
        process = subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stdout, cwd=folder, env={**os.environ, **variables}
        )
    try:
        while time.monotonic() < deadline and _size(folder) < _MOST_WRITTEN:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(0.1)
        return None
    finally:
        process.kill()
        process.wait()


def _size(folder: Path) -> int:
    with suppress(OSError):  # the program may remove a file meanwhile
        return sum(each.stat().st_size for each in folder.iterdir())
    return 0
