"""Fetches npm packages at the versions that a lock file gives. None of their scripts is run."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, FileError

_FLAGS = "--ignore-scripts --no-bin-links --no-audit --no-fund --no-update-notifier --prefer-offline --fetch-retries=0"
_MOST_LINES = 6  # of npm's complaint


def install_packages(project: Path, scratch: Path) -> None:
    """Into `scratch/node_modules`, so that the project's own folder stays as it is."""
    npm = shutil.which("npm")
    if not npm:
        help = say("install Node.js, which comes with npm")
        raise FileError(Diagnostic(say("this command needs npm, to fetch its packages"), help=help))
    for name in ("package.json", "package-lock.json"):
        shutil.copyfile(project / name, scratch / name)
    result = subprocess.run([npm, "ci", *_FLAGS.split()], cwd=scratch, stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode:
        lines = result.stderr.decode(errors="replace").splitlines()[:_MOST_LINES]
        help = "\n".join([say("it must reach an npm registry; this is what it said:"), *lines])
        raise FileError(Diagnostic(say("npm could not fetch the packages"), help=help))
