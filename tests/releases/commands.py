"""Runs a command line in this process, and reads and writes `commands.txt`, which holds what the release gave."""

import io
import json
import runpy
import shlex
import shutil
import sys
import tempfile
import threading
from collections import defaultdict
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import canada.cli

import toolkit.cli.main

RECORD = Path(__file__).with_name("commands.txt")
INPUTS = Path(__file__).with_name("inputs")


class Outcome(NamedTuple):
    status: int
    files: set[str]  # that the command wrote
    keys: set[tuple[str, str]]  # of its JSON: the path of an object, and one of its keys


def prepare(folder):
    shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
    with chdir(folder):
        _call("toolkit", "generate", "sum.l", "sum.g", "-o", "pair.py")
        _call("toolkit", "generate", "sum.l", "-o", "scanner.py")


def outcome_of(line, folder):
    """The folder is left as it was."""
    before = set(folder.iterdir())
    with chdir(folder):
        status, output = _call(*shlex.split(line))
    written = set(folder.iterdir()) - before
    for path in written:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    keys = set(key_paths(json.loads(output))) if "--format json" in line else set()
    return Outcome(status, {path.name for path in written}, keys)


def key_paths(data, path="$"):
    if isinstance(data, dict):
        for key, value in data.items():
            yield path, key
            yield from key_paths(value, f"{path}.{key}")
    elif isinstance(data, list):
        for item in data:
            yield from key_paths(item, f"{path}[]")


def _call(program, *arguments):
    stdin = io.TextIOWrapper(io.BytesIO(b"1 + 2\n"), "utf-8")
    limit, stack_size = sys.getrecursionlimit(), threading.stack_size()  # canada raises both
    status = 0
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as stdout,  # `canada run` needs a descriptor
        mock.patch.multiple(sys, argv=[program, *arguments], stdin=stdin, stdout=stdout),
        mock.patch("time.sleep", side_effect=KeyboardInterrupt),  # Ctrl-C, once --watch waits
    ):
        try:
            if program == "toolkit":
                toolkit.cli.main.main()
            elif program == "canada":
                canada.cli.main()
            else:
                runpy.run_path(program, run_name="__main__")
        except SystemExit as stop:
            status = stop.code or 0
        finally:
            sys.setrecursionlimit(limit)
            threading.stack_size(stack_size)
        stdout.seek(0)
        return status, stdout.read()


def read_record():
    outcomes = {}
    for line in RECORD.read_text("utf-8").splitlines():
        if line.startswith(" "):
            label, *words = line.split()
            outcome = next(reversed(outcomes.values()))
            if label == "writes":
                outcome.files.update(words)
            else:
                outcome.keys.update((label.removesuffix(":"), key) for key in words)
        elif not line.startswith("#"):
            status, command = line.split(maxsplit=1)
            outcomes[command] = Outcome(int(status), set(), set())
    return outcomes


def write_record(outcomes):
    lines = [
        "# What release 0.1.0 (commit 3cebea1) gave, in a copy of inputs/. record.py fills it in.",
        "# An exit status and a command; below, the files that it wrote, and the keys of each object in its JSON.",
    ]
    for command, (status, files, keys) in outcomes.items():
        lines.append(f"{status} {command}")
        if files:
            lines.append(f"    writes {' '.join(sorted(files))}")
        objects = defaultdict(list)
        for path, key in sorted(keys):
            objects[path].append(key)
        lines += [f"    {path}: {' '.join(names)}" for path, names in objects.items()]
    RECORD.write_text("\n".join(lines) + "\n", "utf-8")
