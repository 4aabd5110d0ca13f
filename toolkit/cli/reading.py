"""The text of a file that a command line names, where `-` is standard input."""

from __future__ import annotations

import sys

from toolkit.cli.terminal import tell
from toolkit.host.files import read_bytes
from toolkit.text.decoding import decode
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document


def contents(name: str) -> tuple[bytes, str]:
    """With the name that messages give it."""
    return (sys.stdin.buffer.read(), "<stdin>") if name == "-" else (read_bytes(name), name)


def spec_document(name: str, encoding: str | None) -> Document:
    """`encoding` stands in for a guess, so that a spec in UTF-8 can go with an input that is not."""
    data, name = contents(name)
    guesses: list[Diagnostic] = []
    document = decode(data, name, tell=guesses.append)
    if guesses and encoding:
        return decode(data, name, encoding)
    tell(*guesses)
    return document
