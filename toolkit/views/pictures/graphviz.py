"""Calls Graphviz: the `dot` program, or else the copy in pygraphviz."""

from __future__ import annotations

import re
import shutil
import subprocess
from importlib import import_module

from toolkit.runtime.errors import Diagnostic, FileError
from toolkit.views.pictures.canvas import Picture


class NoLayout(FileError):
    """Graphviz is missing, or has failed."""


def lay_out(source: str) -> Picture:
    svg = _run(source).decode()
    found = re.search(r'<svg[^>]* viewBox="\S+ \S+ (\S+) (\S+)"[^>]*>(.*)</svg>', svg, re.S)
    if not found:
        raise NoLayout(Diagnostic("Graphviz's dot gave no picture"))
    # Several drawings share a page, so they must not bring their own ids; and the font is the page's.
    body = re.sub(r"<!--.*?-->|<title>.*?</title>", "", found[3], flags=re.S)
    body = re.sub(r"<[^>]*>", lambda tag: re.sub(r' (?:id|class|font-family)="[^"]*"', "", tag[0]), body)
    # It rounds each character's width down, so the text is set a size smaller than it was measured.
    body = re.sub(r'(<text [^>]*font-size=")(\d+)', lambda size: f"{size[1]}{int(size[2]) - 1}", body)
    return Picture(float(found[1]), float(found[2]), re.sub(r"\n+", "", body))


def _run(source: str) -> bytes:
    if program := shutil.which("dot"):
        result = subprocess.run([program, "-Tsvg"], input=source.encode(), capture_output=True)
        if not result.stdout:
            raise NoLayout(Diagnostic("Graphviz's dot failed", help=result.stderr.decode(errors="replace")))
        return result.stdout
    try:
        pygraphviz = import_module("pygraphviz")
    except ImportError:
        help = (
            "install Graphviz so that `dot` is on PATH (apt install graphviz, brew install graphviz),\n"
            "or the `pictures` extra: in the toolkit's folder, pip install '.[pictures]'"
        )
        raise NoLayout(Diagnostic("drawing a graph needs Graphviz", help=help)) from None
    return bytes(pygraphviz.AGraph(string=source).draw(format="svg", prog="dot"))
