"""Graphviz's SVG as a picture that can share a page with others."""

from __future__ import annotations

import re

from toolkit.host.dot import NoLayout, run_dot
from toolkit.runtime.trees.tree import dot_string
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.views.pictures.canvas import Picture


def lay_out(source: str) -> Picture:
    svg = run_dot(source).decode()
    found = re.search(r'<svg[^>]* viewBox="\S+ \S+ (\S+) (\S+)"[^>]*>(.*)</svg>', svg, re.S)
    if not found:
        raise NoLayout(Diagnostic(say("Graphviz's dot gave no picture")))
    # Several drawings share a page, so they must not bring their own ids; and the font is the page's.
    body = re.sub(r"<!--.*?-->|<title>.*?</title>", "", found[3], flags=re.S)
    body = body.replace('<g id="tag_', '<g data-tag="')
    body = re.sub(r"<[^>]*>", lambda tag: re.sub(r' (?:id|class|font-family)="[^"]*"', "", tag[0]), body)
    # It rounds each character's width down, so the text is set a size smaller than it was measured.
    body = re.sub(r'(<text [^>]*font-size=")(\d+)', lambda size: f"{size[1]}{int(size[2]) - 1}", body)
    return Picture(float(found[1]), float(found[2]), re.sub(r"\n+", "", body))


def flush_left(*lines: str) -> str:
    return '"' + "".join(dot_string(line)[1:-1] + "\\l" for line in lines) + '"'
