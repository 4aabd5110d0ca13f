"""Lets a spec import the modules beside it, and leaves the host's `sys.path` and module names alone.

To a spec in /lang, `import nodes` means `import toolkit._beside./lang.nodes`. As the name holds the folder, two `nodes`
are never confused, and any process can open a pickle that names one. Python's machinery does the rest, with its locks.
"""

from __future__ import annotations

import builtins
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module, machinery, util
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from toolkit.text.catalogue import say
from toolkit.text.documents import Document

_ROOT = "toolkit._beside."


def folder_of(spec: Document) -> str | None:
    """It is settled once, since the current folder may change. A spec that is no file has none."""
    if spec._folder is None and os.path.isfile(spec.name):  # noqa: PTH113
        spec._folder = str(Path(spec.name).parent.resolve())
    return spec._folder


def builtins_for(specs: Sequence[Document]) -> dict[str, Any]:
    """Python's own, unless an import may name something beside the specs: the others cost nothing more."""
    folders = tuple(dict.fromkeys(filter(None, map(folder_of, specs))))
    lines = (line for spec in specs for line in spec.text.replace("\\\n", " ").split("\n") if "import" in line)
    words = {word for line in lines for word in re.findall(r"\w+", line)}
    if words and any(name in words for folder in folders for name in _module_names(folder)):
        return _builtins_in(folders)
    return vars(builtins)


@contextmanager
def fresh_neighbours(specs: Sequence[Document]) -> Iterator[None]:
    """The modules beside the specs that are imported meanwhile are then forgotten, with all that they hold."""
    folders, known = set(filter(None, map(folder_of, specs))), set(sys.modules)
    try:
        yield
    finally:
        for name in sys.modules.keys() - known:
            top, file = name.partition(".")[0], str(_file_of(sys.modules.get(name)))
            is_beside = top != "toolkit" and file.startswith(tuple(str(Path(each, top)) for each in folders))
            if is_beside or name.startswith(_ROOT):
                del sys.modules[name]


def _module_names(folder: str) -> list[str]:
    try:
        return [each.name.partition(".")[0] for each in Path(folder).iterdir() if each.suffix in ("", *_SUFFIXES)]
    except OSError:
        return []


def _builtins_in(folders: tuple[str, ...]) -> dict[str, Any]:
    full_name = cache(partial(_full_name, folders))

    def import_from_folders(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        top, dot, rest = name.partition(".")
        if level or (full_top := full_name(top)) == top:
            return builtins.__import__(name, globals, locals, fromlist, level)
        module = builtins.__import__(full_top + dot + rest, None, None, fromlist)
        return module if fromlist else sys.modules[full_top]

    return {**vars(builtins), "__import__": import_from_folders}


def _full_name(folders: tuple[str, ...], name: str) -> str:
    """What Python must import, for code in these folders that asks for a top-level `name`."""
    found = [spec for folder in folders if (spec := _find_in(folder, f"{_package_for(folder)}.{name}"))]
    files = [spec for spec in found if spec.origin]  # the others are folders with no __init__.py
    if name in sys.stdlib_module_names:
        for spec in files:
            message = say(
                "{name} is the standard library's module, not {file}: rename that file", name=name, file=spec.origin
            )
            warnings.warn(message, stacklevel=3)
        return name
    if len(files) > 1 and not _is_same_path(first := files[0].origin, second := files[1].origin):
        message = say("{name} could be {first} or {second}: rename one of them", name=name, first=first, second=second)
        raise ImportError(message, name=name)  # the two specs share their globals, so each cannot have its own
    if not found or (not files and getattr(_hosts_spec(name), "origin", None)):  # as in Python, a bare folder is last
        return name
    spec = (files or found)[0]
    return spec.name if spec.name in sys.modules else _hosts_name(spec) or spec.name


def _package_for(folder: str) -> str:
    return _ROOT + quote(os.fsencode(folder)).replace(".", "%2E")


def _folder_in(name: str) -> str:
    return os.fsdecode(unquote_to_bytes(name.removeprefix(_ROOT).partition(".")[0]))


class NeighbourFinder:
    """Finds the modules under `toolkit._beside`, and no other."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_ROOT):
            return None
        parent, _, last = name.rpartition(".")
        if parent + "." == _ROOT:
            package = ModuleSpec(name, None, is_package=True)
            package.submodule_search_locations = [_folder_in(name)]
            return package
        if (real_parent := sys.modules[parent].__name__) != parent:
            return ModuleSpec(name, _AliasLoader(f"{real_parent}.{last}"))
        spec = next(filter(None, (_find_in(folder, name) for folder in path or ())), None)
        if spec and (known := _hosts_name(spec)):
            return ModuleSpec(name, _AliasLoader(known))
        return spec


class _NeighbourLoader(machinery.SourceFileLoader):
    """Such a module can import its own neighbours."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = _builtins_in((_folder_in(self.name),))
        super().exec_module(module)


class _AliasLoader(machinery.SourceFileLoader):
    """Gives the host's module of the same file, so that both have the same classes."""

    def __init__(self, name: str) -> None:
        self.name = name

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.name)


_SUFFIXES = machinery.all_suffixes()
_LOADERS = (
    (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
    (_NeighbourLoader, machinery.SOURCE_SUFFIXES),
    (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
)


def _find_in(folder: str, name: str) -> ModuleSpec | None:
    return machinery.FileFinder(folder, *_LOADERS).find_spec(name)


def _hosts_spec(name: str) -> ModuleSpec | None:
    with suppress(ImportError, ValueError):
        return util.find_spec(name)
    return None


def _hosts_name(spec: ModuleSpec) -> str | None:
    """The name under which the host would import the same file, or has done so."""
    plain = spec.name.removeprefix(_ROOT).partition(".")[2]
    hosts = None if "." in plain else _hosts_spec(plain)
    if hosts and any(_is_same_path(one, other) for one in _paths(hosts) for other in _paths(spec)):
        return plain
    for name, module in sys.modules.copy().items():
        if not name.startswith(_ROOT) and _is_same_path(_file_of(module), spec.origin):
            return name
    return None


def _paths(spec: ModuleSpec) -> Sequence[str]:
    return [spec.origin] if spec.origin else spec.submodule_search_locations or ()


def _file_of(module: object) -> object:
    """Without getattr, which would wake a module that loads lazily."""
    return object.__getattribute__(module, "__dict__").get("__file__") if issubclass(type(module), ModuleType) else None


def _is_same_path(one: object, other: str | None) -> bool:
    if not isinstance(one, str) or not other:
        return False
    return one.endswith(other.rpartition(os.sep)[2]) and os.path.realpath(one) == os.path.realpath(other)
