"""The files that the site takes from the npm packages of `web/package-lock.json`, with their licences."""

from __future__ import annotations

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from toolkit.host.npm import install_packages

WEB = Path(__file__).with_name("web")
_FOR_THE_WORKER = {
    "pyodide": ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"),
    "@viz-js/viz": ("dist/viz.js",),
}
_ONLY_FOR_NODE = ("ws", "@types/emscripten")


class Vendored(NamedTuple):
    files: dict[str, bytes]  # by path in the site
    modules: dict[str, str]  # the path of each package that the page imports
    licences: list[str]


def fetch_packages() -> Vendored:
    with TemporaryDirectory() as scratch:
        install_packages(WEB, Path(scratch))
        vendored = Vendored({}, {}, [])
        for place in json.loads((WEB / "package-lock.json").read_bytes())["packages"]:
            if place and place.removeprefix("node_modules/") not in _ONLY_FOR_NODE:
                _keep(Path(scratch, place), vendored)
        return vendored


def _keep(folder: Path, vendored: Vendored) -> None:
    package = json.loads((folder / "package.json").read_bytes())
    name = package["name"]
    if name in _FOR_THE_WORKER:
        vendored.files.update(
            {f"vendor/{Path(each).name}": (folder / each).read_bytes() for each in _FOR_THE_WORKER[name]}
        )
    else:
        vendored.modules[name] = path = f"vendor/{name.lstrip('@').replace('/', '-')}.js"
        vendored.files[path] = (folder / package["exports"]["import"]).read_bytes()
    texts = [each.read_text("utf-8") for each in sorted(folder.glob("LICENSE*"))]
    vendored.licences.append("\n\n".join([f"{name} {package['version']} ({package['license']})", *texts]))
