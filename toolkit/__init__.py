"""flex and bison for Python.

parser = toolkit.load_parser("json.g", lexer="json.l")
tree = parser.parse('{"a": [1, 2]}')
"""

import sys as _sys
import typing as _typing
from functools import partial as _partial
from importlib import import_module as _import_module
from types import ModuleType as _ModuleType

from toolkit.runtime import engine as _engine  # noqa: F401 (it is settled now)
from toolkit.version import VERSION as _VERSION

__version__ = _VERSION

# Pickles of format 1 name these modules, which are gone.
_OLD_MODULES = "runtime.text runtime.errors runtime.tokens runtime.tree emit emit.python emit.python.load".split()


def _import_library() -> None:
    """Not before it is needed: `lex` and `yacc` do without, and a build runs them many times."""
    library = _import_module("toolkit._library")
    for name in ("__all__", *library.__all__):
        globals().setdefault(name, getattr(library, name))


def load_ipython_extension(shell: _typing.Any) -> None:
    """IPython calls this for `%load_ext toolkit`, which gives the cells `%%lex` and `%%grammar`."""
    _import_library()
    _import_module("toolkit.notebook.cells").extend(shell)


def _find_old(module: str, name: str) -> object:
    if not name.startswith("__"):  # tools ask every module for the likes of __file__
        _import_library()
        contents = _import_module("toolkit.compile.old_pickles").OLD_CONTENTS.get(module, {})
        if name in contents:
            return contents[name]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


for _name in (f"toolkit.{each}" for each in _OLD_MODULES):
    _sys.modules[_name] = _ModuleType(_name)
    vars(_sys.modules[_name])["__getattr__"] = _partial(_find_old, _name)

if _typing.TYPE_CHECKING:
    from toolkit._library import *  # noqa: F403
    from toolkit._library import __all__ as __all__
else:

    def __getattr__(name: str) -> object:
        _import_library()
        if name not in globals():
            raise AttributeError(f"module 'toolkit' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        _import_library()
        return list(globals())
