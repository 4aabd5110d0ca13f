"""Hatch calls this as it builds the package. If the extension cannot be compiled, the package goes without."""

from __future__ import annotations

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from setuptools import Distribution, Extension

_FOLDER = Path(__file__).parent


class NativeEngine(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        try:
            library = compile_extension(Path(self._scratch.name))
        except Exception as error:  # each system has its own ways to lack a compiler or Python's headers
            _tell(f"toolkit: the native engine was not built ({error}); the slower Python engine will run")
            if version == "editable":
                for stale in _FOLDER.glob("_engine.*"):
                    stale.unlink()
            return
        build_data.update(pure_python=False, infer_tag=True)
        if version == "editable":
            # A running program may have the old file open, so it is replaced rather than written over.
            draft = _FOLDER / f".{library.name}"
            draft.write_bytes(library.read_bytes())
            draft.replace(_FOLDER / library.name)
        else:
            build_data["force_include"][str(library)] = f"toolkit/native/{library.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def compile_extension(scratch: Path) -> Path:
    flags = [] if os.name == "nt" else ["-fvisibility=hidden"]
    extension = Extension("_engine", sorted(map(str, _FOLDER.glob("*.c"))), extra_compile_args=flags)
    command: Any = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = str(scratch)
    command.ensure_finalized()
    command.run()
    return Path(command.get_ext_fullpath("_engine"))


def _tell(message: str) -> None:
    """pip hides what a build prints unless it is given -v, so a terminal is told directly."""
    print(message, file=sys.stderr)
    with suppress(OSError), Path("CON" if os.name == "nt" else "/dev/tty").open("w") as terminal:
        print(f"\n{message}", file=terminal)
