"""Calls Graphviz: the `dot` program, or else the copy in pygraphviz."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Callable
from importlib import import_module

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, FileError

lent_dot: Callable[[str], str] | None = None  # from DOT to SVG, where no program can run, as in a browser


class NoLayout(FileError):
    """Graphviz is missing, or has failed."""


def run_dot(source: str) -> bytes:
    if lent_dot:
        return lent_dot(source).encode()
    if program := shutil.which("dot"):
        result = subprocess.run([program, "-Tsvg"], input=source.encode(), capture_output=True)
        if not result.stdout:
            raise NoLayout(Diagnostic(say("Graphviz's dot failed"), help=result.stderr.decode(errors="replace")))
        return result.stdout
    try:
        pygraphviz = import_module("pygraphviz")
    except ImportError:
        help = say(
            "install Graphviz so that `dot` is on PATH (apt install graphviz, brew install graphviz),\n"
            "or the `pictures` extra: in the toolkit's folder, pip install '.[pictures]'"
        )
        raise NoLayout(Diagnostic(say("drawing a graph needs Graphviz"), help=help)) from None
    return bytes(pygraphviz.AGraph(string=source).draw(format="svg", prog="dot"))
