"""Fetches the npm packages that `web/package-lock.json` locks, and keeps the files that the site needs."""

from __future__ import annotations

import json
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, FileError

WEB = Path(__file__).with_name("web")
_FOR_THE_WORKER = {
    "pyodide": ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"),
    "@viz-js/viz": ("dist/viz.js",),
}
_ONLY_FOR_NODE = ("ws", "@types/emscripten")
_NPM_CI = "ci --ignore-scripts --no-audit --no-fund --no-update-notifier --prefer-offline --fetch-retries=0".split()


class Vendored(NamedTuple):
    files: dict[str, bytes]  # by path in the site
    modules: dict[str, str]  # the path of each package that the page imports
    licences: list[str]


def fetch_packages() -> Vendored:
    with TemporaryDirectory() as scratch:
        _install(Path(scratch))
        vendored = Vendored({}, {}, [])
        for place in json.loads((WEB / "package-lock.json").read_bytes())["packages"]:
            if place and place.removeprefix("node_modules/") not in _ONLY_FOR_NODE:
                _keep(Path(scratch, place), vendored)
        return vendored


def _install(folder: Path) -> None:
    npm = shutil.which("npm")
    if not npm:
        help = say("install Node.js, which comes with npm; the site itself will not need it")
        raise FileError(Diagnostic(say("writing the playground needs npm, to fetch Pyodide and the editor"), help=help))
    for name in ("package.json", "package-lock.json"):
        shutil.copyfile(WEB / name, folder / name)
    result = subprocess.run([npm, *_NPM_CI], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode:
        lines = result.stderr.decode(errors="replace").splitlines()[:6]
        help = "\n".join([say("it must reach an npm registry; this is what it said:"), *lines])
        raise FileError(Diagnostic(say("npm could not fetch the playground's packages"), help=help))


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
