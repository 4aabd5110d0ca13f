"""Gathers the site: `index.html`, and a folder named after its contents, so that no browser mixes two versions."""

from __future__ import annotations

import json
from hashlib import sha256
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from toolkit.lr.table import TABLE_NAMES
from toolkit.playground.archive import library_licences, python_archive
from toolkit.playground.menu import menu
from toolkit.playground.vendored import WEB, Vendored
from toolkit.playground.words import page_words, view_titles
from toolkit.spec.methods import METHODS
from toolkit.text.catalogue import LANGUAGES, speaking, spoken_language
from toolkit.views.report.page import report_script, report_style, script_digest

FOLDER_PREFIX = "playground-"
_BETWEEN_LICENCES = "\n\n" + "-" * 100 + "\n\n"


class Site(NamedTuple):
    page: bytes
    folder: str
    files: dict[str, bytes]  # in that folder


def gather_site(vendored: Vendored) -> Site:
    scripts = {"sandbox": _web("frames/sandbox.js"), "view": _view_script()}
    frames = {
        name: _render(f"frames/{name}.html.j2", script=Markup(script), digest=script_digest(script))
        for name, script in scripts.items()
    }
    spoken = {language: _in_language(language) for language in LANGUAGES}
    files = vendored.files | {each.name: each.read_bytes() for each in sorted(WEB.glob("*.js"))}
    files["python.zip"] = python_archive()
    texts = {
        "page.css": report_style() + _web("page.css"),
        "site.json": json.dumps({"language": spoken_language(), "spoken": spoken, "frames": frames}),
        "licences.txt": _BETWEEN_LICENCES.join([_web("licences.txt"), *vendored.licences, *library_licences()]),
    }
    files |= {name: text.encode() for name, text in texts.items()}
    folder = FOLDER_PREFIX + sha256(b"".join([*files.values(), _web("index.html.j2").encode()])).hexdigest()[:12]
    imports = json.dumps({"imports": {name: f"./{folder}/{path}" for name, path in vendored.modules.items()}})
    index = _render(
        "index.html.j2",
        folder=folder,
        imports=Markup(imports),
        digests=" ".join(map(script_digest, [imports, *scripts.values()])),  # a frame inherits the page's policy
        language=spoken_language(),
        spoken=spoken,
        methods={name: {**TABLE_NAMES, "ll1": "LL(1)"}[name] for name in METHODS},
    )
    return Site(index.encode(), folder, files)


def _in_language(language: str) -> dict[str, Any]:
    with speaking(language):
        return {"words": page_words(), "views": view_titles(), "menu": [each._asdict() for each in menu()]}


def _view_script() -> str:
    """The report's script acts on the page as it finds it, so it waits for the view."""
    return f"function startReport() {{\n{report_script()}}}\n{_web('frames/view.js')}"


def _web(name: str) -> str:
    return (WEB / name).read_text("utf-8")


def _render(name: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(WEB), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return environment.get_template(name).render(report_style=Markup(report_style()), **values)
