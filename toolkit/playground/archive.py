"""The Python that a worker unpacks: the installed toolkit, canAda, and the libraries that they import there."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from toolkit.host.files import shipped

_LIBRARIES = ("lark", "jinja2", "markupsafe")
_SUFFIXES = (".py", ".lark", ".j2", ".mo", ".js", ".css")  # neither compiled code nor bytecode, which holds paths
_UNUSED = ("toolkit/shipped/", "toolkit/playground/web/", "toolkit/editor/vscode/")


def python_archive() -> bytes:
    """The same bytes for the same sources."""
    folders = {"toolkit": Path(__file__).parent.parent, "canada": shipped("examples/canada")}
    folders |= {name: Path(import_module(name).__path__[0]) for name in _LIBRARIES}
    with ZipFile(data := BytesIO(), "w") as archive:
        for package, folder in folders.items():
            for path in sorted(folder.rglob("*")):
                name = f"{package}/{path.relative_to(folder).as_posix()}"
                if path.suffix in _SUFFIXES and not name.startswith(_UNUSED):
                    archive.writestr(ZipInfo(name), path.read_bytes(), ZIP_DEFLATED)
    return data.getvalue()


def library_licences() -> Iterator[str]:
    for library in map(distribution, _LIBRARIES):
        texts = [each.read_text("utf-8") for each in library.files or () if each.name.startswith("LICENSE")]
        yield "\n\n".join([f"{library.name} {library.version}", *texts])
