"""The text of a file that a command line names, where `-` is standard input."""

from __future__ import annotations

import sys
from pathlib import Path

from toolkit.cli.terminal import tell
from toolkit.host.files import read_bytes
from toolkit.spec.includes import with_includes
from toolkit.text.decoding import decode
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.text.joined import files_of


def contents(name: str) -> tuple[bytes, str]:
    """With the name that messages give it."""
    return (sys.stdin.buffer.read(), "<stdin>") if name == "-" else (read_bytes(name), name)


def spec_document(name: str, encoding: str | None, is_scanner: bool) -> Document:
    """With the files that it includes."""
    return with_includes(
        _own_text(contents(name), encoding), is_scanner, lambda path: _own_text((read_bytes(path), path), encoding)
    )


def paths_of(*specs: Document | None) -> list[Path]:
    """No output may be written over these."""
    return [Path(file.name) for file in files_of(*specs)]


def _own_text(file: tuple[bytes, str], encoding: str | None) -> Document:
    """`encoding` stands in for a guess, so that a spec in UTF-8 can go with an input that is not."""
    data, name = file
    guesses: list[Diagnostic] = []
    document = decode(data, name, tell=guesses.append)
    if guesses and encoding:
        return decode(data, name, encoding)
    tell(*guesses)
    return document
